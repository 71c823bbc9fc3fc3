//! LambdaRank (Burges et al., NIPS 2006): RankNet's gradients, weighted by the change in NDCG.

use super::definition::Definition;
use crate::evaluation::discount;
use crate::model::LossSums;
use crate::order::top;
use crate::simd;
use crate::training::{Algorithm, Step};

pub(super) const LAMBDARANK: Definition = Definition {
    uses: &["candidates"],
    ..Definition::gradient(Algorithm { negatives: None, update, ..Algorithm::PLAIN })
};

fn update(step: &mut Step<'_>) -> LossSums {
    let lists = step.lists();
    step.descend_on_lists(&lists, &|at, scores| {
        let lambdas = lambdas(scores, &lists[at].positives);
        (lambdas.gradient, lambdas.loss)
    })
}

/// The depth of the NDCG that the gradients aim at. Pairs that lie wholly below it weigh nothing.
const DEPTH: usize = 30;

pub(super) struct Lambdas {
    /// The first and second derivative of the loss at each score.
    pub gradient: Vec<f32>,
    pub hessian: Vec<f32>,
    /// One minus the list's NDCG.
    pub loss: f32,
}

/// Each pair of a positive and another document has RankNet's gradient, times the change in NDCG if they swapped.
pub(super) fn lambdas(scores: &[f32], positives: &[usize]) -> Lambdas {
    let (leaders, mut gains) = (top(scores, DEPTH), vec![0.0; scores.len()]);
    leaders.iter().zip(1..).for_each(|(&at, rank)| gains[at] = discount(rank) as f32);
    let ideal = (1..=positives.len().min(DEPTH)).map(discount).sum::<f64>() as f32;
    // With these, σ(f⁻ - f⁺) is one division. Positives have 0, so that they form no pairs with each other.
    let highest = leaders.first().map_or(0.0, |&at| scores[at]);
    let odds = |at: usize| simd::exp((scores[at] - highest).max(-40.0));
    let mut rivals: Vec<f32> = (0..scores.len()).map(odds).collect();
    positives.iter().for_each(|&at| rivals[at] = 0.0);

    let (mut gradient, mut hessian, mut total) = (vec![0.0; scores.len()], vec![0.0; scores.len()], 0.0);
    for &positive in positives {
        let (own, gain, mut sums) = (odds(positive), gains[positive], [0.0; 2]);
        let add_pair = |other: usize| {
            let wrong = rivals[other] / (rivals[other] + own);
            let lambda = wrong * (gain - gains[other]).abs() * (1.0 / ideal);
            gradient[other] += lambda;
            hessian[other] += lambda * (1.0 - wrong);
            sums = [sums[0] + lambda, sums[1] + lambda * (1.0 - wrong)];
        };
        if gain > 0.0 {
            (0..scores.len()).for_each(add_pair)
        } else {
            leaders.iter().copied().for_each(add_pair)
        }
        (gradient[positive], hessian[positive]) = (-sums[0], sums[1]);
        total += 2.0 * sums[0];
    }
    // Without this, queries with long lists would drown the others.
    let damping = if total > 0.0 { total.ln_1p() / std::f32::consts::LN_2 / total } else { 1.0 };
    gradient.iter_mut().chain(&mut hessian).for_each(|value| *value *= damping);
    Lambdas { gradient, hessian, loss: 1.0 - positives.iter().map(|&at| gains[at]).sum::<f32>() / ideal }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_pair_is_weighted_by_its_change_in_ndcg() {
        let gradient = super::lambdas(&[2.0, 1.0, 0.0], &[2]).gradient;
        let lambda = |gap: f32, gain: f32| (gain - 0.5) / (1.0 + (-gap).exp());
        assert!((gradient[0] / gradient[1] - lambda(2.0, 1.0) / lambda(1.0, 1.0 / 3_f32.log2())).abs() < 1e-4);
        assert!(gradient[2] < 0.0 && gradient.iter().sum::<f32>().abs() < 1e-6);
    }
}
