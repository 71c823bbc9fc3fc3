//! The two-layer network of web search: `f(x) = w₂·relu(W₁x + b₁) + b₂`.
//!
//! The features already describe query and document together, so the query's vector is the constant 1 and the
//! document's vector is the score.

use std::sync::Arc;

use super::{Encoder, Model, Pass, Tally, Tensor, Weights, Work};
use crate::data::{Collection, DocId};
use crate::perturbation::{Direction, Push, random_direction};
use crate::random::Random;
use crate::ranker::{Candidates, Query};
use crate::settings::{Activation, Settings};
use crate::simd::{self, Matrix};

/// How many documents are scored at a time: their hidden layer fits in the first-level cache.
const CHUNK: usize = 60;

#[derive(Clone)]
pub(crate) struct Mlp {
    weights: Weights,
    collection: Arc<Collection>,
    shape: Shape,
    scratch: Vec<f32>,
}

#[derive(Clone, Copy)]
struct Shape {
    features: usize,
    /// The hidden layer's size, padded.
    hidden: usize,
    activation: Activation,
}

impl Shape {
    /// Cuts the flat weights into `W₁` (a row for each feature), `b₁`, `w₂` and `b₂`.
    fn layers<'a>(&self, flat: &'a [f32]) -> [&'a [f32]; 4] {
        let (w1, rest) = flat.split_at(self.features * self.hidden);
        let (b1, rest) = rest.split_at(self.hidden);
        let (w2, b2) = rest.split_at(self.hidden);
        [w1, b1, w2, b2]
    }

    /// Turns `W₁x` into the hidden layer, in place, and returns the score.
    fn finish(&self, flat: &[f32], hidden: &mut [f32]) -> f32 {
        let [_, b1, w2, b2] = self.layers(flat);
        let units = hidden.iter_mut().zip(b1);
        match self.activation {
            Activation::Relu => units.for_each(|(unit, bias)| *unit = (*unit + bias).max(0.0)),
            Activation::Tanh => units.for_each(|(unit, bias)| *unit = tanh(*unit + bias)),
        }
        simd::dot(hidden, w2) + b2[0]
    }
}

fn tanh(value: f32) -> f32 {
    1.0 - 2.0 / (simd::exp(2.0 * value) + 1.0)
}

impl Mlp {
    pub(crate) fn new(collection: Arc<Collection>, features: usize, settings: &Settings, random: &mut Random) -> Self {
        let units = settings.hidden as usize;
        let hidden = units.next_multiple_of(8);
        let tensors = vec![
            Tensor::new("w1", &[features, units], 0, hidden),
            Tensor::new("b1", &[units], features * hidden, hidden),
            Tensor::new("w2", &[units], (features + 1) * hidden, hidden),
            Tensor::new("b2", &[1], (features + 2) * hidden, 4),
        ];
        let mut weights = Weights::zeros((features + 2) * hidden + 4, tensors);
        for (tensor, inputs) in [(0, features), (1, features), (2, units)] {
            weights.fill(tensor, || random.within(settings.init as f32 / (inputs as f32).sqrt()));
        }
        let shape = Shape { features, hidden, activation: settings.activation };
        Self { weights, collection, shape, scratch: vec![0.0; CHUNK * hidden] }
    }
}

impl Model for Mlp {
    type Encoder<'a> = MlpEncoder<'a>;

    fn weights(&self) -> &Weights {
        &self.weights
    }

    fn weights_mut(&mut self) -> &mut Weights {
        &mut self.weights
    }

    fn encoder(&mut self, _: Pass, _: bool) -> MlpEncoder<'_> {
        let slopes = &mut self.scratch[..self.shape.hidden];
        MlpEncoder { weights: &mut self.weights, collection: &self.collection, shape: self.shape, slopes }
    }

    fn accumulate(&mut self, work: &impl Work, pass: Pass) -> Tally {
        work.run(&mut self.encoder(pass, true), 0..work.len())
    }

    fn score(&mut self, _: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>) {
        let Shape { features, hidden, activation } = self.shape;
        let [w1, b1, w2, b2] = self.shape.layers(&self.weights.values);
        let gathered: Vec<f32>;
        let inputs = match candidates {
            Candidates::Span(span) => self.collection.feature_rows(span.clone()),
            Candidates::List(list) => {
                gathered =
                    list.iter().flat_map(|row| self.collection.feature_rows(row.0..row.0 + 1)).copied().collect();
                &gathered
            }
        };
        scores.resize(candidates.len(), 0.0);
        for (inputs, scores) in inputs.chunks(CHUNK * features).zip(scores.chunks_mut(CHUNK)) {
            simd::product(Matrix::new(inputs, features), w1, hidden, &mut self.scratch);
            if activation == Activation::Relu {
                simd::relu_layer(&self.scratch, b1, w2, b2[0], scores);
            } else {
                for (score, sums) in scores.iter_mut().zip(self.scratch.chunks_exact_mut(hidden)) {
                    *score = self.shape.finish(&self.weights.values, sums);
                }
            }
        }
    }

    fn score_cost(&self) -> usize {
        self.shape.features * self.shape.hidden
    }
}

