//! One text's way through the model, forward and back. Only the winning window of each filter has a gradient.

use super::convolution::{Batch, Pooled, Shape, WIDTHS};
use super::{Cnn, Encoded, rescale};
use crate::data::DocId;
use crate::model::one_hot::{self, Table};
use crate::model::{Encoder, Weights};
use crate::perturbation::{Direction, Push, random_direction};
use crate::random::{Random, Stream};
use crate::ranker::Query;
use crate::settings::Norm;
use crate::simd::{self, Matrix};

/// What the threads of a batch share.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub model: &'a Cnn,
    pub encoded: Option<&'a Encoded<'a>>,
}

impl<'a> View<'a> {
    pub(super) fn table(&self) -> Table<'a> {
        word_table(&self.model.weights.values[self.model.shape.embeddings()..], self.model.shape)
    }
}

fn word_table(values: &[f32], shape: Shape) -> Table<'_> {
    Table { values, stride: shape.dimensions, width: shape.dimensions }
}

#[derive(Default)]
pub(crate) struct CnnCode {
    vector: Vec<f32>,
    /// What the pooled outputs were multiplied by, and the length that gave the vector.
    factor: f32,
    length: f32,
    winners: Vec<u16>,
    words: Vec<u32>,
    /// The vector of each word, perturbed or not.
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
    word_slopes: Vec<f32>,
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
            for (&word, slope) in share.words.iter().zip(share.word_slopes.chunks_exact(shape.dimensions)) {
                simd::add_scaled(&mut table[word as usize * slope.len()..][..slope.len()], 1.0, slope);
            }
        }
        if !mixing.is_empty() {
            let mut spread = vec![0.0; 240 * shape.dimensions];
            let parts = weights.values[shape.embeddings()..].chunks(spread.len()).zip(table.chunks_mut(spread.len()));
            for (values, gradient) in parts {
                word_table(values, shape).times(&mixing, &mut spread);
                simd::add_scaled(gradient, 1.0, &spread);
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
}

/// A filter's winning window.
struct Window {
    output: usize,
    /// The loss's gradient at the filter's output.
    slope: f32,
    /// Where the filter's kernel starts in the weights.
    kernel: usize,
    /// The part of the text's word vectors under it.
    span: std::ops::Range<usize>,
}

impl<'a> CnnEncoder<'a> {
    pub(super) fn new(view: View<'a>) -> Self {
        Self { view, gradient: Gradient::default(), scratch: Vec::new() }
    }

    pub(super) fn into_gradient(self) -> Gradient {
        self.gradient
    }

    fn encode(&mut self, words: &[u32], length: f32, code: &mut CnnCode) {
        let table = self.view.table();
        (code.words, code.length) = (words.to_vec(), length);
        code.deltas.clear();
        code.dense.clear();
        code.inputs.clear();
        for &word in words {
            code.inputs.extend_from_slice(&table.values[word as usize * table.stride..][..table.stride]);
        }
        match self.view.encoded.and_then(|encoded| Some((encoded, *encoded.places.get(words)?))) {
            Some((encoded, place)) => code.set_outputs(encoded.blocks.iter().map(|block| block[place])),
            None => self.convolve(code),
        }
    }

    fn convolve(&mut self, code: &mut CnnCode) {
        let Cnn { shape, packed, .. } = self.view.model;
        let batch = Batch::of_vectors(std::mem::take(&mut code.inputs), shape.dimensions);
        code.set_outputs((0..shape.blocks()).map(|block| batch.convolve(*shape, packed, block, &mut self.scratch)[0]));
        code.inputs = batch.into_vectors();
    }

    /// `δ` of each word: the gradient of `upstream · vector` at its vector. Where the same words win in several
    /// places, they share the gradient evenly; with a `tie_break` seed, one of them at random takes it all.
    fn word_slopes(&self, code: &CnnCode, upstream: &[f32], tie_break: Option<u64>) -> Vec<f32> {
        let Cnn { shape, weights, .. } = self.view.model;
        let repeats = WIDTHS.map(|width| next_repeats(&code.words, width));
        let mut random = tie_break.map(|seed| Random::new(seed, Stream::Example));
        let mut slopes = vec![0.0; code.inputs.len()];
        for window in code.windows(*shape, upstream) {
            let repeats = &repeats[window.output / shape.filters];
            let places = std::iter::successors(Some(code.winners[window.output] as usize), |&place| repeats[place]);
            let tied = places.clone().count();
            let (first, count) = random.as_mut().map_or((0, tied), |random| (random.below(tied), 1));
            let share = window.slope / count as f32;
            for place in places.skip(first).take(count) {
                let target = &mut slopes[place * shape.dimensions..][..window.span.len()];
                simd::add_scaled(target, share, &weights.values[window.kernel..]);
            }
        }
        slopes
    }
}

/// For each position, the next one where the same `width` words start.
fn next_repeats(words: &[u32], width: usize) -> Vec<Option<usize>> {
    let window = |start: usize| &words[start..words.len().min(start + width)];
    let same = |a: usize, b: usize| words[a] == words[b] && window(a) == window(b);
    (0..words.len()).map(|start| (start + 1..words.len()).find(|&other| same(start, other))).collect()
}

impl CnnCode {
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
            Window { output, slope: self.factor * (upstream - along * value), kernel, span }
        })
    }
}

