//! A query's documents as dots on the axis of scores.

use serde::Serialize;

use crate::model::Candidates;

/// The axis reaches this share of its length beyond the outermost dots.
const MARGIN: f32 = 0.03;

/// A dot is named by its position in `documents` and `scores`.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Cloud {
    /// The numbers that [`ViewRequest::Name`](super::ViewRequest::Name) takes.
    pub documents: Vec<u32>,
    /// Whether those number the training set's documents, which may be rows of features that stand for answers.
    pub in_training: bool,
    /// Minus infinity for a document that takes no part.
    pub scores: Vec<f32>,
    /// The two ends of the axis.
    pub range: (f32, f32),
    /// The dots that training knows to be positives.
    pub labelled: Vec<usize>,
    /// The positives that it does not know.
    pub held_out: Vec<usize>,
    /// The dots that have no place in the ranking: a user is not offered what they have liked already.
    pub unranked: Vec<usize>,
}

impl Cloud {
    /// The axis also has room for the `moved` scores.
    pub(super) fn new(candidates: &Candidates, scores: Vec<f32>, moved: &[f32]) -> Self {
        let finite = scores.iter().chain(moved).filter(|score| score.is_finite());
        let (low, high) = finite.fold((f32::MAX, f32::MIN), |(low, high), &score| (low.min(score), high.max(score)));
        let range = match low < high {
            true => (low - MARGIN * (high - low), high + MARGIN * (high - low)),
            false if low == high => (low - 1.0, high + 1.0),
            false => (-1.0, 1.0),
        };
        Self { documents: candidates.iter().map(|document| document.0).collect(), scores, range, ..Self::default() }
    }
}

/// The place that a dot would have with this score, from 1. Of equal scores, the earlier dot comes first.
pub(super) fn place_with(scores: &[f32], dot: usize, score: f32) -> usize {
    1 + (0..scores.len()).filter(|&rival| rival != dot && (scores[rival], dot) > (score, rival)).count()
}
