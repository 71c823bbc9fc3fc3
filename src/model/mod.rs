//! The three models, behind one trait.
//!
//! Every model scores by a dot product, `f(q, d) = φ(q) · ψ(d)`. So an objective only ever handles the two vectors,
//! and a model only has to encode an input, move it, and take a gradient back through the encoding.

pub(crate) mod cnn;
pub(crate) mod mf;
pub(crate) mod mlp;
mod one_hot;
mod weights;

use std::ops::Range;

pub(crate) use weights::{Tensor, Weights};

use crate::data::{DocId, QueryId};
use crate::perturbation::{Direction, Push};
use crate::ranker::{Candidates, Query};
use crate::simd::{self, Packed};

/// What an encoder makes of a query or a document.
pub(crate) trait Vector: Clone {
    fn dot(&self, other: &Self) -> f32;
    fn scaled(&self, factor: f32) -> Self;
    /// `self + factor * other`.
    fn plus(&self, factor: f32, other: &Self) -> Self;
}

/// A model at work on one batch: it encodes inputs, and collects gradients.
pub(crate) trait Encoder {
    type Vector: Vector;
    /// An encoded input: its vector, and whatever the backward pass needs. Callers reuse these.
    type Code: Default;
    /// Whether an example takes only nanoseconds, so that the most common objectives deserve loops of their own.
    const IS_TINY: bool = false;

    fn vector(code: &Self::Code) -> &Self::Vector;
    fn query(&mut self, query: Query<'_>, code: &mut Self::Code);
    fn document(&mut self, document: DocId, code: &mut Self::Code);
    /// Encodes the input of `clean` plus a perturbation η.
    fn perturb(&mut self, clean: &Self::Code, way: Direction<'_, Self::Vector>, push: Push, moved: &mut Self::Code);
    /// Takes `upstream`, the loss's gradient at the vector, back to the weights. η counts as a constant.
    /// `shrink` is the share of the L2 penalty that falls to this input's own row, where a model has such rows.
    fn backward(&mut self, code: &Self::Code, upstream: &Self::Vector, shrink: f32);
    /// η in full, for display: one row, or one for each word of a text. Empty where the input cannot move.
    fn eta(&self, moved: &Self::Code) -> Vec<Vec<f32>>;
}

/// A batch of loss terms, written once for all models.
pub(crate) trait Work: Sync {
    fn len(&self) -> usize;
    /// Whether `run` calls [`Encoder::perturb`].
    fn perturbs(&self) -> bool;
    /// The inputs that `run` will encode, for a model that gains from encoding them together.
    fn inputs(&self) -> (Vec<QueryId>, Vec<DocId>);
    fn run<E: Encoder>(&self, encoder: &mut E, items: Range<usize>) -> Tally;
}

/// Sums of the losses that were measured.
#[derive(Debug, Clone, Copy, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Tally {
    pub clean: f64,
    pub clean_count: f64,
    pub perturbed: f64,
    pub perturbed_count: f64,
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.clean += other.clean;
        self.clean_count += other.clean_count;
        self.perturbed += other.perturbed;
        self.perturbed_count += other.perturbed_count;
    }
}

/// How a batch's gradients reach the weights.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Pass {
    /// For a model that [learns by example](Model::BY_EXAMPLE): the SGD rate at which each gradient is applied at
    /// once. With `None`, gradients are summed in [`Weights::gradient`].
    pub direct: Option<f32>,
    /// The L2 penalty on the rows that an example touches.
    pub l2: f32,
}

pub(crate) trait Model: Clone + Send + 'static {
    type Encoder<'a>: Encoder;

    /// Whether an example touches only a few rows. The model then applies SGD and the L2 penalty itself.
    const BY_EXAMPLE: bool = false;
    /// How many of the best-scored wrong documents an attack moves.
    const ATTACK_DEPTH: usize = usize::MAX;

    fn weights(&self) -> &Weights;
    /// The weights, for changing. Whatever was derived from them is dropped.
    fn weights_mut(&mut self) -> &mut Weights;
    /// `perturbs` says whether [`Encoder::perturb`] will be called.
    fn encoder(&mut self, pass: Pass, perturbs: bool) -> Self::Encoder<'_>;
    /// Runs a batch, and leaves its whole gradient where `pass` says.
    fn accumulate(&mut self, work: &impl Work, pass: Pass) -> Tally;
    /// See [`crate::ranker::Ranker::prepare`].
    fn prepare(&mut self) -> bool {
        true
    }
    fn score(&mut self, query: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>);
    /// About how many multiply-adds one score takes, to size a slice of work.
    fn score_cost(&self) -> usize;
    /// The words that a text model knows.
    fn lexicon(&self) -> Option<&cnn::Lexicon> {
        None
    }
}

impl Vector for f32 {
    fn dot(&self, other: &Self) -> f32 {
        self * other
    }

    fn scaled(&self, factor: f32) -> Self {
        self * factor
    }

    fn plus(&self, factor: f32, other: &Self) -> Self {
        self + factor * other
    }
}

impl<const N: usize> Vector for Packed<N> {
    #[inline(always)]
    fn dot(&self, other: &Self) -> f32 {
        Packed::dot(self, other)
    }

    #[inline(always)]
    fn scaled(&self, factor: f32) -> Self {
        Packed::scaled(self, factor)
    }

    #[inline(always)]
    fn plus(&self, factor: f32, other: &Self) -> Self {
        Packed::plus(self, factor, other)
    }
}

impl Vector for Vec<f32> {
    fn dot(&self, other: &Self) -> f32 {
        simd::dot(self, other)
    }

    fn scaled(&self, factor: f32) -> Self {
        self.iter().map(|value| value * factor).collect()
    }

    fn plus(&self, factor: f32, other: &Self) -> Self {
        self.iter().zip(other).map(|(a, b)| a + factor * b).collect()
    }
}
