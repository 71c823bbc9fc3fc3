//! The methods without a perturbation. They differ only in how they draw negatives.

use super::definition::Definition;
use crate::sampling::Negatives;
use crate::training::Algorithm;

pub(super) const PLAIN: Definition = Definition::gradient(Algorithm::PLAIN);

pub(super) const DNS: Definition =
    Definition::gradient(Algorithm { negatives: Some(Negatives::BestOf), ..Algorithm::PLAIN });

pub(super) const SAMPLING: Definition =
    Definition::gradient(Algorithm { negatives: Some(Negatives::Softmax), ..Algorithm::PLAIN });
