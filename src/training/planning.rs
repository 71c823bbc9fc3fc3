//! Drawing an epoch's examples.

use super::objective::Example;
use super::trainer::Position;
use super::{Context, Phase, Trainer, TrainingSet};
use crate::data::DocId;
use crate::model::{Model, Network, Ranker, with_model};
use crate::sampling::Negatives;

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
    pub(super) fn get_ready(&mut self, network: &mut Network, context: Context<'_>, phase: &Phase) {
        let (training_set, rounds, batch) = (context.training_set, phase.rounds, context.settings.batch as usize);
        let is_sparse = with_model!(&*network, model => model.has_sparse_updates());
        let takes_turns = is_sparse && rounds == 1 && phase.negatives != Some(Negatives::Uniform);
        let block = training_set.examples.div_ceil(if takes_turns { BLOCKS } else { 1 }).next_multiple_of(batch);
        let wanted = training_set.examples.min(self.position.ready + block);
        if self.position.drawn.1 < wanted {
            return match phase.negatives {
                Some(negatives) => self.draw(network, context, negatives, wanted),
                None => self.plan_lists(training_set),
            };
        }
        let (length, Position { random, ready, drawn: (_, drawn), .. }) =
            (self.plan.len() / rounds, &mut self.position);
        let (end, next) =
            if *drawn == training_set.examples { (length, length) } else { (*drawn, *drawn / batch * batch) };
        random.shuffle(&mut self.plan[context.epoch as usize % rounds * length..][*ready..end]);
        *ready = next;
    }

    /// Draws the negatives of some more queries, up to the `wanted` number of examples.
    fn draw(&mut self, network: &mut Network, context: Context<'_>, negatives: Negatives, wanted: usize) {
        let (Context { training_set, settings, .. }, rounds) = (context, self.phase(context).rounds);
        let document_cost = with_model!(&*network, model => model.score_cost()) + DOCUMENT_COST;
        if negatives != Negatives::Uniform && !network.prepare() {
            return;
        }
        // A run may be saved between any two pieces, and the sampler is not saved.
        self.sampler.restart();
        self.plan.resize(rounds * training_set.examples, Example::default());
        let Position { random, drawn: (queries, examples), .. } = &mut self.position;
        let (mut cost, mut draws) = (0, Vec::new());
        while let Some(&query) = training_set.queries.get(*queries).filter(|_| cost < DRAW_BUDGET && *examples < wanted)
        {
            let pool = training_set.pool(query);
            draws.resize(rounds * pool.labelled.len(), DocId::default());
            let scored = self.sampler.draw((negatives, settings), network, &pool, random, &mut draws);
            for (round, draws) in self.plan.chunks_mut(training_set.examples).zip(draws.chunks(pool.labelled.len())) {
                for (slot, (&positive, &negative)) in round[*examples..].iter_mut().zip(pool.labelled.iter().zip(draws))
                {
                    *slot = Example { query, positive, negative };
                }
            }
            cost = cost.saturating_add(scored.saturating_mul(document_cost));
            cost = cost.saturating_add(draws.len() * DOCUMENT_COST);
            (*queries, *examples) = (*queries + 1, *examples + pool.labelled.len());
        }
    }

    fn plan_lists(&mut self, training_set: &TrainingSet) {
        self.plan = training_set.queries.iter().map(|&query| Example { query, ..Example::default() }).collect();
        self.position.drawn = (training_set.queries.len(), training_set.examples);
    }
}
