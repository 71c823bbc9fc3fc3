//! A feature matrix that grows in both directions as rows arrive, and is then put in order without a copy.

use ndarray::Array2;

use crate::error::Result;
use crate::limits::LIMITS;
use crate::stream::Forecast;

/// Column `i` holds feature index `i`. A `NULL` is NaN.
#[derive(Debug, Default)]
pub struct Matrix {
    values: Vec<f32>,
    rows: usize,
    stride: usize,
    /// One more than the highest index so far.
    width: usize,
    uses_index_zero: bool,
}

impl Matrix {
    /// Overwrites a row, or appends one if `row` is the number of rows so far.
    pub fn set(&mut self, row: usize, features: &[(u32, f64)], forecast: &Forecast) -> Result<()> {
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
            cells[index as usize] = value as f32;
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
    pub fn finish(mut self, places: Vec<u32>) -> Result<Array2<f32>> {
        let first = self.first_index();
        let width = self.width.checked_sub(first).filter(|&width| width > 0).ok_or("no row has a feature")?;
        for row in 0..self.rows {
            let start = row * self.stride + first;
            self.values.copy_within(start..start + width, row * width);
        }
        self.values.truncate(self.rows * width);
        self.values.shrink_to_fit();
        permute_rows(&mut self.values, places);
        Array2::from_shape_vec((self.rows, width), self.values).map_err(|error| error.to_string().into())
    }
}

/// Moves row `i` to `places[i]`, in place. `values` holds as many rows of one length as there are places.
pub fn permute_rows<T>(values: &mut [T], mut places: Vec<u32>) {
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
