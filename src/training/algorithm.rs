//! How a method that follows a gradient tells the trainer what to do.

use std::ops::Range;

use super::Step;
use super::batch::AnyObjective;
use super::objective::Unperturbed;
use crate::hyperparameters::{Hyperparameters, Schedule};
use crate::model::LossSums;
use crate::perturbation::Perturbation;
use crate::sampling::Negatives;

#[derive(Clone, Copy)]
pub(crate) struct Algorithm {
    /// How a negative is drawn for each labelled document. `None` for a method that works on whole lists.
    pub negatives: Option<Negatives>,
    pub perturbation: Perturbation,
    /// The loss of one example.
    pub objective: &'static dyn AnyObjective,
    /// One update, on a batch of examples. Usually that is a step against the gradient of the objective.
    pub update: fn(&mut Step<'_>) -> LossSums,
    /// For a method whose epochs differ: changes the usual phase into that of this epoch, counted from 0.
    pub phase: fn(Phase, &Hyperparameters, u32) -> Phase,
}

/// What happens in one epoch.
#[derive(Clone)]
pub(crate) struct Phase {
    pub negatives: Option<Negatives>,
    /// How many epochs one round of draws serves. It must be the same in all phases.
    pub rounds: usize,
    pub update: fn(&mut Step<'_>) -> LossSums,
    /// False for an epoch of pre-training, whose examples are left as they are.
    pub perturbs: bool,
    /// The setting that holds the learning rate, and its value.
    pub rate: (&'static str, f64),
    /// The epochs over which a falling learning rate falls to 0.
    pub epochs: Range<u32>,
}

impl Algorithm {
    /// Uniform negatives, no perturbation, and all epochs alike. A method names only where it differs from this.
    pub(crate) const PLAIN: Self = Self {
        negatives: Some(Negatives::Uniform),
        perturbation: Perturbation::None,
        objective: &Unperturbed,
        update: |step| step.descend_on_pairs(),
        phase: |phase, _, _| phase,
    };

    pub(super) fn phase_of(&self, settings: &Hyperparameters, epoch: u32) -> Phase {
        let usual = Phase {
            negatives: self.negatives,
            rounds: if self.negatives.is_some() { settings.refresh as usize } else { 1 },
            update: self.update,
            perturbs: self.perturbation != Perturbation::None,
            rate: ("learning_rate", settings.learning_rate),
            epochs: 0..settings.epochs,
        };
        (self.phase)(usual, settings, epoch)
    }
}

impl Phase {
    /// The epochs that the `pretrain` setting gives to pre-training, and those after them.
    pub(crate) fn pretraining(settings: &Hyperparameters) -> [Range<u32>; 2] {
        let middle = (settings.pretrain * f64::from(settings.epochs)).round() as u32;
        [0..middle, middle..settings.epochs]
    }

    /// The learning rate after so many epochs, a fraction included.
    pub(super) fn rate_after(&self, epochs: f64, schedule: Schedule) -> f32 {
        let left = match schedule {
            Schedule::Constant => 1.0,
            Schedule::Linear => (f64::from(self.epochs.end) - epochs) / self.epochs.len().max(1) as f64,
        };
        (self.rate.1 * left) as f32
    }
}
