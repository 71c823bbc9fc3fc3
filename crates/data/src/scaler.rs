//! Filling in missing features and scaling them, in the same way for training rows and for new ones.

use ndarray::{ArrayView2, ArrayViewMut2, Axis, s};
use serde::{Deserialize, Serialize};

use crate::collection::Features;
use crate::wording::counted;

/// Features that stay within this distance of 0 are left as they are, unless scaling is asked for.
const LARGEST_UNSCALED: f32 = 10.0;

/// How features are brought to a common range.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Scaling {
    /// The values stay as they are.
    None,
    /// To 0..1 within each query.
    Query,
    /// To 0..1 over the training files' rows.
    Global,
}

/// A [`Scaling`] with what it has learned from the training rows.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scaler {
    /// Only missing values are filled in.
    None,
    /// Each query has its own ranges.
    Query,
    /// One range for each feature.
    Global(Vec<ValueRange>),
}

/// The lowest and the highest value of a feature. They are stored as bits, which JSON gives back exactly.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(from = "[u32; 2]", into = "[u32; 2]")]
pub struct ValueRange {
    lowest: f32,
    highest: f32,
}

impl From<[u32; 2]> for ValueRange {
    fn from([lowest, highest]: [u32; 2]) -> Self {
        Self { lowest: f32::from_bits(lowest), highest: f32::from_bits(highest) }
    }
}

impl From<ValueRange> for [u32; 2] {
    fn from(range: ValueRange) -> Self {
        [range.lowest.to_bits(), range.highest.to_bits()]
    }
}

impl Scaler {
    /// Fits a scaler on the first `training_rows`, and applies it to all rows. Without `scaling`, the values choose.
    pub fn fit_and_apply(
        features: &mut Features,
        scaling: Option<Scaling>,
        training_rows: usize,
        notes: &mut Vec<String>,
    ) -> Self {
        let nulls = features.values.iter().filter(|value| value.is_nan()).count();
        if nulls > 0 {
            Scaler::None.apply_to_each_query(features);
            let nulls = counted(nulls, "NULL value");
            notes.push(format!("Replaced {nulls} by the query's lowest value of that feature."));
        }
        let scaler = match scaling {
            None if features.values.iter().all(|value| value.abs() <= LARGEST_UNSCALED) => return Scaler::None,
            None => {
                notes.push("Some features have large values, so all are scaled to 0..1 within each query.".into());
                Scaler::Query
            }
            Some(Scaling::None) => return Scaler::None,
            Some(Scaling::Query) => Scaler::Query,
            Some(Scaling::Global) => Scaler::Global(ranges(features.values.slice(s![..training_rows, ..]))),
        };
        scaler.apply_to_each_query(features);
        scaler
    }

    /// The scaling that this applies.
    pub fn kind(&self) -> Scaling {
        match self {
            Scaler::None => Scaling::None,
            Scaler::Query => Scaling::Query,
            Scaler::Global(_) => Scaling::Global,
        }
    }

    /// Replaces each `NULL` (NaN) by the query's lowest value of that feature, or by 0, and then scales the rows.
    pub fn apply(&self, mut rows_of_one_query: ArrayViewMut2<f32>) {
        let rows = &mut rows_of_one_query;
        if rows.iter().any(|value| value.is_nan()) {
            let ranges = ranges(rows.view());
            map_with_ranges(rows, &ranges, |value, range| {
                [value, range.lowest].into_iter().find(|value| value.is_finite()).unwrap_or(0.0)
            });
        }
        match self {
            Scaler::None => {}
            Scaler::Query => {
                let ranges = ranges(rows.view());
                map_with_ranges(rows, &ranges, scaled);
            }
            Scaler::Global(ranges) => map_with_ranges(rows, ranges, scaled),
        }
    }

    /// [`Scaler::apply`] for the rows of every query.
    pub fn apply_to_each_query(&self, Features { values, starts, .. }: &mut Features) {
        starts.windows(2).for_each(|span| self.apply(values.slice_mut(s![span[0] as usize..span[1] as usize, ..])));
    }
}

/// The range of each column; infinite where it has no number.
fn ranges(rows: ArrayView2<f32>) -> Vec<ValueRange> {
    let mut ranges = vec![ValueRange { lowest: f32::INFINITY, highest: f32::NEG_INFINITY }; rows.ncols()];
    for row in rows.axis_iter(Axis(0)) {
        for (range, &value) in ranges.iter_mut().zip(row) {
            *range = ValueRange { lowest: range.lowest.min(value), highest: range.highest.max(value) };
        }
    }
    ranges
}

fn map_with_ranges(rows: &mut ArrayViewMut2<f32>, ranges: &[ValueRange], map: impl Fn(f32, ValueRange) -> f32) {
    for row in rows.axis_iter_mut(Axis(0)) {
        row.into_iter().zip(ranges).for_each(|(value, &range)| *value = map(*value, range));
    }
}

/// Min-max scaling. A constant feature becomes 0.
fn scaled(value: f32, range: ValueRange) -> f32 {
    let [value, lowest, highest] = [value, range.lowest, range.highest].map(f64::from);
    if highest > lowest { ((value - lowest) / (highest - lowest)).clamp(-1e6, 1e6) as f32 } else { 0.0 }
}
