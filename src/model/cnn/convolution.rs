//! Convolution and max over time, for many texts at once.
//!
//! A window's response is a sum of per-word projections, so each distinct word is projected once for all the texts.
//! Filters are taken a block at a time, which keeps the projections in cache and gives natural slices of work.

use advir_data::Ragged;

use crate::simd::{self, Matrix, STRIPES};

pub(crate) const WIDTHS: [usize; 4] = [1, 2, 3, 5];
/// How far a window can pass the end of a text.
pub(super) const OVERHANG: usize = 4;

/// The sizes of the model, and where its tensors lie in the flat weights: kernels, biases, then word vectors.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// The length of a word vector, padded.
    pub dimensions: usize,
    /// The number of filters of each width, padded to whole blocks.
    pub filters: usize,
}

impl Shape {
    /// The length of a text's vector.
    pub(super) fn outputs(&self) -> usize {
        WIDTHS.len() * self.filters
    }

    pub(super) fn blocks(&self) -> usize {
        self.outputs() / STRIPES
    }

    /// The width of the filter behind an output, and where its kernel starts: one word vector for each tap.
    pub(super) fn kernel(&self, output: usize) -> (usize, usize) {
        let (group, filter) = (output / self.filters, output % self.filters);
        let taps = WIDTHS[..group].iter().sum::<usize>() * self.filters + filter * WIDTHS[group];
        (WIDTHS[group], taps * self.dimensions)
    }

    pub(super) fn biases(&self) -> usize {
        WIDTHS.iter().sum::<usize>() * self.filters * self.dimensions
    }

    pub(super) fn embeddings(&self) -> usize {
        self.biases() + self.outputs()
    }

    /// Lays the kernels out for the product: in each block, a row for each dimension, of all taps of all filters.
    pub(super) fn pack(&self, weights: &[f32], packed: &mut Vec<f32>) {
        packed.resize(self.embeddings(), 0.0);
        for output in 0..self.outputs() {
            let (width, start) = self.kernel(output);
            let (_, block) = self.kernel(output - output % STRIPES);
            for (tap, kernel) in weights[start..].chunks_exact(self.dimensions).take(width).enumerate() {
                let column = packed[block + tap * STRIPES + output % STRIPES..].iter_mut().step_by(width * STRIPES);
                column.zip(kernel).for_each(|(slot, &weight)| *slot = weight);
            }
        }
        packed[self.biases()..].copy_from_slice(&weights[self.biases()..self.embeddings()]);
    }
}

/// Texts ready to be convolved.
#[derive(Clone)]
pub(super) struct TextBatch {
    /// One vector for each distinct word.
    vectors: Vec<f32>,
    /// Each text as positions in `vectors`, counted from 1, followed by [`OVERHANG`] zeros.
    texts: Ragged<u32>,
}

/// What one block of filters makes of one text.
#[derive(Clone, Copy)]
pub(super) struct Pooled {
    pub values: [f32; STRIPES],
    /// Where each filter's winning window starts.
    pub winners: [u16; STRIPES],
}

impl TextBatch {
    pub(super) fn new<'a>(texts: impl Iterator<Item = &'a [u32]>, embeddings: &[f32], dimensions: usize) -> Self {
        let (mut vectors, mut places) = (Vec::new(), vec![0; embeddings.len() / dimensions]);
        let mut rows = Ragged::default();
        for text in texts {
            let words = text.iter().map(|&word| {
                if places[word as usize] == 0 {
                    vectors.extend_from_slice(&embeddings[word as usize * dimensions..][..dimensions]);
                    places[word as usize] = (vectors.len() / dimensions) as u32;
                }
                places[word as usize]
            });
            rows.push(words.chain([0; OVERHANG]));
        }
        Self { vectors, texts: rows }
    }

    /// One text with a vector of its own for each word, as after a perturbation.
    pub(super) fn of_vectors(vectors: Vec<f32>, dimensions: usize) -> Self {
        let words = (1..=(vectors.len() / dimensions) as u32).chain([0; OVERHANG]);
        Self { texts: [words].into_iter().collect(), vectors }
    }

    pub(super) fn into_vectors(self) -> Vec<f32> {
        self.vectors
    }

    /// Runs one block of filters over every text. `packed` comes from [`Shape::pack`].
    pub(super) fn convolve(&self, shape: Shape, packed: &[f32], block: usize, scratch: &mut Vec<f32>) -> Vec<Pooled> {
        let (width, start) = shape.kernel(block * STRIPES);
        let columns = width * STRIPES;
        let needed = (self.vectors.len() / shape.dimensions + 1) * columns;
        scratch.resize(scratch.len().max(needed), 0.0);
        let (padding, projections) = scratch.split_at_mut(columns);
        padding.fill(0.0);
        simd::product(Matrix::new(&self.vectors, shape.dimensions), &packed[start..], columns, projections);

        let bias = &packed[shape.biases() + block * STRIPES..][..STRIPES];
        let pool = |text: &[u32]| {
            let words = &text[..text.len() - OVERHANG + width - 1];
            let [best, winners] = simd::max_over_time(scratch.as_chunks().0, width, words);
            Pooled {
                values: std::array::from_fn(|filter| (best[filter] + bias[filter]).max(0.0)),
                winners: winners.map(|position| position as u16),
            }
        };
        self.texts.rows().map(pool).collect()
    }
}

/// Scales a vector to `length`, and returns the factor. A zero vector stays zero, so an empty text scores 0.
pub(super) fn rescale(vector: &mut [f32], length: f32) -> f32 {
    let factor = simd::scale_to_length(length, simd::dot(vector, vector));
    vector.iter_mut().for_each(|value| *value *= factor);
    factor
}
