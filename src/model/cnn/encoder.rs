//! One text's way through the model, forward and back. Only the winning window of each filter has a gradient.

use std::collections::HashMap;

use advir_data::DocId;

use super::convolution::{Pooled, Shape, TextBatch, WIDTHS, rescale};
use crate::model::lexicon::{Lexicon, unstuffed};
use crate::model::one_hot::{self, Table};
use crate::model::{Direction, Encoder, Query, Vector, Weights};
use crate::random::{Random, Stream, random_direction};
use crate::simd::{self, Matrix};

/// The clean texts of a batch, convolved together.
pub(super) struct Encoded<'a> {
    pub places: HashMap<&'a [u32], usize>,
    pub blocks: Vec<Vec<Pooled>>,
}

/// What the threads of a batch share: the model's fields, and the batch's clean texts.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub weights: &'a Weights,
    pub lexicon: &'a Lexicon,
    pub shape: Shape,
    pub dimensions: usize,
    pub scale: f32,
    pub packed: &'a [f32],
    pub gram: &'a [f32],
    pub encoded: Option<&'a Encoded<'a>>,
}

impl<'a> View<'a> {
    pub(super) fn table(&self) -> Table<'a> {
        word_table(&self.weights.values[self.shape.embeddings()..], self.shape)
    }

    /// Writes each word's `Gδ` in the place of its vector, and returns the sum of `δᵀGδ`.
    fn shift(&self, text: &mut CnnActivations) -> f32 {
        let stride = self.shape.dimensions;
        simd::product(Matrix::new(&text.deltas, stride), self.gram, stride, &mut text.inputs);
        simd::dot(&text.deltas, &text.inputs)
    }
}

fn word_table(values: &[f32], shape: Shape) -> Table<'_> {
    Table { values, stride: shape.dimensions, width: shape.dimensions }
}

#[derive(Default)]
pub(crate) struct CnnActivations {
    vector: Vec<f32>,
    /// What the pooled outputs were multiplied by, and the length that gave the vector.
    factor: f32,
    length: f32,
    winners: Vec<u16>,
    words: Vec<u32>,
    /// The vector of each word, perturbed or not. Between finding a gradient and adding it, `Gδ`.
    inputs: Vec<f32>,
    /// `c·δ` of each word after an L2 perturbation.
    deltas: Vec<f32>,
    /// η of each word after a max-norm perturbation.
    dense: Vec<Vec<f32>>,
}

/// One thread's share of a batch's gradient. Parts that were never touched are empty.
#[derive(Default)]
pub(super) struct Gradient {
    filters: Vec<f32>,
    words: Vec<u32>,
    word_gradients: Vec<f32>,
    /// The sum of `c·δδ̃ᵀ`.
    mixing: Vec<f32>,
    dense: Vec<f32>,
}

impl Gradient {
    pub(super) fn add_all(shares: impl Iterator<Item = Self>, shape: Shape, weights: &mut Weights) {
        let (filters, table) = weights.gradient.split_at_mut(shape.embeddings());
        let mut mixing = Vec::new();
        for share in shares {
            simd::add_scaled(&mut filters[..share.filters.len()], 1.0, &share.filters);
            simd::add_scaled(&mut table[..share.dense.len()], 1.0, &share.dense);
            add_or_start(&mut mixing, &share.mixing);
            for (&word, at_word) in share.words.iter().zip(share.word_gradients.chunks_exact(shape.dimensions)) {
                simd::add_scaled(&mut table[word as usize * at_word.len()..][..at_word.len()], 1.0, at_word);
            }
        }
        if !mixing.is_empty() {
            let mut dense = vec![0.0; 240 * shape.dimensions];
            let parts = weights.values[shape.embeddings()..].chunks(dense.len()).zip(table.chunks_mut(dense.len()));
            for (values, gradient) in parts {
                word_table(values, shape).times(&mixing, &mut dense);
                simd::add_scaled(gradient, 1.0, &dense);
            }
        }
    }
}

fn add_or_start(sum: &mut Vec<f32>, term: &[f32]) {
    sum.resize(sum.len().max(term.len()), 0.0);
    simd::add_scaled(&mut sum[..term.len()], 1.0, term);
}

pub(crate) struct CnnEncoder<'a> {
    view: View<'a>,
    gradient: Gradient,
    scratch: Vec<f32>,
    /// The words of the last question, which a stuffed answer borrows.
    question: Vec<u32>,
}

