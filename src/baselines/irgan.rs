//! The generator's step of IRGAN (Wang et al., SIGIR 2017).

use crate::objective::{logistic_loss, sigmoid};
use crate::random::{Random, Stream};
use crate::sampling::{Softmax, probabilities};

/// The share of the generator's samples that is taken from the positives, and corrected for by importance weights.
const POSITIVE_SHARE: f32 = 0.2;

/// REINFORCE for one query: the gradient of `-mean(reward · log p)` at each of the generator's scores, and the
/// discriminator's mean loss at calling the samples real. `p` is the softmax of `scores`.
pub(crate) fn policy_gradient(scores: &[f32], judged: &[f32], positives: &[usize], seed: u64) -> (Vec<f32>, f32) {
    let (chances, mut sums) = (probabilities(scores, 1.0), scores.to_vec());
    let mut slopes = vec![0.0; scores.len()];
    let Some(softmax) = Softmax::new(&mut sums, 1.0) else { return (slopes, f32::NAN) };
    let (mut random, samples) = (Random::new(seed, Stream::Example), 2 * positives.len());
    let (mut total_reward, mut loss) = (0.0, 0.0);
    for _ in 0..samples {
        let at = if random.unit() < POSITIVE_SHARE {
            positives[random.below(positives.len())]
        } else {
            softmax.draw([random.bits()])[0]
        };
        let extra = if positives.binary_search(&at).is_ok() { POSITIVE_SHARE / positives.len() as f32 } else { 0.0 };
        let proposal = ((1.0 - POSITIVE_SHARE) * chances[at] + extra).max(f32::MIN_POSITIVE);
        let weight = chances[at] / proposal / samples as f32;
        let reward = weight * (2.0 * sigmoid(judged[at]) - 1.0);
        slopes[at] -= reward;
        total_reward += reward;
        loss += weight * logistic_loss(judged[at]);
    }
    slopes.iter_mut().zip(chances).for_each(|(slope, chance)| *slope += total_reward * chance);
    (slopes, loss)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mean_sample_gradient_is_the_gradient_of_the_expected_reward() {
        let (scores, judged) = ([0.5, -0.3, 1.0, 0.0], [2.0, -1.0, -2.0, 0.5]);
        let chances = probabilities(&scores, 1.0);
        let rewards = judged.map(|score| 2.0 * sigmoid(score) - 1.0);
        let expected: f32 = chances.iter().zip(rewards).map(|(chance, reward)| chance * reward).sum();
        for at in 0..4 {
            let mean =
                (0..20_000).map(|seed| policy_gradient(&scores, &judged, &[1], seed).0[at]).sum::<f32>() / 20_000.0;
            assert!((mean + chances[at] * (rewards[at] - expected)).abs() < 0.005, "document {at}: {mean}");
        }
    }
}
