//! What a model is asked to score, and the vectors that it may show.

use std::ops::Range;

use advir_data::{DocId, QueryId};
use ndarray::{ArrayView1, ArrayView2};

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
