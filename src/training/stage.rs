//! What a method does in a given epoch.

use crate::objective::pairs::Objective;
use crate::settings::{Form, Method, Negatives, Schedule, Settings};

#[derive(Clone, Copy)]
pub(super) enum Stage {
    /// The model learns from its positives and from negatives that it helps to draw.
    Pairs(Negatives, Objective),
    /// IRGAN: the discriminator learns to tell positives from the generator's draws.
    Discriminator,
    /// IRGAN: the generator learns to draw what the discriminator believes.
    Generator,
    LambdaRank,
}

/// The number of epochs that pre-train IRGAN; 0 for any other method.
pub(super) fn pretraining_epochs(settings: &Settings) -> u32 {
    if settings.method == Method::Irgan { (settings.pretrain * f64::from(settings.epochs)).round() as u32 } else { 0 }
}

/// How many epochs one round of draws serves.
pub(super) fn rounds(settings: &Settings) -> usize {
    if matches!(settings.method, Method::Irgan | Method::LambdaRank) { 1 } else { settings.refresh as usize }
}

impl Stage {
    pub(super) fn of(settings: &Settings, epoch: u32) -> Self {
        let objective = Objective::new(settings);
        match (settings.method, settings.method.negatives()) {
            (Method::Irgan, _) => match epoch.checked_sub(pretraining_epochs(settings)) {
                None => Self::Pairs(Negatives::BestOf, Objective { form: Form::Pairwise, ..objective }),
                Some(since) if since % 2 == 0 => Self::Discriminator,
                Some(_) => Self::Generator,
            },
            (_, Some(negatives)) => Self::Pairs(negatives, objective),
            (_, None) => Self::LambdaRank,
        }
    }

    /// `None` for a stage that works on whole lists.
    pub(super) fn negatives(self) -> Option<Negatives> {
        match self {
            Self::Pairs(negatives, _) => Some(negatives),
            Self::Discriminator => Some(Negatives::Softmax),
            Self::Generator | Self::LambdaRank => None,
        }
    }

    /// The learning rate after `epochs`, a fraction included. IRGAN's schedule starts again after pre-training.
    pub(super) fn rate(self, settings: &Settings, epochs: f64) -> f32 {
        let start = if matches!(self, Self::Generator) { settings.generator_rate } else { settings.learning_rate };
        let (middle, end) = (f64::from(pretraining_epochs(settings)), f64::from(settings.epochs));
        let left = match settings.schedule {
            Schedule::Constant => 1.0,
            Schedule::Linear if epochs < middle => 1.0 - epochs / middle,
            Schedule::Linear => (end - epochs) / (end - middle).max(1.0),
        };
        (start * left) as f32
    }
}
