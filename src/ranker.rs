//! What evaluation, sampling and the views need of a model: scores for a query's documents.

use std::ops::Range;

use crate::data::{DocId, QueryId};

/// A query of the collection, or a new one.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Query<'a> {
    Known(QueryId),
    /// A typed question, as positions in the collection's vocabulary.
    Words(&'a [u32]),
    /// A new user's vector.
    Factors(&'a [f32]),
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

pub(crate) trait Ranker {
    /// Does one short piece of the work that scoring needs after the weights changed. True when none is left.
    /// Calling it is optional: `score` does what remains.
    fn prepare(&mut self) -> bool {
        true
    }

    /// Replaces `scores` by one score for each candidate.
    fn score(&mut self, query: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>);

    /// Turns clean `scores` into attacked ones: each document's input moves by `epsilon` along its score's gradient,
    /// down for those in `relevant` (ascending) and up for the rest. Masked documents stay masked.
    /// Does nothing for a model that has no gradient.
    fn attack(&mut self, _query: Query<'_>, _target: Target<'_>, _scores: &mut [f32]) {}
}

/// What an attack moves, and how far.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    pub candidates: &'a Candidates,
    pub relevant: &'a [DocId],
    pub epsilon: f32,
}

/// The positions of the `count` highest scores, best first and ties by position, without sorting the rest. Masked ones
/// are left out. Everything that orders by a number calls this, since each further sort adds kilobytes to the wasm file.
pub(crate) fn top(scores: &[f32], count: usize) -> Vec<usize> {
    // As whole numbers, these keys ascend where the scores descend.
    let key = |(score, at): (&f32, u64)| {
        let bits = score.to_bits();
        u64::from(if score.is_sign_negative() { bits } else { bits ^ 0x7fff_ffff }) << 32 | at
    };
    let mut keys: Vec<u64> = scores.iter().zip(0..).filter(|(score, _)| **score > f32::NEG_INFINITY).map(key).collect();
    if count < keys.len() {
        keys.select_nth_unstable(count);
        keys.truncate(count);
    }
    keys.sort_unstable();
    keys.into_iter().map(|key| key as u32 as usize).collect()
}

/// The values from the highest to the lowest.
pub(crate) fn descending(values: &[f32]) -> Vec<f32> {
    top(values, values.len()).into_iter().map(|at| values[at]).collect()
}

#[cfg(test)]
mod tests {
    use crate::testing::everywhere;

    #[everywhere]
    fn top_orders_across_signs_breaks_ties_by_position_and_skips_masked_scores() {
        let scores = [-2.0, 0.5, f32::NEG_INFINITY, 3.0, -0.25, 0.5, 0.0, f32::NAN, f32::MIN];
        assert_eq!(super::top(&scores, 99), [3, 1, 5, 6, 4, 0, 8]);
        assert_eq!(super::top(&scores, 2), [3, 1]);
    }
}
