//! The gradients of LambdaRank (Burges et al.), which LambdaMART shares.

use crate::evaluation::discount;
use crate::ranker::top;
use crate::simd;

/// The depth of the NDCG that the gradients aim at. Pairs that lie wholly below it weigh nothing.
const DEPTH: usize = 30;

pub(crate) struct Lambdas {
    /// The first and second derivative of the loss at each score.
    pub slopes: Vec<f32>,
    pub curvatures: Vec<f32>,
    /// One minus the list's NDCG.
    pub loss: f32,
}

/// Each pair of a positive and another document pulls with RankNet's force, times the change in NDCG if they swapped.
pub(crate) fn of(scores: &[f32], positives: &[usize]) -> Lambdas {
    let (leaders, mut gains) = (top(scores, DEPTH), vec![0.0; scores.len()]);
    leaders.iter().zip(1..).for_each(|(&at, rank)| gains[at] = discount(rank) as f32);
    let ideal = (1..=positives.len().min(DEPTH)).map(discount).sum::<f64>() as f32;
    // With these, σ(f⁻ - f⁺) is one division. Positives have 0, so that they do not pull at each other.
    let highest = leaders.first().map_or(0.0, |&at| scores[at]);
    let odds = |at: usize| simd::exp((scores[at] - highest).max(-40.0));
    let mut rivals: Vec<f32> = (0..scores.len()).map(odds).collect();
    positives.iter().for_each(|&at| rivals[at] = 0.0);

    let (mut slopes, mut curvatures, mut total) = (vec![0.0; scores.len()], vec![0.0; scores.len()], 0.0);
    for &positive in positives {
        let (own, gain, mut sums) = (odds(positive), gains[positive], [0.0; 2]);
        let pull = |other: usize| {
            let wrong = rivals[other] / (rivals[other] + own);
            let force = wrong * (gain - gains[other]).abs() * (1.0 / ideal);
            slopes[other] += force;
            curvatures[other] += force * (1.0 - wrong);
            sums = [sums[0] + force, sums[1] + force * (1.0 - wrong)];
        };
        if gain > 0.0 {
            (0..scores.len()).for_each(pull)
        } else {
            leaders.iter().copied().for_each(pull)
        }
        (slopes[positive], curvatures[positive]) = (-sums[0], sums[1]);
        total += 2.0 * sums[0];
    }
    // Without this, queries with long lists would drown the others.
    let damping = if total > 0.0 { total.ln_1p() / std::f32::consts::LN_2 / total } else { 1.0 };
    slopes.iter_mut().chain(&mut curvatures).for_each(|value| *value *= damping);
    Lambdas { slopes, curvatures, loss: 1.0 - positives.iter().map(|&at| gains[at]).sum::<f32>() / ideal }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_pair_pulls_by_its_change_in_ndcg() {
        let slopes = super::of(&[2.0, 1.0, 0.0], &[2]).slopes;
        let force = |gap: f32, gain: f32| (gain - 0.5) / (1.0 + (-gap).exp());
        assert!((slopes[0] / slopes[1] - force(2.0, 1.0) / force(1.0, 1.0 / 3_f32.log2())).abs() < 1e-4);
        assert!(slopes[2] < 0.0 && slopes.iter().sum::<f32>().abs() < 1e-6);
    }
}
