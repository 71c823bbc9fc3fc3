//! What a run asks of whatever trains its model.

use super::context::Context;
use super::plan::Plan;
use super::trainer::Trainer;
use crate::Result;
use crate::checkpoint::Checkpoint;
use crate::model::{LossSums, Scorer};

/// What improves a model, in short pieces. It holds the state of training that is no part of the model.
pub(crate) trait Learner: Send {
    /// Does one piece of the current epoch. Gives the epoch's losses if that finishes it.
    fn step(&mut self, model: &mut Scorer, context: Context<'_>) -> Result<Option<LossSums>>;

    /// The share of the current epoch that is done.
    fn fraction(&self, _context: Context<'_>) -> f64 {
        0.0
    }

    /// Writes what continuing needs, besides the model.
    fn save(&self, _model: &Scorer, _checkpoint: &mut Checkpoint) {}

    fn restore(&mut self, _model: &mut Scorer, _checkpoint: &Checkpoint, _context: Context<'_>) -> Result<()> {
        Ok(())
    }

    /// The trainer of a method that follows a gradient.
    fn trainer(&self) -> Option<&Trainer> {
        None
    }
}

pub(crate) const NOT_A_NETWORK: &str = "a gradient method trains a network";

impl Learner for Trainer {
    fn step(&mut self, model: &mut Scorer, context: Context<'_>) -> Result<Option<LossSums>> {
        self.advance(model.network().expect(NOT_A_NETWORK), None, context)
    }

    fn fraction(&self, context: Context<'_>) -> f64 {
        self.plan.fraction(&self.phase(context))
    }

    fn save(&self, model: &Scorer, checkpoint: &mut Checkpoint) {
        let Scorer::Network(network) = model else { unreachable!("{NOT_A_NETWORK}") };
        self.optimizer.save("", network.weights(), checkpoint);
        self.plan.save(checkpoint);
    }

    fn restore(&mut self, model: &mut Scorer, checkpoint: &Checkpoint, context: Context<'_>) -> Result<()> {
        self.optimizer.restore("", model.network().expect(NOT_A_NETWORK).weights_mut(), checkpoint)?;
        self.plan = Plan::restore(checkpoint, context.training_set, &self.phase(context))?;
        Ok(())
    }

    fn trainer(&self) -> Option<&Trainer> {
        Some(self)
    }
}