pub(crate) struct MlpEncoder<'a> {
    weights: &'a mut Weights,
    collection: &'a Collection,
    shape: Shape,
    /// The score's gradient at the hidden layer's inputs.
    slopes: &'a mut [f32],
}

/// A query's code has no input.
#[derive(Default)]
pub(crate) struct MlpCode {
    score: f32,
    input: Vec<f32>,
    hidden: Vec<f32>,
    eta: Vec<f32>,
}

impl MlpEncoder<'_> {
    fn forward(&self, code: &mut MlpCode) {
        let Shape { features, hidden, .. } = self.shape;
        code.hidden.resize(hidden, 0.0);
        simd::product(Matrix::new(&code.input, features), &self.weights.values, hidden, &mut code.hidden);
        code.score = self.shape.finish(&self.weights.values, &mut code.hidden);
    }

    fn find_slopes(&mut self, code: &MlpCode, upstream: f32) {
        let [_, _, w2, _] = self.shape.layers(&self.weights.values);
        let units = self.slopes.iter_mut().zip(code.hidden.iter().zip(w2));
        match self.shape.activation {
            Activation::Relu => units.for_each(|(slope, (&h, w))| *slope = if h > 0.0 { upstream * w } else { 0.0 }),
            Activation::Tanh => units.for_each(|(slope, (h, w))| *slope = upstream * w * (1.0 - h * h)),
        }
    }
}

impl Encoder for MlpEncoder<'_> {
    type Vector = f32;
    type Code = MlpCode;

    fn vector(code: &MlpCode) -> &f32 {
        &code.score
    }

    fn query(&mut self, _: Query<'_>, code: &mut MlpCode) {
        code.score = 1.0;
        code.input.clear();
        code.eta.clear();
    }

    fn document(&mut self, document: DocId, code: &mut MlpCode) {
        code.input.clear();
        code.input.extend_from_slice(self.collection.feature_rows(document.0..document.0 + 1));
        self.forward(code);
    }

    fn perturb(&mut self, clean: &MlpCode, way: Direction<'_, f32>, push: Push, moved: &mut MlpCode) {
        if clean.input.is_empty() {
            return self.query(Query::Words(&[]), moved);
        }
        moved.eta.resize(self.shape.features, 0.0);
        match way {
            Direction::Random(seed) => random_direction(seed, &mut moved.eta),
            Direction::Along(&upstream) | Direction::Probed(&upstream, _) => {
                self.find_slopes(clean, upstream);
                for (slope, row) in moved.eta.iter_mut().zip(self.weights.values.chunks_exact(self.shape.hidden)) {
                    *slope = simd::dot(row, self.slopes);
                }
            }
        }
        push.shape(&mut moved.eta);
        moved.input.clear();
        moved.input.extend(clean.input.iter().zip(&moved.eta).map(|(value, eta)| value + eta));
        self.forward(moved);
    }

    fn backward(&mut self, code: &MlpCode, &upstream: &f32, _: f32) {
        // Gradients too small to matter would otherwise turn into subnormal numbers, which are slow.
        if code.input.is_empty() || upstream.abs() < 1e-20 {
            return;
        }
        self.find_slopes(code, upstream);
        // `b₁` follows `W₁` as the row of a feature that is always 1.
        let mut rows = self.weights.gradient.chunks_mut(self.shape.hidden);
        for (&value, row) in code.input.iter().chain(&[1.0]).zip(&mut rows) {
            simd::add_scaled(row, value, self.slopes);
        }
        if let (Some(w2), Some(b2)) = (rows.next(), rows.next()) {
            simd::add_scaled(w2, upstream, &code.hidden);
            b2[0] += upstream;
        }
    }

    fn eta(&self, moved: &MlpCode) -> Vec<Vec<f32>> {
        if moved.eta.is_empty() { vec![] } else { vec![moved.eta.clone()] }
    }
}
