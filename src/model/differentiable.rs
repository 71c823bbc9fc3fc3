//! What a model with a gradient offers.
//!
//! Every such model scores by a dot product, `f(q, d) = φ(q) · ψ(d)`. So a loss only ever handles the two vectors, and
//! a model only has to encode an input, and to take a gradient back to its weights or to that input.

use std::ops::Range;
use std::sync::Arc;

use advir_data::{Collection, DocId, Labels, QueryId};

use super::lexicon::Lexicon;
use super::{Candidates, Embeddings, Query, Recommender, Weights};
use crate::checkpoint::Checkpoint;
use crate::simd::{self, Packed};

/// What an encoder makes of a query or a document.
pub(crate) trait Vector: Clone {
    fn dot(&self, other: &Self) -> f32;
    fn scaled(&self, factor: f32) -> Self;
    /// `self + factor * other`.
    fn plus(&self, factor: f32, other: &Self) -> Self;
    fn entries(&self) -> &[f32];
}

/// Which gradient to take at an input.
pub(crate) enum Direction<'a, V> {
    /// That of the dot product of the input's vector with this one.
    Along(&'a V),
    /// The same, as a power iteration finds it from a tiny random vector with this seed. That vector matters only where
    /// the model is not differentiable: there it decides the side.
    PowerIteration(&'a V, u64),
    /// None: a random direction from this seed stands in for it.
    Random(u64),
}

/// A model at work on one batch: it encodes inputs, and collects gradients.
pub(crate) trait Encoder {
    type Vector: Vector;
    /// An encoded input: its vector, and whatever the backward pass needs. Callers reuse these.
    type Activations: Default;
    /// Whether an example takes only nanoseconds, so that inlining everything pays.
    const IS_TINY: bool = false;
    /// Whether it takes tens of nanoseconds, so that it pays to keep the encoder's own fields in registers.
    const IS_SMALL: bool = false;

    fn vector(activations: &Self::Activations) -> &Self::Vector;
    fn query(&mut self, query: Query<'_>, out: &mut Self::Activations);
    fn document(&mut self, document: DocId, out: &mut Self::Activations);

    /// See [`super::Ranker::prefetch`].
    #[inline(always)]
    fn prefetch(&self, _query: QueryId, _documents: [DocId; 2]) {}

    /// Takes `upstream`, the loss's gradient at the vector, back to the weights. A perturbation counts as a constant.
    /// `l2_share` is the share of the L2 penalty that falls to this input's own row, where a model has such rows.
    fn backward(&mut self, activations: &Self::Activations, upstream: &Self::Vector, l2_share: f32);

    /// Finds `g`, a gradient at the input `x` of `clean`, and returns `‖g‖²`. It is left in `out`, for one of the two
    /// `add_` calls to follow.
    fn input_gradient(
        &mut self,
        clean: &Self::Activations,
        direction: Direction<'_, Self::Vector>,
        out: &mut Self::Activations,
    ) -> f32;

    /// The same, with the input's row of an embedding table in the place of `x`. Without such rows it is `x` itself.
    fn embedding_gradient(
        &mut self,
        clean: &Self::Activations,
        along: &Self::Vector,
        out: &mut Self::Activations,
    ) -> f32 {
        self.input_gradient(clean, Direction::Along(along), out)
    }

    /// After [`Encoder::input_gradient`] at an input that is `perturbed` by η: replaces `g` by `η + scale·g`, and returns
    /// the square of its length.
    fn add_perturbation(&mut self, perturbed: &Self::Activations, scale: f32, out: &mut Self::Activations) -> f32;

    /// Encodes `x + η` for `η = scale·g`.
    fn add_scaled_gradient(&mut self, clean: &Self::Activations, scale: f32, out: &mut Self::Activations);

    /// Encodes `x + η` for the η that `shape` makes of `g`, in place.
    fn add_shaped_gradient(
        &mut self,
        clean: &Self::Activations,
        shape: &dyn Fn(&mut [f32]),
        out: &mut Self::Activations,
    );

    /// η in full, for display: one row, or one for each word of a text. Empty where the input cannot move.
    fn eta(&self, perturbed: &Self::Activations) -> Vec<Vec<f32>>;

    /// Scores documents one by one.
    fn score_each(&mut self, query: Query<'_>, candidates: &Candidates) -> Vec<f32> {
        let (mut encoded_query, mut encoded_document) = Default::default();
        self.query(query, &mut encoded_query);
        let score_one = |document| {
            self.document(document, &mut encoded_document);
            score::<Self>([&encoded_query, &encoded_document])
        };
        candidates.iter().map(score_one).collect()
    }
}

/// `f(q, d)`.
#[inline(always)]
pub(crate) fn score<E: Encoder + ?Sized>([query, document]: [&E::Activations; 2]) -> f32 {
    E::vector(query).dot(E::vector(document))
}

/// A batch of loss terms, written once for all models.
pub(crate) trait Batch: Sync {
    fn len(&self) -> usize;
    /// Whether `run` calls [`Encoder::input_gradient`].
    fn perturbs(&self) -> bool;
    /// The inputs that `run` will encode, for a model that gains from encoding them together.
    fn inputs(&self) -> (Vec<QueryId>, Vec<DocId>);
    /// Back-propagates these terms.
    fn run<E: Encoder>(&self, encoder: &mut E, items: Range<usize>) -> LossSums;
}

/// Sums of the losses that were measured.
#[derive(Debug, Clone, Copy, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct LossSums {
    pub clean: f64,
    pub clean_count: f64,
    pub perturbed: f64,
    pub perturbed_count: f64,
}

impl std::ops::AddAssign for LossSums {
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
    /// For a model with [sparse updates](Model::has_sparse_updates): the rate at which each gradient is applied at
    /// once. With `None`, gradients are summed in [`Weights::gradient`].
    pub direct: Option<f32>,
    /// Whether such an update is Adagrad's, by [`Weights::row_squares`], and not SGD's.
    pub is_adagrad: bool,
    /// The L2 penalty on the rows that an example touches.
    pub l2: f32,
}

/// Where a model's weights come from.
#[derive(Clone, Copy)]
pub(crate) enum Start<'a> {
    /// They are drawn from the seed. A text model takes its vocabulary from the queries of this training part.
    Random(&'a Labels),
    Saved(&'a Checkpoint),
}

pub(crate) trait Model: Clone + Send + 'static {
    type Encoder<'a>: Encoder<Activations = Self::Activations>;
    type Activations: Default;
    /// Whether the score is linear in a document's input.
    const IS_LINEAR: bool = false;

    fn weights(&self) -> &Weights;
    /// The weights, for changing. Whatever was derived from them is dropped.
    fn weights_mut(&mut self) -> &mut Weights;
    /// `perturbs` says whether [`Encoder::input_gradient`] will be called.
    fn encoder(&mut self, pass: Pass, perturbs: bool) -> Self::Encoder<'_>;
    /// Runs a batch, and leaves its whole gradient where `pass` says.
    fn accumulate(&mut self, batch: &impl Batch, pass: Pass) -> LossSums;
    /// See [`super::Ranker::score`].
    fn score(&mut self, query: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>);
    /// About how many multiply-adds one score takes, to size a slice of work.
    fn score_cost(&self) -> usize;
    /// Makes the model score another collection. See [`super::Scorer::for_collection`].
    fn attach(&mut self, collection: &Arc<Collection>);

    /// See [`super::Ranker::prepare`].
    fn prepare(&mut self) -> bool {
        true
    }

    /// See [`super::Ranker::prefetch`].
    fn prefetch(&self, _document: DocId) {}

    /// Whether an example touches only a few rows. The model then applies SGD or Adagrad and the L2 penalty itself.
    fn has_sparse_updates(&self) -> bool {
        false
    }

    /// Shows a recommender which users have a training label, and which items are popular.
    fn note_labels(&mut self, _collection: &Collection, _labels: &Labels) {}

    /// See [`super::Ranker::recommender`].
    fn recommender(&self) -> Option<&dyn Recommender> {
        None
    }

    /// See [`super::Ranker::is_cold`].
    fn is_cold(&self, _user: QueryId) -> bool {
        false
    }

    /// How many of the best-scored wrong documents an attack can afford to move.
    fn attack_depth(&self) -> usize {
        usize::MAX
    }

    fn embeddings(&mut self) -> Option<Embeddings<'_>> {
        None
    }

    /// A text model's words, and the texts in those words.
    fn lexicon(&self) -> Option<&Lexicon> {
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

    fn entries(&self) -> &[f32] {
        std::slice::from_ref(self)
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

    fn entries(&self) -> &[f32] {
        self.as_slice()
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

    fn entries(&self) -> &[f32] {
        self
    }
}
