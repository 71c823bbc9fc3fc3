//! The test figures query by query, from which the page picks a typical one.

use serde::Serialize;

use crate::Session;
use crate::evaluation::{Evaluation, LabelSet, headline_metric_of};

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Spread {
    pub queries: Vec<String>,
    /// For each query, the metric that these data are judged by, and its NDCG@5.
    pub figures: Vec<(f64, f64)>,
}

impl Session {
    pub(super) fn spread(&self, evaluation: &Evaluation) -> Spread {
        let measured = self.data.test().queries.iter().filter(|&&query| LabelSet::Test.covers(&self.data, query));
        let headline = headline_metric_of(&self.data);
        Spread {
            queries: measured.map(|&query| self.query_id(query)).collect(),
            figures: evaluation
                .per_query
                .iter()
                .map(|one| (one.get(headline).unwrap_or_default(), one.ndcg5))
                .collect(),
        }
    }
}
