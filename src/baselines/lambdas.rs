//! The gradients of LambdaRank (Burges et al.), which LambdaMART shares.

use crate::evaluation::discount;
use crate::objective::sigmoid;
use crate::ranker::top;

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
    let is_other = |at: &usize| positives.binary_search(at).is_err();
    let others: Vec<usize> = (0..scores.len()).filter(is_other).collect();
    let leading_others: Vec<usize> = leaders.into_iter().filter(is_other).collect();

    let (mut slopes, mut curvatures, mut total) = (vec![0.0; scores.len()], vec![0.0; scores.len()], 0.0);
    for &positive in positives {
        let (mut pull, mut curvature) = (0.0, 0.0);
        for &other in if gains[positive] > 0.0 { &others } else { &leading_others } {
            let wrong = sigmoid((scores[other] - scores[positive]).max(-30.0));
            let force = wrong * (gains[positive] - gains[other]).abs() / ideal;
            slopes[other] += force;
            curvatures[other] += force * (1.0 - wrong);
            pull += force;
            curvature += force * (1.0 - wrong);
        }
        (slopes[positive], curvatures[positive]) = (-pull, curvature);
        total += 2.0 * pull;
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
