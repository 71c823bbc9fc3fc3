//! A model together with its optimiser.

use super::network::Network;
use super::optimizer::OptimizerState;
use crate::model::{Pass, Tally};
use crate::settings::{Optimizer, Settings};

/// A weight beyond this size counts as diverged: products of such numbers soon overflow.
const LARGEST_WEIGHT: f32 = 1e6;

pub(crate) struct Player {
    pub network: Box<dyn Network>,
    pub optimizer: OptimizerState,
}

impl Player {
    pub(crate) fn new(network: Box<dyn Network>, settings: &Settings) -> Self {
        Self {
            optimizer: OptimizerState::new(
                settings.optimizer,
                settings.adam_epsilon as f32,
                network.weights().values.len(),
            ),
            network,
        }
    }

    pub(crate) fn duplicate(&self) -> Self {
        Self { network: self.network.duplicate(), optimizer: self.optimizer.clone() }
    }

    /// One update. `gradients` runs the batch, which has `items` examples or lists.
    pub(crate) fn learn(
        &mut self,
        settings: &Settings,
        (rate, items): (f32, usize),
        gradients: impl FnOnce(&mut dyn Network, Pass) -> Tally,
    ) -> Tally {
        let (by_example, l2) = (self.network.by_example(), settings.l2 as f32);
        let direct = (by_example && self.optimizer.kind == Optimizer::Sgd).then_some(rate);
        let tally = gradients(self.network.as_mut(), Pass { direct, l2 });
        if direct.is_none() {
            self.optimizer.update(self.network.weights_mut(), items, rate, if by_example { 0.0 } else { l2 });
        }
        tally
    }

    /// Shrinks all weights by the factor `exp(-amount)`.
    pub(crate) fn decay(&mut self, amount: f32) {
        if amount > 0.0 {
            let factor = (-amount).exp();
            // A weight that nothing holds up must not fade into subnormal numbers, which are slow.
            let shrink = |value: &mut f32| *value = if value.abs() < 1e-12 { 0.0 } else { *value * factor };
            self.network.weights_mut().values.iter_mut().for_each(shrink);
        }
    }

    pub(crate) fn is_sound(&self) -> bool {
        // No early exit, so that this is vector code. NaN fails the comparison.
        self.network.weights().values.iter().fold(true, |sound, value| sound & (value.abs() <= LARGEST_WEIGHT))
    }
}
