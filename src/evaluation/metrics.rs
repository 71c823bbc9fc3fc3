//! Ranking metrics for binary relevance.

use serde::{Deserialize, Serialize};

use crate::data::DocId;
use crate::ranker::{Candidates, descending};
use crate::simd;

/// The metrics of one query, or their means.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Metrics {
    #[serde(rename = "p@1")]
    pub p1: f64,
    #[serde(rename = "p@3")]
    pub p3: f64,
    #[serde(rename = "p@5")]
    pub p5: f64,
    #[serde(rename = "p@10")]
    pub p10: f64,
    #[serde(rename = "ndcg@3")]
    pub ndcg3: f64,
    #[serde(rename = "ndcg@5")]
    pub ndcg5: f64,
    #[serde(rename = "ndcg@10")]
    pub ndcg10: f64,
    pub map: f64,
    pub mrr: f64,
}

impl Metrics {
    /// The names of the metrics, in the order of [`Metrics::values`].
    pub const NAMES: &[&str] = &["p@1", "p@3", "p@5", "p@10", "ndcg@3", "ndcg@5", "ndcg@10", "map", "mrr"];

    pub fn values(&self) -> impl Iterator<Item = f64> + use<> {
        [self.p1, self.p3, self.p5, self.p10, self.ndcg3, self.ndcg5, self.ndcg10, self.map, self.mrr].into_iter()
    }

    /// The metric of this name.
    pub fn get(&self, name: &str) -> Option<f64> {
        Self::NAMES.iter().zip(self.values()).find(|(other, _)| **other == name).map(|(_, value)| value)
    }

    /// From the ranks of all of a query's positives: ascending, counted from 1, at least one.
    pub(crate) fn from_ranks(ranks: &[usize]) -> Self {
        let precisions = ranks.iter().zip(1..).map(|(&rank, found)| f64::from(found) / rank as f64);
        Self {
            p1: precision(ranks, 1),
            p3: precision(ranks, 3),
            p5: precision(ranks, 5),
            p10: precision(ranks, 10),
            ndcg3: ndcg(ranks, 3),
            ndcg5: ndcg(ranks, 5),
            ndcg10: ndcg(ranks, 10),
            map: precisions.sum::<f64>() / ranks.len() as f64,
            mrr: 1.0 / ranks[0] as f64,
        }
    }

    /// The mean of each metric; 0 for an empty list.
    pub(crate) fn mean(all: &[Self]) -> Self {
        let mean = |pick: fn(&Self) -> f64| all.iter().map(pick).fold(0.0, |a, b| a + b) / all.len().max(1) as f64;
        Self {
            p1: mean(|m| m.p1),
            p3: mean(|m| m.p3),
            p5: mean(|m| m.p5),
            p10: mean(|m| m.p10),
            ndcg3: mean(|m| m.ndcg3),
            ndcg5: mean(|m| m.ndcg5),
            ndcg10: mean(|m| m.ndcg10),
            map: mean(|m| m.map),
            mrr: mean(|m| m.mrr),
        }
    }
}

/// What a positive at this rank adds to DCG.
pub(crate) fn discount(rank: usize) -> f64 {
    1.0 / (rank as f64 + 1.0).log2()
}

/// Divides by `k` even where the list is shorter.
fn precision(ranks: &[usize], k: usize) -> f64 {
    ranks.partition_point(|&rank| rank <= k) as f64 / k as f64
}

fn ndcg(ranks: &[usize], k: usize) -> f64 {
    let gain = ranks.iter().take_while(|&&rank| rank <= k).fold(0.0, |gain, &rank| gain + discount(rank));
    gain / (1..=k.min(ranks.len())).map(discount).sum::<f64>()
}

/// The ranks of the positives, ascending. Ties count against them. Masks the positives in `scores`.
///
/// Nothing is sorted but the positives: a rank is a count of the other documents that score as high.
pub(crate) fn ranks(scores: &mut [f32], candidates: &Candidates, positives: &[DocId]) -> Vec<usize> {
    let places = positives.iter().filter_map(|&document| candidates.position(document));
    let own = descending(&places.map(|at| scores[at].max(f32::MIN)).collect::<Vec<_>>());
    candidates.mask(positives, scores);
    own.into_iter().zip(1..).map(|(score, found)| found + simd::count_at_least(scores, score)).collect()
}
