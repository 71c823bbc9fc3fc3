//! Holding labels out at random: for a test part, and again for the validation part that tuning needs.

use std::sync::Arc;

use rand::SeedableRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{DocId, Labels, QueryId};

/// A way of holding out some of a part's labels.
#[derive(Debug, Clone, PartialEq)]
pub enum HoldOut {
    /// This share of the positives, at random. Each query keeps one where it can.
    Positives(f32),
    /// This share of the queries, at random.
    Queries(f32),
    /// One random positive of each query that has several.
    OneEach,
    /// These positives, which a split by time has set aside as the latest.
    These(Arc<Labels>),
}

impl Default for HoldOut {
    fn default() -> Self {
        Self::Positives(0.2)
    }
}

impl HoldOut {
    /// The labels that are kept and those that are held out. Each gets a positive if there are two or more.
    pub(crate) fn cut(&self, labels: &Labels, seed: u64) -> (Labels, Labels) {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let count = labels.positives.len();
        let mut whole_queries = Vec::new();
        let mut held = match self {
            HoldOut::Positives(share) => some_positives(labels, *share, &mut random),
            HoldOut::Queries(share) => {
                whole_queries = some_queries(labels, *share, &mut random);
                labels.pairs().filter(|pair| whole_queries.binary_search(&pair.0).is_ok()).collect()
            }
            HoldOut::OneEach => {
                let with_several = labels.queries.iter().filter(|&&query| labels.of(query).len() > 1);
                with_several.filter_map(|&query| Some((query, *labels.of(query).choose(&mut random)?))).collect()
            }
            HoldOut::These(these) => these.pairs().filter(|pair| labels.contains(pair.0, pair.1)).collect(),
        };
        if held.is_empty() || held.len() == labels.count() {
            whole_queries.clear();
            held = some_positives(labels, 0.2, &mut random);
        }
        let held = Labels::from_pairs(count, whole_queries.iter().copied(), held);
        let members = labels.queries.iter().copied().filter(|query| whole_queries.binary_search(query).is_err());
        let kept = labels.pairs().filter(|pair| !held.contains(pair.0, pair.1)).collect();
        (Labels::from_pairs(count, members, kept), held)
    }
}

/// A share of `count` things, but neither none nor all of two or more.
pub(crate) fn share_of(count: usize, share: f32) -> usize {
    if count < 2 { 0 } else { ((count as f64 * f64::from(share)).round() as usize).clamp(1, count - 1) }
}

fn some_positives(labels: &Labels, share: f32, random: &mut Xoshiro256PlusPlus) -> Vec<(QueryId, DocId)> {
    let mut pairs: Vec<_> = labels.pairs().collect();
    let wanted = share_of(pairs.len(), share);
    pairs.shuffle(random);
    let mut left: Vec<usize> = labels.positives.rows().map(<[DocId]>::len).collect();
    if left.iter().any(|&count| count > 1) {
        pairs.retain(|(query, _)| {
            left[query.index()] -= 1;
            left[query.index()] > 0
        });
    }
    pairs.truncate(wanted);
    pairs
}

/// A share of the queries that have a positive and the same share of the others, ascending.
fn some_queries(labels: &Labels, share: f32, random: &mut Xoshiro256PlusPlus) -> Vec<QueryId> {
    let (with, without): (Vec<QueryId>, Vec<_>) =
        labels.queries.iter().partition(|&&query| !labels.of(query).is_empty());
    let mut is_chosen = vec![false; labels.positives.len()];
    for mut group in [with, without] {
        group.shuffle(random);
        group[..share_of(group.len(), share)].iter().for_each(|query| is_chosen[query.index()] = true);
    }
    labels.queries.iter().copied().filter(|query| is_chosen[query.index()]).collect()
}
