//! What the paper's baselines need beyond the shared trainer, and the floors that need no training.

pub(crate) mod floors;
pub(crate) mod irgan;
pub(crate) mod lambdamart;
pub(crate) mod lambdas;
mod tree;
