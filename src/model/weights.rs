//! A model's weights as one flat list, and the named tensors inside it.

use std::ops::Range;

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
    /// The summed gradient of the current batch; zero between batches.
    pub gradient: Vec<f32>,
    pub tensors: Vec<Tensor>,
}

impl Weights {
    pub(crate) fn zeros(length: usize, tensors: Vec<Tensor>) -> Self {
        Self { values: vec![0.0; length], gradient: vec![0.0; length], tensors }
    }

    /// Fills the tensor at `index` with what `draw` gives.
    pub(crate) fn fill(&mut self, index: usize, draw: impl FnMut() -> f32) {
        self.tensors[index].write(&mut self.values, std::iter::repeat_with(draw));
    }

    pub(crate) fn tensor(&self, name: &str) -> Option<&Tensor> {
        self.tensors.iter().find(|tensor| tensor.name == name)
    }
}
