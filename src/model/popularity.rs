//! The same ranking for every user: items by their number of training labels.

use std::sync::Arc;

use advir_data::{Collection, Labels, QueryId};

use super::{Candidates, Query, Ranker, Recommender};

#[derive(Clone, Default)]
pub(crate) struct Popularity(Arc<[f32]>);

impl Popularity {
    pub(crate) fn new(collection: &Collection, labels: &Labels) -> Self {
        let mut counts = vec![0.0; collection.documents()];
        labels.positives.values().iter().for_each(|item| counts[item.index()] += 1.0);
        Self(counts.into())
    }

    fn write(&self, candidates: &Candidates, scores: &mut Vec<f32>) {
        scores.clear();
        match candidates {
            Candidates::Span(span) => scores.extend_from_slice(&self.0[span.start as usize..span.end as usize]),
            Candidates::List(items) => scores.extend(items.iter().map(|item| self.0[item.index()])),
        }
    }
}

impl Ranker for Popularity {
    fn score(&mut self, _: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>) {
        self.write(candidates, scores);
    }

    fn recommender(&self) -> Option<&dyn Recommender> {
        Some(self)
    }
}

impl Recommender for Popularity {
    fn like_counts(&self) -> &[f32] {
        &self.0
    }

    fn score_items(&self, _: Query<'_>) -> Vec<f32> {
        self.0.to_vec()
    }
}

/// A recommender learns nothing about a user without a training label. Such a user gets the popular items.
#[derive(Clone, Default)]
pub(super) struct ColdStart {
    is_cold: Arc<[bool]>,
    popularity: Popularity,
}

impl ColdStart {
    pub(super) fn new(collection: &Collection, labels: &Labels) -> Self {
        let is_cold = (0..collection.queries() as u32).map(|user| labels.of(QueryId(user)).is_empty()).collect();
        Self { is_cold, popularity: Popularity::new(collection, labels) }
    }

    pub(super) fn is_cold(&self, user: QueryId) -> bool {
        self.is_cold.get(user.index()) == Some(&true)
    }

    pub(super) fn like_counts(&self) -> &[f32] {
        self.popularity.like_counts()
    }

    /// Writes the scores if the query is such a user, and says whether it is.
    pub(super) fn serves(&self, query: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>) -> bool {
        let is_cold = matches!(query, Query::Known(user) if self.is_cold(user));
        if is_cold {
            self.popularity.write(candidates, scores);
        }
        is_cold
    }
}
