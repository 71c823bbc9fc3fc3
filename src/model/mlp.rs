//! The two-layer network of web search: `f(x) = w₂·relu(W₁x + b₁) + b₂` (equation 16).
//!
//! The features already describe query and document together, so the query's vector is the constant 1 and the
//! document's vector is the score.

use std::sync::Arc;

use advir_data::{Collection, DocId};

use super::bounds::Bounds;
use super::weights::{MOST_WEIGHTS, check_size};
use super::{Batch, Candidates, Direction, Encoder, LossSums, Model, Pass, Query, Tensor, Vector, Weights};
use crate::Result;
use crate::hyperparameters::{Activation, Hyperparameters};
use crate::random::{Random, Stream, random_direction};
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
    pub(super) fn new(collection: &Arc<Collection>, settings: &Hyperparameters) -> Result<Self> {
        let features = collection.features().map_or(0, |features| features.values.ncols());
        check_size(features, settings.hidden, MOST_WEIGHTS, "hidden")?;
        let mut random = Random::new(settings.seed.into(), Stream::Weights);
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
        Ok(Self { weights, collection: collection.clone(), shape, scratch: vec![0.0; CHUNK * hidden] })
    }

    pub(crate) fn input(&self, document: DocId) -> &[f32] {
        self.collection.feature_rows(document.0..document.0 + 1)
    }

    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::new(self.shape.layers(&self.weights.values), self.shape.activation)
    }
}

impl Model for Mlp {
    type Encoder<'a> = MlpEncoder<'a>;
    type Activations = MlpActivations;

    fn weights(&self) -> &Weights {
        &self.weights
    }

    fn weights_mut(&mut self) -> &mut Weights {
        &mut self.weights
    }

    fn encoder(&mut self, _: Pass, _: bool) -> MlpEncoder<'_> {
        let hidden_gradient = &mut self.scratch[..self.shape.hidden];
        MlpEncoder { weights: &mut self.weights, collection: &self.collection, shape: self.shape, hidden_gradient }
    }

    fn accumulate(&mut self, batch: &impl Batch, pass: Pass) -> LossSums {
        batch.run(&mut self.encoder(pass, true), 0..batch.len())
    }

    fn score(&mut self, _: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>) {
        let Shape { features, hidden, activation } = self.shape;
        let [w1, b1, w2, b2] = self.shape.layers(&self.weights.values);
        let mut gathered = Vec::new();
        let inputs = match candidates {
            Candidates::Span(span) => self.collection.feature_rows(span.clone()),
            Candidates::List(list) => {
                gathered.reserve(list.len() * features);
                list.iter().for_each(|row| gathered.extend_from_slice(self.collection.feature_rows(row.0..row.0 + 1)));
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

    fn attach(&mut self, collection: &Arc<Collection>) {
        self.collection = collection.clone();
    }
}

pub(crate) struct MlpEncoder<'a> {
    weights: &'a mut Weights,
    collection: &'a Collection,
    shape: Shape,
    /// The score's gradient at the hidden layer's inputs.
    hidden_gradient: &'a mut [f32],
}

/// A query has no input.
#[derive(Default)]
pub(crate) struct MlpActivations {
    score: f32,
    input: Vec<f32>,
    hidden: Vec<f32>,
    eta: Vec<f32>,
}

impl MlpEncoder<'_> {
    fn forward(&self, activations: &mut MlpActivations) {
        let Shape { features, hidden, .. } = self.shape;
        activations.hidden.resize(hidden, 0.0);
        simd::product(Matrix::new(&activations.input, features), &self.weights.values, hidden, &mut activations.hidden);
        activations.score = self.shape.finish(&self.weights.values, &mut activations.hidden);
    }

    fn find_hidden_gradient(&mut self, activations: &MlpActivations, upstream: f32) {
        let [_, _, w2, _] = self.shape.layers(&self.weights.values);
        let units = self.hidden_gradient.iter_mut().zip(activations.hidden.iter().zip(w2));
        match self.shape.activation {
            Activation::Relu => units.for_each(|(entry, (&h, w))| *entry = if h > 0.0 { upstream * w } else { 0.0 }),
            Activation::Tanh => units.for_each(|(entry, (h, w))| *entry = upstream * w * (1.0 - h * h)),
        }
    }
}

impl Encoder for MlpEncoder<'_> {
    type Vector = f32;
    type Activations = MlpActivations;

    fn vector(activations: &MlpActivations) -> &f32 {
        &activations.score
    }

    fn query(&mut self, _: Query<'_>, activations: &mut MlpActivations) {
        activations.score = 1.0;
        activations.input.clear();
        activations.eta.clear();
    }

    fn document(&mut self, document: DocId, activations: &mut MlpActivations) {
        activations.input.clear();
        activations.input.extend_from_slice(self.collection.feature_rows(document.0..document.0 + 1));
        self.forward(activations);
    }

    fn input_gradient(
        &mut self,
        clean: &MlpActivations,
        direction: Direction<'_, f32>,
        out: &mut MlpActivations,
    ) -> f32 {
        out.eta.resize(clean.input.len(), 0.0);
        match direction {
            _ if clean.input.is_empty() => {}
            Direction::Random(seed) => random_direction(seed, &mut out.eta),
            Direction::Along(&upstream) | Direction::PowerIteration(&upstream, _) => {
                self.find_hidden_gradient(clean, upstream);
                for (entry, row) in out.eta.iter_mut().zip(self.weights.values.chunks_exact(self.shape.hidden)) {
                    *entry = simd::dot(row, self.hidden_gradient);
                }
            }
        }
        out.eta.iter().map(|entry| entry * entry).sum()
    }

    fn add_perturbation(&mut self, perturbed: &MlpActivations, scale: f32, out: &mut MlpActivations) -> f32 {
        out.eta = perturbed.eta.plus(scale, &out.eta);
        out.eta.iter().map(|entry| entry * entry).sum()
    }

    fn add_scaled_gradient(&mut self, clean: &MlpActivations, scale: f32, out: &mut MlpActivations) {
        self.add_shaped_gradient(clean, &|gradient| gradient.iter_mut().for_each(|entry| *entry *= scale), out);
    }

    fn add_shaped_gradient(&mut self, clean: &MlpActivations, shape: &dyn Fn(&mut [f32]), out: &mut MlpActivations) {
        if clean.input.is_empty() {
            return self.query(Query::Text(""), out);
        }
        shape(&mut out.eta);
        out.input.clear();
        out.input.extend(clean.input.iter().zip(&out.eta).map(|(value, eta)| value + eta));
        self.forward(out);
    }

    fn backward(&mut self, activations: &MlpActivations, &upstream: &f32, _: f32) {
        // Gradients too small to matter would otherwise turn into subnormal numbers, which are slow.
        if activations.input.is_empty() || upstream.abs() < 1e-20 {
            return;
        }
        self.find_hidden_gradient(activations, upstream);
        // `b₁` follows `W₁` as the row of a feature that is always 1.
        let mut rows = self.weights.gradient.chunks_mut(self.shape.hidden);
        for (&value, row) in activations.input.iter().chain(&[1.0]).zip(&mut rows) {
            simd::add_scaled(row, value, self.hidden_gradient);
        }
        if let (Some(w2), Some(b2)) = (rows.next(), rows.next()) {
            simd::add_scaled(w2, upstream, &activations.hidden);
            b2[0] += upstream;
        }
    }

    fn eta(&self, perturbed: &MlpActivations) -> Vec<Vec<f32>> {
        if perturbed.eta.is_empty() { vec![] } else { vec![perturbed.eta.clone()] }
    }
}
