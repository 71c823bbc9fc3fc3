//! Drawing an epoch's examples.

use super::{Clicks, Position, Stage, Trainer, stage};
use crate::data::DocId;
use crate::objective::pairs::Example;
use crate::settings::{Negatives, Settings};

/// About how many multiply-adds one piece of drawing may take: a few milliseconds.
const DRAW_BUDGET: usize = 20_000_000;
/// What handling one document costs besides its score, in the same unit.
const DOCUMENT_COST: usize = 30;
/// How often in an epoch a recommender draws, at most.
const BLOCKS: usize = 12;

impl Trainer {
    /// Does one piece of getting the next block of examples ready.
    ///
    /// A recommender that drew a whole epoch's negatives at once would push the same few items down for every user,
    /// overshoot, and swing back in the next epoch. So it takes turns at drawing and learning.
    pub(super) fn get_ready(&mut self, clicks: &Clicks, settings: &Settings, stage: Stage, round: usize) {
        let (rounds, batch) = (stage::rounds(settings), settings.batch as usize);
        let takes_turns =
            self.player.network.by_example() && rounds == 1 && stage.negatives() != Some(Negatives::Uniform);
        let block = clicks.examples.div_ceil(if takes_turns { BLOCKS } else { 1 }).next_multiple_of(batch);
        let wanted = clicks.examples.min(self.position.ready + block);
        if self.position.drawn.1 < wanted {
            return match stage.negatives() {
                Some(negatives) => self.draw(clicks, settings, negatives, wanted),
                None => self.plan_lists(clicks),
            };
        }
        let (length, Position { random, ready, drawn: (_, drawn), .. }) =
            (self.plan.len() / rounds, &mut self.position);
        let (end, next) = if *drawn == clicks.examples { (length, length) } else { (*drawn, *drawn / batch * batch) };
        random.shuffle(&mut self.plan[round * length..][*ready..end]);
        *ready = next;
    }

    /// Draws the negatives of some more queries, up to the `wanted` number of examples.
    fn draw(&mut self, clicks: &Clicks, settings: &Settings, negatives: Negatives, wanted: usize) {
        let (network, rounds) = (self.player.network.as_mut(), stage::rounds(settings));
        if negatives != Negatives::Uniform && !network.prepare() {
            return;
        }
        self.plan.resize(rounds * clicks.examples, Example::default());
        let Position { random, drawn: (queries, examples), .. } = &mut self.position;
        let (mut cost, mut draws) = (0, Vec::new());
        while let Some(&query) = clicks.queries.get(*queries).filter(|_| cost < DRAW_BUDGET && *examples < wanted) {
            let pool = clicks.pool(query);
            draws.resize(rounds * pool.labelled.len(), DocId::default());
            let scored = self.sampler.draw((negatives, settings), network, &pool, random, &mut draws);
            for (round, draws) in self.plan.chunks_mut(clicks.examples).zip(draws.chunks(pool.labelled.len())) {
                for (slot, (&positive, &negative)) in round[*examples..].iter_mut().zip(pool.labelled.iter().zip(draws))
                {
                    *slot = Example { query, positive, negative };
                }
            }
            cost = cost.saturating_add(scored.saturating_mul(network.score_cost() + DOCUMENT_COST));
            cost = cost.saturating_add(draws.len() * DOCUMENT_COST);
            (*queries, *examples) = (*queries + 1, *examples + pool.labelled.len());
        }
    }

    fn plan_lists(&mut self, clicks: &Clicks) {
        self.plan = clicks.queries.iter().map(|&query| Example { query, ..Example::default() }).collect();
        self.position.drawn = (clicks.queries.len(), clicks.examples);
    }
}
