//! SGD, Adagrad and Adam over a model's flat weights.

use crate::Result;
use crate::checkpoint::Checkpoint;
use crate::hyperparameters::{Hyperparameters, OptimizerKind};
use crate::model::{LossSums, Model, Network, Pass, Weights, with_model};
use crate::simd::{self, AdamStep};

const BETAS: [f32; 2] = [0.9, 0.999];
/// What comes before a tensor's name in a saved run, for each of Adam's moments.
const MOMENTS: [&str; 2] = ["adam_mean.", "adam_square."];
const ROW_SQUARES: &str = "adagrad_rows";

#[derive(Debug, Clone)]
pub(crate) struct Optimizer {
    kind: OptimizerKind,
    epsilon: f32,
    updates: u64,
    adagrad_start: f32,
    /// Adam's running means of the gradient and of its square. Adagrad keeps its sums of squares in the second, or
    /// with the model where that has sparse updates. Otherwise empty.
    moments: [Vec<f32>; 2],
    /// The weights at the end of the last epoch, in case this one diverges.
    last_good: Vec<f32>,
}

impl Optimizer {
    pub(crate) fn new(settings: &Hyperparameters, network: &Network) -> Self {
        Self::for_weights(settings, network.weights(), with_model!(network, model => model.has_sparse_updates()))
    }

    fn for_weights(settings: &Hyperparameters, weights: &Weights, is_sparse: bool) -> Self {
        let (kind, length, adagrad_start) = (settings.optimizer, weights.values.len(), settings.adagrad_start as f32);
        let moments = match kind {
            OptimizerKind::Adam => [vec![0.0; length], vec![0.0; length]],
            OptimizerKind::Adagrad if !is_sparse => [Vec::new(), vec![adagrad_start; length]],
            _ => Default::default(),
        };
        Self {
            kind,
            epsilon: settings.adam_epsilon as f32,
            updates: 0,
            adagrad_start,
            moments,
            last_good: weights.values.clone(),
        }
    }

    pub(super) fn keep_as_good(&mut self, network: &Network) {
        self.last_good.clone_from(&network.weights().values);
    }

    /// Returns to the last good weights, and starts afresh from them.
    pub(super) fn rollback(&mut self, network: &mut Network, settings: &Hyperparameters) {
        network.weights_mut().values.clone_from(&self.last_good);
        network.weights_mut().row_squares.clear();
        *self = Self::new(settings, network);
    }

    /// One update. `accumulate` runs the batch, which has `items` examples or lists.
    pub(super) fn descend(
        &mut self,
        network: &mut Network,
        (rate, l2): (f32, f32),
        items: usize,
        accumulate: &mut dyn FnMut(&mut Network, Pass) -> LossSums,
    ) -> LossSums {
        let is_sparse = with_model!(&*network, model => model.has_sparse_updates());
        let direct = (is_sparse && self.kind != OptimizerKind::Adam).then_some(rate);
        let is_adagrad = is_sparse && self.kind == OptimizerKind::Adagrad;
        if is_adagrad {
            let weights = network.weights_mut();
            weights.row_squares.resize(weights.values.len() / weights.tensors[0].stride, self.adagrad_start);
        }
        let losses = accumulate(network, Pass { direct, is_adagrad, l2 });
        if direct.is_none() {
            self.update(network.weights_mut(), items, rate, if is_sparse { 0.0 } else { l2 });
        }
        losses
    }

    pub(crate) fn save(&self, prefix: &str, weights: &Weights, checkpoint: &mut Checkpoint) {
        for (kind, values) in MOMENTS.iter().zip(&self.moments).filter(|(_, values)| !values.is_empty()) {
            weights.save_like(&format!("{prefix}{kind}"), values, checkpoint);
        }
        if !weights.row_squares.is_empty() {
            checkpoint.put(&format!("{prefix}{ROW_SQUARES}"), &[weights.row_squares.len()], &weights.row_squares);
        }
        checkpoint.put_json(&format!("{prefix}updates"), &self.updates);
    }

    pub(crate) fn restore(&mut self, prefix: &str, weights: &mut Weights, checkpoint: &Checkpoint) -> Result<()> {
        for (kind, values) in MOMENTS.iter().zip(&mut self.moments).filter(|(_, values)| !values.is_empty()) {
            weights.restore_like(&format!("{prefix}{kind}"), values, checkpoint)?;
        }
        let (name, rows) = (format!("{prefix}{ROW_SQUARES}"), weights.values.len() / weights.tensors[0].stride);
        weights.row_squares =
            if checkpoint.has_tensor(&name) { checkpoint.finite(&name, &[rows])? } else { Vec::new() };
        self.updates = checkpoint.json(&format!("{prefix}updates"))?;
        Ok(())
    }

    /// Applies the mean gradient of `examples` examples plus `l2` times the weights, and clears the gradient.
    fn update(&mut self, weights: &mut Weights, examples: usize, rate: f32, l2: f32) {
        let Weights { values, gradient, .. } = weights;
        let share = 1.0 / examples as f32;
        gradient
            .iter_mut()
            .zip(&*values)
            .for_each(|(derivative, value)| *derivative = share * *derivative + l2 * value);
        self.updates = self.updates.saturating_add(1);
        match self.kind {
            OptimizerKind::Sgd => simd::add_scaled(values, -rate, gradient),
            OptimizerKind::Adagrad => {
                for ((value, squares), derivative) in values.iter_mut().zip(&mut self.moments[1]).zip(&*gradient) {
                    *squares += derivative * derivative;
                    *value -= rate * derivative / squares.sqrt();
                }
            }
            OptimizerKind::Adam => {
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

    fn after_two_updates(optimizer: OptimizerKind) -> f32 {
        let mut weights = Weights::zeros(4, vec![]);
        let mut state =
            Optimizer::for_weights(&Hyperparameters { optimizer, ..Hyperparameters::default() }, &weights, false);
        weights.values[0] = 1.0;
        for derivative in [4.0, -2.0] {
            weights.gradient[0] = derivative;
            state.update(&mut weights, 2, 0.1, 0.0);
        }
        assert_eq!(weights.values[1..], [0.0; 3]);
        weights.values[0]
    }

    #[test]
    fn sgd_follows_the_mean_gradient() {
        assert!((after_two_updates(OptimizerKind::Sgd) - 0.9).abs() < 1e-6);
    }

    #[test]
    fn adagrad_divides_by_the_root_of_the_summed_squares() {
        let expected = 1.0 - 0.1 * 2.0 / 4.03_f32.sqrt() + 0.1 / 5.03_f32.sqrt();
        assert!((after_two_updates(OptimizerKind::Adagrad) - expected).abs() < 1e-6);
    }

    #[test]
    fn adam_corrects_the_bias_of_both_moments() {
        let mean = (0.9 * 0.1 * 2.0 - 0.1) / (1.0 - 0.81);
        let square: f32 = (0.999 * 0.001 * 4.0 + 0.001) / (1.0 - 0.998_001);
        assert!((after_two_updates(OptimizerKind::Adam) - (0.9 - 0.1 * mean / square.sqrt())).abs() < 1e-5);
    }
}
