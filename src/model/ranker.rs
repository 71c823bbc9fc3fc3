//! What every model offers, with or without a gradient: scores for a query's documents.

use std::any::Any;
use std::ops::Range;
use std::sync::Arc;

use ndarray::{ArrayView1, ArrayView2};

use super::Reranker;
use crate::checkpoint::Checkpoint;
use crate::data::{Collection, DocId, Names, QueryId};

/// A query of the model's collection, or a new one.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Query<'a> {
    Known(QueryId),
    /// A typed question.
    Text(&'a str),
    /// A new user: the items that they like, and their vector if the model has vectors.
    NewUser {
        likes: &'a [DocId],
        factors: &'a [f32],
    },
}

/// The documents to score. A list must be ascending for [`Candidates::position`] and [`Candidates::mask`].
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Candidates {
    Span(Range<u32>),
    List(Vec<DocId>),
}

impl Candidates {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Span(span) => span.len(),
            Self::List(list) => list.len(),
        }
    }

    #[inline]
    pub(crate) fn get(&self, position: usize) -> DocId {
        match self {
            Self::Span(span) => DocId(span.start + position as u32),
            Self::List(list) => list[position],
        }
    }

    #[inline]
    pub(crate) fn position(&self, document: DocId) -> Option<usize> {
        match self {
            Self::Span(span) => span.contains(&document.0).then(|| (document.0 - span.start) as usize),
            Self::List(list) => list.binary_search(&document).ok(),
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = DocId> {
        (0..self.len()).map(|position| self.get(position))
    }

    /// Gives these documents the score minus infinity.
    pub(crate) fn mask(&self, documents: &[DocId], scores: &mut [f32]) {
        for position in documents.iter().filter_map(|&document| self.position(document)) {
            scores[position] = f32::NEG_INFINITY;
        }
    }
}

/// The vectors that a model has learned, one row for each query or document of its collection.
pub(crate) struct Embeddings<'a> {
    /// Only a recommender keeps a vector for each query.
    pub queries: Option<ArrayView2<'a, f32>>,
    pub documents: ArrayView2<'a, f32>,
    pub document_bias: Option<ArrayView1<'a, f32>>,
}

/// A model, attached to the collection of queries and documents that it scores.
pub(crate) trait Ranker: Any + Send {
    /// Does one short piece of the work that scoring needs after the weights changed. True when none is left.
    /// Calling it is optional: `score` does what remains.
    fn prepare(&mut self) -> bool {
        true
    }

    /// Replaces `scores` by one score for each candidate.
    fn score(&mut self, query: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>);

    /// Says that this document will soon be scored, so that its weights can be fetched from memory meanwhile.
    fn expect(&self, _document: DocId) {}

    /// A copy that scores another collection: other rows of the same features, or other texts. A recommender knows
    /// only its own users and items, and is given its own collection again.
    fn for_collection(&self, collection: &Arc<Collection>) -> Box<dyn Ranker>;

    /// Writes what the model has learned.
    fn save(&self, _checkpoint: &mut Checkpoint) {}

    fn embeddings(&mut self) -> Option<Embeddings<'_>> {
        None
    }

    /// Whether a recommender knows no like of this user, and so ranks by popularity.
    fn is_cold(&self, _user: QueryId) -> bool {
        false
    }

    /// The words that a text model knows.
    fn vocabulary(&self) -> Option<&Names> {
        None
    }

    /// Whether this word of a question can affect a score.
    fn knows(&self, word: &str) -> bool {
        self.vocabulary().is_some_and(|known| known.position(word).is_some())
    }

    /// What the user should know about this model.
    fn note(&self) -> Option<String> {
        None
    }
}

impl dyn Ranker {
    pub(crate) fn reranker(&self) -> Option<&Reranker> {
        (self as &dyn Any).downcast_ref()
    }

    /// The part that learns, and that scores the documents of the training set: a [`Reranker`]'s second stage, and
    /// otherwise the model itself.
    pub(crate) fn trained(&mut self) -> &mut dyn Ranker {
        if self.reranker().is_none() {
            return self;
        }
        (self as &mut dyn Any).downcast_mut::<Reranker>().expect("it is one").inner.as_mut()
    }

    /// The part that learns, if it is a `T`.
    pub(crate) fn downcast<T: Ranker>(&mut self) -> Option<&mut T> {
        (self.trained() as &mut dyn Any).downcast_mut()
    }

    pub(crate) fn downcast_ref<T: Ranker>(&self) -> Option<&T> {
        (self.reranker().map_or(self, |reranker| reranker.inner.as_ref()) as &dyn Any).downcast_ref()
    }
}
