//! An epoch's examples: drawing them, and handing them out in batches.

use std::ops::Range;

use advir_data::{DocId, QueryId};
use serde::{Deserialize, Serialize};

use super::objective::Example;
use super::{Context, Phase, TrainingSet};
use crate::Result;
use crate::checkpoint::Checkpoint;
use crate::model::{LossSums, Model, Network, Ranker, with_model};
use crate::random::Random;
use crate::sampling::{Negatives, Sampler};

/// About how many multiply-adds one piece of drawing may take: a few milliseconds.
const DRAW_BUDGET: usize = 20_000_000;
/// What handling one document costs besides its score, in the same unit.
const DOCUMENT_COST: usize = 30;
/// How often in an epoch a recommender draws, at most.
const BLOCKS: usize = 12;

pub(super) struct Plan {
    /// The examples of the current round of epochs, one epoch after the other. For lists, only the queries count.
    pub examples: Vec<Example>,
    pub position: Position,
    pub sampler: Sampler,
}

/// How far training is within an epoch.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Position {
    pub random: Random,
    /// How many queries have their negatives for this round, and how many examples those queries have.
    pub drawn: (usize, usize),
    /// How many of this epoch's examples are shuffled and ready, and how many of those are done.
    pub ready: usize,
    pub learned: usize,
    #[serde(rename = "tally")]
    pub losses: LossSums,
}

impl Plan {
    pub(super) fn new(random: Random) -> Self {
        let position = Position { random, drawn: (0, 0), ready: 0, learned: 0, losses: LossSums::default() };
        Self { examples: Vec::new(), position, sampler: Sampler::default() }
    }

    /// The number of examples, or of lists, in one epoch.
    pub(super) fn length(&self, phase: &Phase) -> usize {
        self.examples.len() / phase.rounds
    }

    pub(super) fn fraction(&self, phase: &Phase) -> f64 {
        self.position.learned as f64 / self.length(phase).max(1) as f64
    }

    /// The places in the epoch of the next batch, of up to `size` examples. Empty if none is ready.
    pub(super) fn next_batch(&self, size: usize) -> Range<usize> {
        self.position.learned..self.position.ready.min(self.position.learned + size)
    }

    /// Starts the epoch after this one, and gives this one's losses.
    pub(super) fn finish_epoch(&mut self, epoch: u32, phase: &Phase) -> LossSums {
        (self.position.ready, self.position.learned) = (0, 0);
        if (epoch as usize + 1).is_multiple_of(phase.rounds) {
            self.position.drawn = (0, 0);
        }
        std::mem::take(&mut self.position.losses)
    }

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
                Some(negatives) => self.draw(network, context, (negatives, rounds), wanted),
                None => self.plan_lists(training_set),
            };
        }
        let (length, Position { random, ready, drawn: (_, drawn), .. }) =
            (self.examples.len() / rounds, &mut self.position);
        let (end, next) =
            if *drawn == training_set.examples { (length, length) } else { (*drawn, *drawn / batch * batch) };
        random.shuffle(&mut self.examples[context.epoch as usize % rounds * length..][*ready..end]);
        *ready = next;
    }

    /// Draws the negatives of some more queries, up to the `wanted` number of examples.
    fn draw(
        &mut self,
        network: &mut Network,
        context: Context<'_>,
        (negatives, rounds): (Negatives, usize),
        wanted: usize,
    ) {
        let Context { training_set, settings, .. } = context;
        let document_cost = with_model!(&*network, model => model.score_cost()) + DOCUMENT_COST;
        if negatives != Negatives::Uniform && !network.prepare() {
            return;
        }
        // A run may be saved between any two pieces, and the sampler is not saved.
        self.sampler.restart();
        self.examples.resize(rounds * training_set.examples, Example::default());
        let Position { random, drawn: (queries, examples), .. } = &mut self.position;
        let (mut cost, mut draws) = (0, Vec::new());
        while let Some(&query) = training_set.queries.get(*queries).filter(|_| cost < DRAW_BUDGET && *examples < wanted)
        {
            let pool = training_set.pool(query);
            draws.resize(rounds * pool.labelled.len(), DocId::default());
            let scored = self.sampler.draw((negatives, settings), network, &pool, random, &mut draws);
            for (round, draws) in self.examples.chunks_mut(training_set.examples).zip(draws.chunks(pool.labelled.len()))
            {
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
        self.examples = training_set.queries.iter().map(|&query| Example { query, ..Example::default() }).collect();
        self.position.drawn = (training_set.queries.len(), training_set.examples);
    }

    pub(super) fn save(&self, checkpoint: &mut Checkpoint) {
        checkpoint.put_json("trainer", &self.position);
        // Between rounds the examples are about to be overwritten.
        let examples = if self.position.drawn.0 == 0 { &[] } else { self.examples.as_slice() };
        let ids = examples.iter().flat_map(|example| [example.query.0, example.positive.0, example.negative.0]);
        checkpoint.put("plan", &[examples.len(), 3], &ids.collect::<Vec<_>>());
    }

    pub(super) fn restore(checkpoint: &Checkpoint, training_set: &TrainingSet, phase: &Phase) -> Result<Self> {
        let example = |&[query, positive, negative]: &[u32; 3]| Example {
            query: QueryId(query),
            positive: DocId(positive),
            negative: DocId(negative),
        };
        let examples = checkpoint.rows::<u32, 3>("plan")?.iter().map(example).collect();
        let plan = Self { examples, position: checkpoint.json("trainer")?, sampler: Sampler::default() };
        if plan.fits(training_set, phase) {
            Ok(plan)
        } else {
            Err(Checkpoint::damaged("its training state is impossible"))
        }
    }

    /// Whether training could have led to this plan and position.
    fn fits(&self, training_set: &TrainingSet, phase: &Phase) -> bool {
        let Position { drawn: (queries, examples), ready, learned, .. } = self.position;
        let Some(drawn) = training_set.queries.get(..queries).filter(|drawn| !drawn.is_empty()) else {
            return (queries, examples, ready, learned) == (0, 0, 0, 0);
        };
        let (pairs, rounds) = (phase.negatives.is_some(), phase.rounds);
        let length = if pairs { training_set.examples } else { training_set.queries.len() };
        let is_valid = |example: &Example| {
            let in_pool = |document: DocId| training_set.collection.candidates(example.query).contains(&document.0);
            drawn.binary_search(&example.query).is_ok()
                && (!pairs || in_pool(example.positive) && in_pool(example.negative))
        };
        examples == drawn.iter().map(|&query| training_set.labels.of(query).len()).sum::<usize>()
            && self.examples.len() == rounds * length
            && (queries == training_set.queries.len() || pairs && ready <= examples)
            && learned < length
            && (learned..=length).contains(&ready)
            && self.examples.chunks(length).all(|round| round.iter().take(examples).all(is_valid))
    }
}
