//! The losses, written once for all models.

pub(crate) mod lists;
pub(crate) mod pairs;
#[cfg(test)]
mod reference;
pub(crate) mod smoothing;
pub(crate) mod trace;

use crate::simd;

#[inline(always)]
pub(crate) fn sigmoid(value: f32) -> f32 {
    1.0 / (1.0 + simd::exp(-value))
}

/// `-log σ(margin)`: the cross entropy of an example that is right by `margin`.
pub(crate) fn logistic_loss(margin: f32) -> f32 {
    (-margin).max(0.0) + (-margin.abs()).exp().ln_1p()
}

/// The KL divergence between the relevance that a clean and a perturbed score predict.
pub(crate) fn divergence(clean: f32, perturbed: f32) -> f32 {
    let relevant = sigmoid(clean);
    relevant * (logistic_loss(perturbed) - logistic_loss(clean))
        + (1.0 - relevant) * (logistic_loss(-perturbed) - logistic_loss(-clean))
}

/// The loss curve looks at every n-th item of a long batch, since logarithms would cost more than the step itself.
/// Gives n - 1, a bit mask.
fn measuring_mask(items: usize) -> usize {
    if items > 128 { 31 } else { 0 }
}
