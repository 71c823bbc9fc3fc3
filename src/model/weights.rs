//! A model's weights as one flat list, and the named tensors inside it.

use std::ops::Range;

use crate::checkpoint::Checkpoint;
use crate::{Error, Result, simd};

/// The most weights that a model may have. With its gradient, Adam's moments and a backup, that is about 1 GB.
pub(super) const MOST_WEIGHTS: u64 = 50_000_000;

/// Refuses a table that is too large, and names the setting to lower.
pub(super) fn check_size(rows: usize, width: u32, limit: u64, setting: &str) -> Result<()> {
    match rows as u64 * u64::from(width) {
        size if size <= limit => Ok(()),
        size => Err(Error::Data(format!(
            "the model would need {size} numbers, and the limit is {limit}: lower {setting}, or use a subset of the data"
        ))),
    }
}

/// A named matrix or vector inside [`Weights::values`]. Rows may be padded; padding is zero and stays zero.
#[derive(Debug, Clone)]
pub(crate) struct Tensor {
    pub name: String,
    /// The last entry is the row length.
    pub shape: Vec<usize>,
    pub offset: usize,
    /// The distance from one row to the next.
    pub stride: usize,
}

impl Tensor {
    pub(crate) fn new(name: &str, shape: &[usize], offset: usize, stride: usize) -> Self {
        Self { name: name.to_owned(), shape: shape.to_vec(), offset, stride }
    }

    /// Where each row lies.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let (length, rows) = self.shape.split_last().map_or((0, 0), |(&last, rest)| (last, rest.iter().product()));
        let (offset, stride) = (self.offset, self.stride);
        (0..rows).map(move |row| offset + row * stride..offset + row * stride + length)
    }

    /// This tensor's entries in `flat`, without padding.
    #[cfg(test)]
    pub(crate) fn read(&self, flat: &[f32]) -> Vec<f32> {
        self.rows().flat_map(|row| &flat[row]).copied().collect()
    }

    /// Sets this tensor's entries in `flat`.
    pub(crate) fn write(&self, flat: &mut [f32], entries: impl IntoIterator<Item = f32>) {
        self.rows().flatten().zip(entries).for_each(|(at, entry)| flat[at] = entry);
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Weights {
    pub values: Vec<f32>,
    /// The summed gradient of the current batch; zero between batches. Empty while every gradient is applied at once.
    pub gradient: Vec<f32>,
    /// For row-wise Adagrad: each row's sum of mean squared gradients. Empty otherwise.
    pub row_squares: Vec<f32>,
    pub tensors: Vec<Tensor>,
}

impl Weights {
    pub(crate) fn zeros(length: usize, tensors: Vec<Tensor>) -> Self {
        Self { gradient: vec![0.0; length], ..Self::without_gradient(length, tensors) }
    }

    pub(crate) fn without_gradient(length: usize, tensors: Vec<Tensor>) -> Self {
        Self { values: simd::large_zeros(length), gradient: Vec::new(), row_squares: Vec::new(), tensors }
    }

    /// Fills the tensor at `index` with what `draw` gives.
    pub(crate) fn fill(&mut self, index: usize, draw: impl FnMut() -> f32) {
        self.tensors[index].write(&mut self.values, std::iter::repeat_with(draw));
    }

    /// Writes each tensor under its name, after `prefix`.
    pub(crate) fn save(&self, prefix: &str, checkpoint: &mut Checkpoint) {
        self.save_like(prefix, &self.values, checkpoint);
    }

    /// The same for other values that are laid out like the weights, such as an optimiser's.
    pub(crate) fn save_like(&self, prefix: &str, values: &[f32], checkpoint: &mut Checkpoint) {
        for tensor in &self.tensors {
            let rows = tensor.rows().map(|row| &values[row]);
            checkpoint.put_rows(&format!("{prefix}{}", tensor.name), &tensor.shape, rows);
        }
    }

    pub(crate) fn restore(&mut self, prefix: &str, checkpoint: &Checkpoint) -> Result<()> {
        let mut values = std::mem::take(&mut self.values);
        let outcome = self.restore_like(prefix, &mut values, checkpoint);
        self.values = values;
        outcome
    }

    pub(crate) fn restore_like(&self, prefix: &str, values: &mut [f32], checkpoint: &Checkpoint) -> Result<()> {
        for tensor in &self.tensors {
            tensor.write(values, checkpoint.finite(&format!("{prefix}{}", tensor.name), &tensor.shape)?);
        }
        Ok(())
    }
}
