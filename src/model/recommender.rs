//! What a model of users and items offers besides ranking.

use advir_data::DocId;

use super::query::{Embeddings, Query};

/// Nothing here changes the model, so that many threads can serve from one copy.
pub(crate) trait Recommender {
    /// For each item, the number of users who like it in the training labels.
    fn like_counts(&self) -> &[f32];

    /// The score of every item, as [`Ranker::score`](super::Ranker::score) gives it.
    fn score_items(&self, user: Query<'_>) -> Vec<f32>;

    /// The vectors of a factorisation.
    fn vectors(&self) -> Option<Embeddings<'_>> {
        None
    }

    /// The nearest items, with their similarities, of a model that keeps such lists.
    fn neighbours(&self, _item: DocId) -> Option<&[(DocId, f32)]> {
        None
    }
}
