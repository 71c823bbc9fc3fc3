//! What every part of training is given.

use super::training_set::TrainingSet;
use crate::hyperparameters::Hyperparameters;

/// What a run learns from, and how far it is.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub training_set: &'a TrainingSet,
    pub settings: &'a Hyperparameters,
    /// The number of finished epochs.
    pub epoch: u32,
}
