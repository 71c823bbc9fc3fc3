//! SGD and Adam over a model's flat weights.

use crate::model::Weights;
use crate::settings::Optimizer;
use crate::simd::{self, AdamStep};

const BETAS: [f32; 2] = [0.9, 0.999];

#[derive(Debug, Clone)]
pub(crate) struct OptimizerState {
    pub kind: Optimizer,
    epsilon: f32,
    pub updates: u64,
    /// Adam's running means of the gradient and of its square; empty for SGD.
    pub moments: [Vec<f32>; 2],
}

impl OptimizerState {
    pub(crate) fn new(kind: Optimizer, epsilon: f32, weights: usize) -> Self {
        let length = if kind == Optimizer::Adam { weights } else { 0 };
        Self { kind, epsilon, updates: 0, moments: [vec![0.0; length], vec![0.0; length]] }
    }

    /// Applies the mean gradient of `examples` examples plus `l2` times the weights, and clears the gradient.
    pub(crate) fn update(&mut self, weights: &mut Weights, examples: usize, rate: f32, l2: f32) {
        let Weights { values, gradient, .. } = weights;
        let share = 1.0 / examples as f32;
        gradient.iter_mut().zip(&*values).for_each(|(slope, value)| *slope = share * *slope + l2 * value);
        self.updates = self.updates.saturating_add(1);
        match self.kind {
            Optimizer::Sgd => simd::add_scaled(values, -rate, gradient),
            Optimizer::Adam => {
                let [first, second] = BETAS.map(|beta| 1.0 - f64::from(beta).powf(self.updates as f64));
                let step = AdamStep {
                    rate: rate * (second.sqrt() / first) as f32,
                    betas: BETAS,
                    epsilon: self.epsilon * second.sqrt() as f32,
                };
                simd::adam(values, gradient, self.moments.each_mut().map(Vec::as_mut_slice), step);
            }
        }
        gradient.fill(0.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after_two_updates(kind: Optimizer) -> f32 {
        let (mut weights, mut state) = (Weights::zeros(4, vec![]), OptimizerState::new(kind, 1e-8, 4));
        weights.values[0] = 1.0;
        for slope in [4.0, -2.0] {
            weights.gradient[0] = slope;
            state.update(&mut weights, 2, 0.1, 0.0);
        }
        assert_eq!(weights.values[1..], [0.0; 3]);
        weights.values[0]
    }

    #[test]
    fn sgd_follows_the_mean_gradient() {
        assert!((after_two_updates(Optimizer::Sgd) - 0.9).abs() < 1e-6);
    }

    #[test]
    fn adam_corrects_the_bias_of_both_moments() {
        let mean = (0.9 * 0.1 * 2.0 - 0.1) / (1.0 - 0.81);
        let square: f32 = (0.999 * 0.001 * 4.0 + 0.001) / (1.0 - 0.998_001);
        assert!((after_two_updates(Optimizer::Adam) - (0.9 - 0.1 * mean / square.sqrt())).abs() < 1e-5);
    }
}
