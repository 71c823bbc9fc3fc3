//! The settings that are one of a few names.

use serde::{Deserialize, Serialize};

use crate::data::Task;
use crate::{Error, Result};

/// Declares an enum that reads and prints as the given names.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident, $what:literal { $($(#[$about:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
        #[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$about])* #[serde(rename = $text)] $variant,)*
        }

        impl $name {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
            pub(crate) const NAMES: &[&str] = &[$($text),*];

            pub fn name(self) -> &'static str {
                Self::NAMES[self as usize]
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl std::str::FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                Self::ALL.iter().copied().find(|value| value.name() == text).ok_or_else(|| {
                    Error::Usage(format!("{} must be one of {}; got {text:?}", $what, Self::NAMES.join(", ")))
                })
            }
        }
    };
}
pub(crate) use choice;

choice! {
    /// A way to train: a choice of negatives and of perturbation, a baseline, or a floor.
    Method, "method" {
        /// Uniform negatives: BPR, RankNet or QA-CNN.
        Plain = "plain",
        /// The best-scored of a few uniform draws: LambdaFM or LambdaCNN.
        Dns = "dns",
        /// Softmax negatives without a perturbation.
        Sampling = "sampling",
        /// Softmax negatives, and a perturbation in a random direction.
        Noise = "noise",
        /// Uniform negatives, and the adversarial perturbation.
        AdvirUniform = "advir-uniform",
        /// Softmax negatives, and the adversarial perturbation.
        Advir = "advir",
        /// Softmax negatives, and the virtual perturbation of the positive and the negative.
        Svat = "svat",
        /// Softmax negatives, and the virtual perturbation of every document.
        Vat = "vat",
        LambdaRank = "lambdarank",
        LambdaMart = "lambdamart",
        Irgan = "irgan",
        Popularity = "popularity",
        BestFeature = "best-feature",
        Bm25 = "bm25",
    }
}

choice! {
    /// A starting point for all other settings.
    Preset, "preset" {
        /// Small and quick: the default.
        Class = "class",
        /// The paper's model sizes and ε.
        Paper = "paper",
        /// The best that the search found on validation data.
        Tuned = "tuned",
    }
}

choice! {
    Form, "form" {
        Pairwise = "pairwise",
        Pointwise = "pointwise",
    }
}

choice! {
    Norm, "norm" {
        L2 = "l2",
        Max = "max",
    }
}

choice! {
    Optimizer, "optimizer" {
        Sgd = "sgd",
        Adam = "adam",
    }
}

choice! {
    Schedule, "schedule" {
        Linear = "linear",
        Constant = "constant",
    }
}

choice! {
    Activation, "activation" {
        Relu = "relu",
        Tanh = "tanh",
    }
}

/// How a method draws its negatives.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Negatives {
    Uniform,
    BestOf,
    Softmax,
}

/// How a method perturbs its inputs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Perturbation {
    None,
    Random,
    Adversarial,
    Virtual,
}

impl Method {
    /// Whether the method exists for this task.
    pub fn supports(self, task: Task) -> bool {
        match self {
            Self::Popularity => task == Task::Recommendation,
            Self::BestFeature | Self::LambdaMart => task == Task::Search,
            Self::Bm25 => task == Task::Answering,
            _ => true,
        }
    }

    /// Whether the method needs no training.
    pub fn is_floor(self) -> bool {
        matches!(self, Self::Popularity | Self::BestFeature | Self::Bm25)
    }

    /// Whether the method's model has a gradient at its input, and so can be attacked.
    pub fn has_gradient(self) -> bool {
        !self.is_floor() && self != Self::LambdaMart
    }

    /// `None` for a method that draws no negatives.
    pub(crate) fn negatives(self) -> Option<Negatives> {
        match self {
            Self::Plain | Self::AdvirUniform => Some(Negatives::Uniform),
            Self::Dns => Some(Negatives::BestOf),
            Self::Sampling | Self::Noise | Self::Advir | Self::Svat | Self::Vat | Self::Irgan => {
                Some(Negatives::Softmax)
            }
            Self::LambdaRank | Self::LambdaMart | Self::Popularity | Self::BestFeature | Self::Bm25 => None,
        }
    }

    pub(crate) fn perturbation(self) -> Perturbation {
        match self {
            Self::Noise => Perturbation::Random,
            Self::AdvirUniform | Self::Advir => Perturbation::Adversarial,
            Self::Svat | Self::Vat => Perturbation::Virtual,
            _ => Perturbation::None,
        }
    }
}