impl Encoder for CnnEncoder<'_> {
    type Vector = Vec<f32>;
    type Code = CnnCode;

    fn vector(code: &CnnCode) -> &Vec<f32> {
        &code.vector
    }

    fn query(&mut self, query: Query<'_>, code: &mut CnnCode) {
        let Cnn { lexicon, scale, .. } = self.view.model;
        match query {
            Query::Known(question) => self.encode(lexicon.questions.row(question.index()), *scale, code),
            Query::Words(words) => self.encode(&lexicon.translate(words), *scale, code),
            Query::Factors(_) => self.encode(&[], *scale, code),
        }
    }

    fn document(&mut self, answer: DocId, code: &mut CnnCode) {
        self.encode(self.view.model.lexicon.answers.row(answer.index()), 1.0, code);
    }

    fn perturb(&mut self, clean: &CnnCode, way: Direction<'_, Vec<f32>>, push: Push, moved: &mut CnnCode) {
        let (model, table) = (self.view.model, self.view.table());
        let mut deltas = match way {
            Direction::Along(upstream) => self.word_slopes(clean, upstream, None),
            Direction::Probed(upstream, seed) => self.word_slopes(clean, upstream, Some(seed)),
            Direction::Random(seed) => {
                let mut deltas = vec![0.0; clean.inputs.len()];
                random_direction(seed, &mut deltas);
                deltas.chunks_exact_mut(table.stride).for_each(|delta| delta[model.dimensions..].fill(0.0));
                deltas
            }
        };
        moved.words.clone_from(&clean.words);
        moved.inputs.clone_from(&clean.inputs);
        moved.length = clean.length;
        moved.dense.clear();
        if push.norm == Norm::Max {
            let words = deltas.chunks_exact(table.stride).zip(moved.inputs.chunks_exact_mut(table.stride));
            moved.dense.extend(words.map(|(delta, input)| table.push_dense(delta, push, input)));
            deltas.clear();
        } else {
            // One norm covers the whole text.
            let mut shifts = vec![0.0; deltas.len()];
            simd::product(Matrix::new(&deltas, table.stride), &model.gram, table.stride, &mut shifts);
            let stretch = push.stretch(simd::dot(&deltas, &shifts));
            simd::add_scaled(&mut moved.inputs, stretch, &shifts);
            deltas.iter_mut().for_each(|delta| *delta *= stretch);
        }
        moved.deltas = deltas;
        self.convolve(moved);
    }

    fn backward(&mut self, code: &CnnCode, upstream: &Vec<f32>, _: f32) {
        let (Cnn { shape, weights, .. }, gradient) = (self.view.model, &mut self.gradient);
        gradient.filters.resize(shape.embeddings(), 0.0);
        gradient.words.extend(&code.words);
        let start = gradient.word_slopes.len();
        gradient.word_slopes.resize(start + code.inputs.len(), 0.0);
        let slopes = &mut gradient.word_slopes[start..];
        for Window { output, slope, kernel, span } in code.windows(*shape, upstream) {
            gradient.filters[shape.biases() + output] += slope;
            simd::add_scaled(&mut gradient.filters[kernel..][..span.len()], slope, &code.inputs[span.clone()]);
            simd::add_scaled(&mut slopes[span], slope, &weights.values[kernel..]);
        }
        if !code.deltas.is_empty() {
            let mut mixing = vec![0.0; shape.dimensions.pow(2)];
            word_table(&code.deltas, *shape).cross(slopes, &mut mixing);
            add_or_start(&mut gradient.mixing, &mixing);
        }
        for (eta, slope) in code.dense.iter().zip(slopes.chunks_exact(shape.dimensions)) {
            gradient.dense.resize(eta.len() * shape.dimensions, 0.0);
            one_hot::add_outer(&mut gradient.dense, 1.0, eta, slope);
        }
    }

    fn eta(&self, moved: &CnnCode) -> Vec<Vec<f32>> {
        let table = self.view.table();
        moved.deltas.chunks_exact(table.stride).map(|delta| table.spread(delta)).chain(moved.dense.clone()).collect()
    }
}
