//! Confidence intervals and the paired t-test.

use serde::Serialize;
use statrs::distribution::{ContinuousCDF, StudentsT};

/// A mean, give or take `margin` with 95% confidence.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Estimate {
    /// The mean of the values.
    pub mean: f64,
    /// `None` for a single value.
    pub margin: Option<f64>,
}

/// A two-sided paired t-test.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct PairedTest {
    /// The mean of the first sample minus the second.
    pub difference: f64,
    /// The t statistic.
    pub t: f64,
    /// The p-value.
    pub p: f64,
}

/// The mean; and for two values or more, its standard error and distribution.
fn spread(values: &[f64]) -> (f64, Option<(f64, StudentsT)>) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0);
    (mean, StudentsT::new(0.0, 1.0, count - 1.0).ok().map(|student| ((variance / count).sqrt(), student)))
}

impl Estimate {
    pub(crate) fn of(values: &[f64]) -> Self {
        let (mean, spread) = spread(values);
        Self { mean, margin: spread.map(|(error, student)| error * student.inverse_cdf(0.975)) }
    }
}

impl PairedTest {
    /// `None` where the test is undefined: under two pairs, or all differences alike.
    pub(crate) fn of(first: &[f64], second: &[f64]) -> Option<Self> {
        let (difference, spread) = spread(&first.iter().zip(second).map(|(a, b)| a - b).collect::<Vec<_>>());
        let (error, student) = spread.filter(|(error, _)| *error > 0.0)?;
        let t = difference / error;
        Some(Self { difference, t, p: 2.0 * student.sf(t.abs()) })
    }
}