/// A filter's winning window.
struct Window {
    output: usize,
    /// The loss's gradient at the filter's output.
    derivative: f32,
    /// Where the filter's kernel starts in the weights.
    kernel: usize,
    /// The part of the text's word vectors under it.
    span: std::ops::Range<usize>,
}

impl<'a> CnnEncoder<'a> {
    pub(super) fn new(view: View<'a>) -> Self {
        Self { view, gradient: Gradient::default(), scratch: Vec::new(), question: Vec::new() }
    }

    pub(super) fn into_gradient(self) -> Gradient {
        self.gradient
    }

    pub(super) fn encode(&mut self, words: &[u32], length: f32, text: &mut CnnActivations) {
        let table = self.view.table();
        (text.words, text.length) = (words.to_vec(), length);
        text.deltas.clear();
        text.dense.clear();
        text.inputs.clear();
        for &word in words {
            text.inputs.extend_from_slice(&table.values[word as usize * table.stride..][..table.stride]);
        }
        match self.view.encoded.and_then(|encoded| Some((encoded, *encoded.places.get(words)?))) {
            Some((encoded, place)) => text.set_outputs(encoded.blocks.iter().map(|block| block[place])),
            None => self.convolve(text),
        }
    }

    fn convolve(&mut self, text: &mut CnnActivations) {
        let View { shape, packed, .. } = self.view;
        let batch = TextBatch::of_vectors(std::mem::take(&mut text.inputs), shape.dimensions);
        text.set_outputs((0..shape.blocks()).map(|block| batch.convolve(shape, packed, block, &mut self.scratch)[0]));
        text.inputs = batch.into_vectors();
    }

    /// `δ` of each word: the gradient of `upstream · vector` at its vector. Where the same words win in several
    /// places, they share the gradient evenly; with a `tie_break` seed, one of them at random takes it all.
    pub(super) fn word_gradients(&self, text: &CnnActivations, upstream: &[f32], tie_break: Option<u64>) -> Vec<f32> {
        let View { shape, weights, .. } = self.view;
        let repeats = WIDTHS.map(|width| next_repeats(&text.words, width));
        let mut random = tie_break.map(|seed| Random::new(seed, Stream::Example));
        let mut at_words = vec![0.0; text.inputs.len()];
        for window in text.windows(shape, upstream) {
            let repeats = &repeats[window.output / shape.filters];
            let places = std::iter::successors(Some(text.winners[window.output] as usize), |&place| repeats[place]);
            let tied = places.clone().count();
            let (first, count) = random.as_mut().map_or((0, tied), |random| (random.below(tied), 1));
            let share = window.derivative / count as f32;
            for place in places.skip(first).take(count) {
                let target = &mut at_words[place * shape.dimensions..][..window.span.len()];
                simd::add_scaled(target, share, &weights.values[window.kernel..]);
            }
        }
        at_words
    }
}

/// For each position, the next one where the same `width` words start.
fn next_repeats(words: &[u32], width: usize) -> Vec<Option<usize>> {
    let window = |start: usize| &words[start..words.len().min(start + width)];
    let same = |a: usize, b: usize| words[a] == words[b] && window(a) == window(b);
    (0..words.len()).map(|start| (start + 1..words.len()).find(|&other| same(start, other))).collect()
}

impl CnnActivations {
    fn set_outputs(&mut self, blocks: impl Iterator<Item = Pooled>) {
        self.vector.clear();
        self.winners.clear();
        for block in blocks {
            self.vector.extend(block.values);
            self.winners.extend(block.winners);
        }
        self.factor = rescale(&mut self.vector, self.length);
    }

    /// Takes `upstream` back through the scaling, to the window of each active filter.
    fn windows(&self, shape: Shape, upstream: &[f32]) -> impl Iterator<Item = Window> {
        let along = simd::dot(upstream, &self.vector) / (self.length * self.length);
        let active = self.vector.iter().zip(upstream).enumerate().filter(|(_, (value, _))| **value > 0.0);
        active.map(move |(output, (value, upstream))| {
            let (width, kernel) = shape.kernel(output);
            let start = self.winners[output] as usize * shape.dimensions;
            let span = start..self.inputs.len().min(start + width * shape.dimensions);
            Window { output, derivative: self.factor * (upstream - along * value), kernel, span }
        })
    }
}

