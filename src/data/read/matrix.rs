//! A feature matrix that grows in both directions as rows arrive, and is then put in order without a copy.

use ndarray::{Array2, ArrayViewMut2, Axis, s};

use super::forecast::Forecast;
use crate::data::LIMITS;

/// Column `i` holds feature index `i`. A `NULL` is NaN until [`fill_nulls`].
#[derive(Debug, Default)]
pub(super) struct Matrix {
    values: Vec<f32>,
    rows: usize,
    stride: usize,
    /// One more than the highest index so far.
    width: usize,
    uses_index_zero: bool,
}

impl Matrix {
    /// Overwrites a row, or appends one if `row` is the number of rows so far.
    pub fn set(&mut self, row: usize, features: &[(u32, f32)], forecast: &Forecast) -> Result<(), String> {
        self.width = features.iter().map(|feature| feature.0 as usize + 1).fold(self.width, usize::max);
        let rows = self.rows.max(row + 1);
        // Spare columns keep the time linear when a sparse file reveals its width bit by bit.
        let spare = if self.rows < 100 { 0 } else { self.stride / 4 };
        let stride = if self.width > self.stride { self.width.max(self.stride + spare) } else { self.stride };
        forecast.within(
            rows as u64 * self.width.saturating_sub(1) as u64,
            LIMITS.feature_values,
            "feature values (rows × features)",
        )?;
        forecast.make_room(&mut self.values, rows * stride)?;
        self.values.resize(rows * stride, 0.0);
        if stride > self.stride {
            self.spread(stride);
        }
        self.rows = rows;
        let cells = &mut self.values[row * stride..][..stride];
        cells.fill(0.0);
        for &(index, value) in features {
            cells[index as usize] = value;
            self.uses_index_zero |= index == 0;
        }
        Ok(())
    }

    fn spread(&mut self, stride: usize) {
        for row in (0..self.rows).rev() {
            self.values.copy_within(row * self.stride..(row + 1) * self.stride, row * stride);
            self.values[row * stride + self.stride..(row + 1) * stride].fill(0.0);
        }
        self.stride = stride;
    }

    /// The index of the first column of the finished matrix.
    pub fn first_index(&self) -> usize {
        usize::from(!self.uses_index_zero)
    }

    /// The finished matrix, in which row `i` has moved to `places[i]`.
    pub fn finish(mut self, places: Vec<u32>) -> Result<Array2<f32>, String> {
        let first = self.first_index();
        let width = self.width.checked_sub(first).filter(|&width| width > 0).ok_or("no row has a feature")?;
        for row in 0..self.rows {
            let start = row * self.stride + first;
            self.values.copy_within(start..start + width, row * width);
        }
        self.values.truncate(self.rows * width);
        self.values.shrink_to_fit();
        permute_rows(&mut self.values, places);
        Array2::from_shape_vec((self.rows, width), self.values).map_err(|error| error.to_string())
    }
}

/// Moves row `i` to `places[i]`, in place. `values` holds as many rows of one length as there are places.
pub(super) fn permute_rows<T>(values: &mut [T], mut places: Vec<u32>) {
    let width = values.len() / places.len().max(1);
    for row in 0..places.len() {
        while places[row] as usize != row {
            let target = places[row] as usize;
            let (before, after) = values.split_at_mut(target * width);
            before[row * width..][..width].swap_with_slice(&mut after[..width]);
            places.swap(row, target);
        }
    }
}

/// Applies `change` to the rows of each query.
pub(super) fn for_each_query(values: &mut Array2<f32>, starts: &[u32], change: fn(ArrayViewMut2<f32>)) {
    starts.windows(2).for_each(|span| change(values.slice_mut(s![span[0] as usize..span[1] as usize, ..])));
}

/// The lowest and the highest number of each column; infinite where it has none.
fn ranges(rows: ndarray::ArrayView2<f32>) -> Vec<(f32, f32)> {
    let mut ranges = vec![(f32::INFINITY, f32::NEG_INFINITY); rows.ncols()];
    for row in rows.axis_iter(Axis(0)) {
        ranges.iter_mut().zip(row).for_each(|(range, &value)| *range = (range.0.min(value), range.1.max(value)));
    }
    ranges
}

fn map_with_ranges(mut rows: ArrayViewMut2<f32>, ranges: &[(f32, f32)], map: fn(f32, (f32, f32)) -> f32) {
    for row in rows.axis_iter_mut(Axis(0)) {
        row.into_iter().zip(ranges).for_each(|(value, &range)| *value = map(*value, range));
    }
}

/// Replaces each `NULL` by its column's lowest value, or by 0 where the whole column is `NULL`.
pub(super) fn fill_nulls(rows: ArrayViewMut2<f32>) {
    let ranges = ranges(rows.view());
    map_with_ranges(rows, &ranges, |value, (lowest, _)| {
        [value, lowest].into_iter().find(|value| value.is_finite()).unwrap_or(0.0)
    });
}

/// Scales each column to 0..1.
pub(super) fn scale(rows: ArrayViewMut2<f32>) {
    let all = rows.nrows();
    scale_like_first(rows, all);
}

/// Scales each column so that the first `count` rows span 0..1. A constant column becomes 0.
pub(super) fn scale_like_first(rows: ArrayViewMut2<f32>, count: usize) {
    let ranges = ranges(rows.slice(s![..count, ..]));
    map_with_ranges(rows, &ranges, |value, (lowest, highest)| {
        let [value, lowest, highest] = [value, lowest, highest].map(f64::from);
        if highest > lowest { ((value - lowest) / (highest - lowest)).clamp(-1e6, 1e6) as f32 } else { 0.0 }
    });
}
