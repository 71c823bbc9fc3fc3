//! Proven bounds on the two-layer network's score, over all inputs within an L2 distance ε.
//!
//! A hidden unit's input `z = wᵀx + b` stays within `ε·‖w‖` of its clean value. On that interval the activation lies
//! below a line of any chosen slope, once the line is raised far enough. With every unit replaced by its line the score
//! is linear in `x`, and a linear function rises by at most ε times the length of its gradient. This is the linear
//! relaxation of CROWN (Zhang et al., NeurIPS 2018).

use ndarray::{Array1, Array2, aview1};

use crate::hyperparameters::Activation;

/// The model scores in 32-bit floats. A bound is widened by this share of the numbers that are added up.
const ROUNDING: f64 = 1e-6;

pub(crate) struct Bounds {
    /// A row for each feature.
    w1: Array2<f64>,
    b1: Array1<f64>,
    w2: Array1<f64>,
    b2: f64,
    /// `‖w‖` of each hidden unit.
    lengths: Array1<f64>,
    activation: Activation,
}

impl Bounds {
    pub(super) fn new(layers: [&[f32]; 4], activation: Activation) -> Self {
        let [w1, b1, w2, b2] = layers.map(|layer| aview1(layer).mapv(f64::from));
        let shape = (w1.len() / b1.len(), b1.len());
        let w1 = w1.into_shape_with_order(shape).expect("W₁ has whole rows");
        let lengths = w1.columns().into_iter().map(|unit| unit.dot(&unit).sqrt()).collect();
        Self { w1, b1, w2, b2: b2[0], lengths, activation }
    }

    /// No input within ε of this one scores higher; for a negative ε, lower.
    pub(crate) fn extreme_score(&self, input: &[f32], epsilon: f32) -> f32 {
        let (sign, epsilon, input) =
            (f64::from(epsilon.signum()), f64::from(epsilon.abs()), aview1(input).mapv(f64::from));
        let (centres, radii, weights) = (input.dot(&self.w1) + &self.b1, &self.lengths * epsilon, &self.w2 * sign);
        let bound_with = |slope_of: &dyn Fn([f64; 2], f64) -> f64| {
            let (mut gradient, mut total) = (weights.clone(), sign * self.b2);
            for (unit, weight) in gradient.iter_mut().enumerate().filter(|(unit, _)| weights[*unit] != 0.0) {
                let ends = [centres[unit] - radii[unit], centres[unit] + radii[unit]];
                let slope = slope_of(ends, *weight);
                let above_line = |z: f64| *weight * (self.activate(z) - slope * (z - centres[unit]));
                let places = self.turning_points(slope).map(|z| z.clamp(ends[0], ends[1]));
                total += ends.into_iter().chain(places).map(above_line).fold(f64::MIN, f64::max);
                *weight *= slope;
            }
            let gradient = self.w1.dot(&gradient);
            total + epsilon * gradient.dot(&gradient).sqrt()
        };
        // Any slopes give a true bound, so the least of several is one too.
        let chord = |[low, high]: [f64; 2], _| (self.activate(high) - self.activate(low)) / (high - low).max(1e-300);
        let tangent_below = |ends: [f64; 2], weight: f64| match weight < 0.0 {
            true => self.derivative(ends[0].midpoint(ends[1])),
            false => chord(ends, weight),
        };
        let bound = bound_with(&chord).min(bound_with(&tangent_below));
        let sizes = &self.lengths * (input.dot(&input).sqrt() + epsilon) + self.b1.abs() + 1.0;
        (sign * (bound + ROUNDING * (weights.abs().dot(&sizes) + self.b2.abs()))) as f32
    }

    fn activate(&self, z: f64) -> f64 {
        match self.activation {
            Activation::Relu => z.max(0.0),
            Activation::Tanh => z.tanh(),
        }
    }

    fn derivative(&self, z: f64) -> f64 {
        match self.activation {
            Activation::Relu => f64::from(z > 0.0),
            Activation::Tanh => 1.0 - z.tanh().powi(2),
        }
    }

    /// Where the activation, less a line of this slope, may turn.
    fn turning_points(&self, slope: f64) -> [f64; 2] {
        let z = match self.activation {
            Activation::Relu => 0.0,
            Activation::Tanh => (1.0 - slope).clamp(0.0, 1.0).sqrt().atanh(),
        };
        [-z, z]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{Random, Stream};
    use crate::testing::everywhere;

    /// In a plane, a fine grid finds the true extremes.
    #[everywhere]
    fn no_point_of_the_disc_passes_a_bound_and_small_discs_have_tight_ones() {
        let mut random = Random::new(1, Stream::Weights);
        for activation in [Activation::Relu, Activation::Tanh].repeat(10) {
            let [w1, b1, w2, b2, x] =
                [16, 8, 8, 1, 2].map(|length| (0..length).map(|_| random.within(2.0)).collect::<Vec<_>>());
            let bounds = Bounds::new([&w1, &b1, &w2, &b2], activation);
            let score = |point: [f32; 2]| {
                let unit = |at: usize| bounds.activate((point[0] * w1[at] + point[1] * w1[8 + at] + b1[at]).into());
                (0..8).map(|at| w2[at] * unit(at) as f32).sum::<f32>() + b2[0]
            };
            for epsilon in [0.003, 0.3, 3.0] {
                let polar =
                    (0..=10).flat_map(|ring| (0..180).map(move |turn| (ring as f32 / 10.0, turn as f32 * 0.035)));
                let point = |(radius, angle): (f32, f32)| {
                    [x[0] + epsilon * radius * angle.cos(), x[1] + epsilon * radius * angle.sin()]
                };
                let scores: Vec<f32> = polar.map(point).map(score).collect();
                let [lowest, highest] = [f32::min, f32::max].map(|pick| scores.iter().copied().reduce(pick).unwrap());
                let [lower, upper] = [-epsilon, epsilon].map(|signed| bounds.extreme_score(&x, signed));
                assert!(
                    lower <= lowest && highest <= upper,
                    "{activation} {epsilon}: {lower} {lowest} {highest} {upper}"
                );
                assert!(
                    epsilon > 0.01 || upper - lower < 1.5 * (highest - lowest) + 1e-3,
                    "{activation}: {lower} {upper}"
                );
            }
        }
    }
}