impl Encoder for CnnEncoder<'_> {
    type Vector = Vec<f32>;
    type Activations = CnnActivations;

    fn vector(text: &CnnActivations) -> &Vec<f32> {
        &text.vector
    }

    fn query(&mut self, query: Query<'_>, text: &mut CnnActivations) {
        let View { lexicon, scale, .. } = self.view;
        match query {
            Query::Known(question) => self.encode(lexicon.questions.row(question.index()), scale, text),
            Query::Text(typed) => self.encode(&lexicon.read(typed), scale, text),
            Query::NewUser { .. } => self.encode(&[], scale, text),
        }
        self.question.clone_from(&text.words);
    }

    fn document(&mut self, answer: DocId, text: &mut CnnActivations) {
        let lexicon = self.view.lexicon;
        match unstuffed(answer) {
            (answer, 0) => self.encode(lexicon.answers.row(answer.index()), 1.0, text),
            (answer, added) => self.encode(&lexicon.stuff(&self.question, answer, added), 1.0, text),
        }
    }

    /// One norm covers the whole text.
    fn input_gradient(
        &mut self,
        clean: &CnnActivations,
        direction: Direction<'_, Vec<f32>>,
        out: &mut CnnActivations,
    ) -> f32 {
        let (model, stride) = (self.view, self.view.table().stride);
        out.deltas = match direction {
            Direction::Along(upstream) => self.word_gradients(clean, upstream, None),
            Direction::PowerIteration(upstream, seed) => self.word_gradients(clean, upstream, Some(seed)),
            Direction::Random(seed) => {
                let mut deltas = vec![0.0; clean.inputs.len()];
                random_direction(seed, &mut deltas);
                deltas.chunks_exact_mut(stride).for_each(|delta| delta[model.dimensions..].fill(0.0));
                deltas
            }
        };
        out.words.clone_from(&clean.words);
        out.length = clean.length;
        out.dense.clear();
        out.inputs.resize(clean.inputs.len(), 0.0);
        self.view.shift(out)
    }

    fn add_perturbation(&mut self, perturbed: &CnnActivations, scale: f32, out: &mut CnnActivations) -> f32 {
        out.deltas = perturbed.deltas.plus(scale, &out.deltas);
        self.view.shift(out)
    }

    fn add_scaled_gradient(&mut self, clean: &CnnActivations, scale: f32, out: &mut CnnActivations) {
        let shifts = std::mem::replace(&mut out.inputs, clean.inputs.clone());
        simd::add_scaled(&mut out.inputs, scale, &shifts);
        out.deltas.iter_mut().for_each(|delta| *delta *= scale);
        self.convolve(out);
    }

    fn add_shaped_gradient(&mut self, clean: &CnnActivations, shape: &dyn Fn(&mut [f32]), out: &mut CnnActivations) {
        let (table, deltas) = (self.view.table(), std::mem::take(&mut out.deltas));
        out.inputs.clone_from(&clean.inputs);
        let words = deltas.chunks_exact(table.stride).zip(out.inputs.chunks_exact_mut(table.stride));
        out.dense.extend(words.map(|(delta, input)| table.perturb_dense(delta, shape, input)));
        self.convolve(out);
    }

    fn backward(&mut self, text: &CnnActivations, upstream: &Vec<f32>, _: f32) {
        let (View { shape, weights, .. }, gradient) = (self.view, &mut self.gradient);
        gradient.filters.resize(shape.embeddings(), 0.0);
        gradient.words.extend(&text.words);
        let start = gradient.word_gradients.len();
        gradient.word_gradients.resize(start + text.inputs.len(), 0.0);
        let at_words = &mut gradient.word_gradients[start..];
        for Window { output, derivative, kernel, span } in text.windows(shape, upstream) {
            gradient.filters[shape.biases() + output] += derivative;
            simd::add_scaled(&mut gradient.filters[kernel..][..span.len()], derivative, &text.inputs[span.clone()]);
            simd::add_scaled(&mut at_words[span], derivative, &weights.values[kernel..]);
        }
        if !text.deltas.is_empty() {
            let mut mixing = vec![0.0; shape.dimensions.pow(2)];
            word_table(&text.deltas, shape).cross(at_words, &mut mixing);
            add_or_start(&mut gradient.mixing, &mixing);
        }
        for (eta, at_word) in text.dense.iter().zip(at_words.chunks_exact(shape.dimensions)) {
            gradient.dense.resize(eta.len() * shape.dimensions, 0.0);
            one_hot::add_outer(&mut gradient.dense, 1.0, eta, at_word);
        }
    }

    fn eta(&self, perturbed: &CnnActivations) -> Vec<Vec<f32>> {
        let table = self.view.table();
        perturbed
            .deltas
            .chunks_exact(table.stride)
            .map(|delta| table.input_gradient(delta))
            .chain(perturbed.dense.clone())
            .collect()
    }
}
