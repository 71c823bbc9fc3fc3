//! How far and which way an input is moved.

use crate::random::{Random, Stream};
use crate::settings::Norm;

/// Which way to move an input.
pub(crate) enum Direction<'a, V> {
    /// The way that most raises the dot product of the input's encoding with this vector.
    Along(&'a V),
    /// The same, found by a power iteration from a tiny random vector with this seed. That vector matters only at a
    /// kink, where it decides the side: a model without such ties treats this as `Along`.
    Probed(&'a V, u64),
    /// A random way, from this seed.
    Random(u64),
}

/// How far to move an input. A negative size goes against the direction.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Push {
    pub size: f32,
    pub norm: Norm,
}

impl Push {
    pub(crate) fn l2(size: f32) -> Self {
        Self { size, norm: Norm::L2 }
    }

    #[inline(always)]
    pub(crate) fn times(self, sign: f32) -> Self {
        Self { size: self.size * sign, ..self }
    }

    /// The factor that brings a gradient of this squared length to the push's L2 size. A zero gradient gives 0.
    #[inline(always)]
    pub(crate) fn stretch(self, squared_length: f32) -> f32 {
        if squared_length > 1e-30 { self.size / squared_length.sqrt() } else { 0.0 }
    }

    /// Turns a gradient `g` into η: `ε·g/‖g‖` for the L2 norm, `ε·sign(g)` for the max norm.
    pub(crate) fn shape(self, gradient: &mut [f32]) {
        match self.norm {
            Norm::L2 => {
                let stretch = self.stretch(gradient.iter().map(|slope| slope * slope).sum());
                gradient.iter_mut().for_each(|slope| *slope *= stretch);
            }
            Norm::Max => gradient.iter_mut().for_each(|slope| *slope = self.size * sign(*slope)),
        }
    }
}

/// 1, -1, or 0 for 0.
#[inline(always)]
fn sign(value: f32) -> f32 {
    f32::from(u8::from(value > 0.0)) - f32::from(u8::from(value < 0.0))
}

/// Fills a row with the direction that [`Direction::Random`] stands for.
pub(crate) fn random_direction(seed: u64, row: &mut [f32]) {
    Random::new(seed, Stream::Example).fill_normal(row);
}
