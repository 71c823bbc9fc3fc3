//! What a method's update has at hand.

use super::TrainingSet;
use super::batch::AnyObjective;
use super::lists::{List, ListLoss, Lists};
use super::objective::{Example, Examples, Terms};
use super::optimizer::Optimizer;
use crate::hyperparameters::Hyperparameters;
use crate::model::{LossSums, Network, Pass};
use crate::random::Random;
use crate::sampling::Sampler;

/// One batch, and the model that is to learn from it.
pub(crate) struct Step<'a> {
    pub training_set: &'a TrainingSet,
    pub settings: &'a Hyperparameters,
    /// For a method that works on lists, only the queries count.
    pub examples: &'a [Example],
    /// How many of the epoch's examples came before these.
    pub start: usize,
    /// The method's loss and its terms; for a batch that is not to be perturbed, the clean loss.
    pub objective: &'static dyn AnyObjective,
    pub terms: Terms,
    /// The source of the batch's random bits.
    pub seed: u64,
    pub random: &'a mut Random,
    /// In a contest of two models, the one that does not learn now.
    pub opponent: Option<&'a mut Network>,
    pub(super) sampler: &'a mut Sampler,
    pub(super) network: &'a mut Network,
    pub(super) optimizer: &'a mut Optimizer,
    pub(super) rate: f32,
}

impl Step<'_> {
    /// One step of the optimiser, against the gradient that `accumulate` finds.
    pub(crate) fn descend(&mut self, accumulate: &mut dyn FnMut(&mut Network, Pass) -> LossSums) -> LossSums {
        self.optimizer.descend(self.network, (self.rate, self.settings.l2 as f32), self.examples.len(), accumulate)
    }

    /// One step against the gradient of the objective, summed over the batch's examples.
    pub(crate) fn descend_on_pairs(&mut self) -> LossSums {
        let (objective, batch) =
            (self.objective, Examples { terms: self.terms, examples: self.examples, seed: self.seed });
        self.descend(&mut |network, pass| objective.accumulate(network, batch, pass))
    }

    /// The list of each query of the batch: its labelled documents among C unlabelled ones.
    pub(crate) fn lists(&mut self) -> Vec<List> {
        let list = |&Example { query, .. }| {
            let pool = self.training_set.pool(query);
            let candidates = self.sampler.shortlist(&pool, self.settings.candidates as usize, self.random);
            let positives = pool.labelled.iter().filter_map(|&document| candidates.position(document)).collect();
            List { query, candidates, positives }
        };
        self.examples.iter().map(list).collect()
    }

    /// One step against the gradient of this loss, summed over the lists.
    pub(crate) fn descend_on_lists(&mut self, lists: &[List], loss: ListLoss<'_>) -> LossSums {
        self.descend(&mut |network, pass| network.accumulate(&Lists { lists, loss }, pass))
    }
}
