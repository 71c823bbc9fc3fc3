//! Ranking metrics for binary relevance.
//!
//! Each takes the ranks of all of a query's positives: ascending, counted from 1, at least one.

use advir_data::{DocId, Task};
use serde::{Deserialize, Serialize};

use crate::model::Candidates;
use crate::order::descending;
use crate::{Error, Result, simd};

/// The metrics of one query, or their means.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Metrics {
    /// Precision at 1.
    #[serde(rename = "p@1")]
    pub p1: f64,
    /// Precision at 3.
    #[serde(rename = "p@3")]
    pub p3: f64,
    /// Precision at 5.
    #[serde(rename = "p@5")]
    pub p5: f64,
    /// Precision at 10.
    #[serde(rename = "p@10")]
    pub p10: f64,
    /// NDCG at 3.
    #[serde(rename = "ndcg@3")]
    pub ndcg3: f64,
    /// NDCG at 5.
    #[serde(rename = "ndcg@5")]
    pub ndcg5: f64,
    /// NDCG at 10.
    #[serde(rename = "ndcg@10")]
    pub ndcg10: f64,
    /// Average precision.
    pub map: f64,
    /// The reciprocal rank of the first positive.
    pub mrr: f64,
    /// Recall at 5.
    #[serde(rename = "recall@5")]
    #[cfg_attr(not(target_arch = "wasm32"), serde(default))]
    pub recall5: f64,
    /// Recall at 10.
    #[serde(rename = "recall@10")]
    #[cfg_attr(not(target_arch = "wasm32"), serde(default))]
    pub recall10: f64,
}

impl Metrics {
    /// The names of the metrics, in the order of [`Metrics::values`].
    pub const NAMES: &[&str] =
        &["p@1", "p@3", "p@5", "p@10", "ndcg@3", "ndcg@5", "ndcg@10", "map", "mrr", "recall@5", "recall@10"];

    /// Every metric, in the order of [`Metrics::NAMES`].
    pub fn values(&self) -> impl Iterator<Item = f64> + use<> {
        let Self { p1, p3, p5, p10, ndcg3, ndcg5, ndcg10, map, mrr, recall5, recall10 } = *self;
        [p1, p3, p5, p10, ndcg3, ndcg5, ndcg10, map, mrr, recall5, recall10].into_iter()
    }

    fn from_values([p1, p3, p5, p10, ndcg3, ndcg5, ndcg10, map, mrr, recall5, recall10]: [f64; 11]) -> Self {
        Self { p1, p3, p5, p10, ndcg3, ndcg5, ndcg10, map, mrr, recall5, recall10 }
    }

    /// The metric of this name. [`Evaluation::metric`](super::Evaluation::metric) takes any cut-off.
    pub fn get(&self, name: &str) -> Option<f64> {
        Self::NAMES.iter().zip(self.values()).find(|(other, _)| **other == name).map(|(_, value)| value)
    }

    pub(crate) fn from_ranks(ranks: &[usize]) -> Self {
        Self {
            p1: precision(ranks, 1),
            p3: precision(ranks, 3),
            p5: precision(ranks, 5),
            p10: precision(ranks, 10),
            ndcg3: ndcg(ranks, 3),
            ndcg5: ndcg(ranks, 5),
            ndcg10: ndcg(ranks, 10),
            map: average_precision(ranks),
            mrr: reciprocal_rank(ranks),
            recall5: recall(ranks, 5),
            recall10: recall(ranks, 10),
        }
    }

    /// The mean of each metric; 0 for an empty list.
    pub(crate) fn mean(all: &[Self]) -> Self {
        let mut sums = [0.0; _];
        for metrics in all {
            sums.iter_mut().zip(metrics.values()).for_each(|(sum, value)| *sum += value);
        }
        Self::from_values(sums.map(|sum| sum / all.len().max(1) as f64))
    }
}

type AtCutoff = fn(&[usize], usize) -> f64;

/// The function behind a name such as `ndcg@20`.
pub(super) fn by_name(name: &str) -> Result<impl Fn(&[usize]) -> f64> {
    let lower = name.trim().to_lowercase();
    let with_cutoff = lower.split_once('@').and_then(|(kind, k)| Some((kind, k.parse::<usize>().ok()?)));
    let (metric, k): (AtCutoff, usize) = match with_cutoff.unwrap_or((&lower, 0)) {
        ("p" | "precision", k @ 1..) => (precision, k),
        ("ndcg", k @ 1..) => (ndcg, k),
        ("recall", k @ 1..) => (recall, k),
        ("map", 0) => (|ranks, _| average_precision(ranks), 0),
        ("mrr", 0) => (|ranks, _| reciprocal_rank(ranks), 0),
        _ => {
            return Err(Error::Usage(format!(
                "a metric is ndcg@K, p@K or recall@K for a cut-off K of 1 or more, or map or mrr; got {name:?}"
            )));
        }
    };
    Ok(move |ranks: &[usize]| metric(ranks, k))
}

fn hits(ranks: &[usize], k: usize) -> f64 {
    ranks.partition_point(|&rank| rank <= k) as f64
}

/// `P@k = (positives in the top k) / k`, even where the list is shorter than `k`.
fn precision(ranks: &[usize], k: usize) -> f64 {
    hits(ranks, k) / k as f64
}

/// `recall@k = (positives in the top k) / (all positives)`.
fn recall(ranks: &[usize], k: usize) -> f64 {
    hits(ranks, k) / ranks.len() as f64
}

/// What a positive at this rank adds to DCG: `1 / log₂(rank + 1)`.
pub(crate) fn discount(rank: usize) -> f64 {
    1.0 / (rank as f64 + 1.0).log2()
}

/// `NDCG@k` (Järvelin and Kekäläinen, 2002): the discounts of the positives in the top k, summed, divided by the same
/// sum for the ideal ranking.
pub(crate) fn ndcg(ranks: &[usize], k: usize) -> f64 {
    let gain = ranks.iter().take_while(|&&rank| rank <= k).fold(0.0, |gain, &rank| gain + discount(rank));
    gain / (1..=k.min(ranks.len())).map(discount).sum::<f64>()
}

/// The mean, over the positives, of the precision at each one's rank.
fn average_precision(ranks: &[usize]) -> f64 {
    ranks.iter().zip(1..).map(|(&rank, found)| f64::from(found) / rank as f64).sum::<f64>() / ranks.len() as f64
}

fn reciprocal_rank(ranks: &[usize]) -> f64 {
    1.0 / ranks[0] as f64
}

/// The rank of a positive that is not among the candidates. It is beyond any cut-off, and adds nothing to MAP or MRR.
const MISSED: usize = usize::MAX;

/// The ranks of the positives, ascending. Ties count against them. Masks the positives in `scores`.
///
/// Nothing is sorted but the positives: a rank is a count of the other documents that score as high.
pub(crate) fn ranks(scores: &mut [f32], candidates: &Candidates, positives: &[DocId]) -> Vec<usize> {
    let places = positives.iter().filter_map(|&document| candidates.position(document));
    let own = descending(&places.map(|at| scores[at].max(f32::MIN)).collect::<Vec<_>>());
    candidates.mask(positives, scores);
    let found = own.into_iter().zip(1..).map(|(score, found)| found + simd::count_at_least(scores, score));
    found.chain(std::iter::repeat(MISSED)).take(positives.len()).collect()
}

/// The metric that a task is judged by.
pub fn headline_metric(task: Task) -> &'static str {
    if task == Task::Answering { "p@1" } else { "ndcg@5" }
}
