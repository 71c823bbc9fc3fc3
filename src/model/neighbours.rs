//! An item-to-item model: an item's score is the sum of its similarities to the items that the user likes.

use std::sync::Arc;

use advir_data::{Collection, DocId, Labels, QueryId, Ragged};

use super::popularity::ColdStart;
use super::{Candidates, Query, Ranker, Recommender};
use crate::Result;
use crate::checkpoint::Checkpoint;

#[derive(Clone)]
pub(crate) struct Neighbours {
    likes: Arc<Labels>,
    cold_start: ColdStart,
    items: usize,
    /// For each item so far, its nearest items with their similarities.
    pub nearest: Ragged<(DocId, f32)>,
}

impl Neighbours {
    pub(crate) fn new(collection: &Collection, likes: &Labels, saved: Option<&Checkpoint>) -> Result<Self> {
        let (cold_start, items) = (ColdStart::new(collection, likes), collection.documents());
        let nearest = saved.map(|saved| restore(saved, items)).transpose()?.unwrap_or_default();
        Ok(Self { likes: Arc::new(likes.clone()), cold_start, items, nearest })
    }

    fn nearest_to(&self, item: DocId) -> &[(DocId, f32)] {
        if item.index() < self.nearest.len() { self.nearest.row(item.index()) } else { &[] }
    }
}

fn restore(checkpoint: &Checkpoint, items: usize) -> Result<Ragged<(DocId, f32)>> {
    let (counts, ids) = (checkpoint.rows::<u32, 1>("neighbour_counts")?, checkpoint.rows::<u32, 1>("neighbours")?);
    let similarities = checkpoint.finite("similarities", &[ids.len()])?;
    let total: u64 = counts.iter().map(|&[count]| u64::from(count)).sum();
    if total != ids.len() as u64 || counts.len() > items || ids.iter().any(|&[item]| item as usize >= items) {
        return Err(Checkpoint::damaged("its neighbours do not fit its items"));
    }
    let (mut entries, mut nearest) = (ids.iter().map(|&[item]| DocId(item)).zip(similarities), Ragged::default());
    counts.iter().for_each(|&[count]| nearest.push(entries.by_ref().take(count as usize)));
    Ok(nearest)
}

impl Recommender for Neighbours {
    fn like_counts(&self) -> &[f32] {
        self.cold_start.like_counts()
    }

    fn score_items(&self, user: Query<'_>) -> Vec<f32> {
        let likes = match user {
            Query::Known(user) if self.cold_start.is_cold(user) => return self.like_counts().to_vec(),
            Query::Known(user) => self.likes.of(user),
            Query::NewUser { likes, .. } => likes,
            Query::Text(_) => &[],
        };
        let mut sums = vec![0.0; self.items];
        for &(item, similarity) in likes.iter().flat_map(|&liked| self.nearest_to(liked)) {
            sums[item.index()] += similarity;
        }
        sums
    }

    fn neighbours(&self, item: DocId) -> Option<&[(DocId, f32)]> {
        Some(self.nearest_to(item))
    }
}

impl Ranker for Neighbours {
    fn score(&mut self, query: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>) {
        *scores = self.score_items(query);
        if candidates.len() != self.items {
            *scores = candidates.iter().map(|item| scores[item.index()]).collect();
        }
    }

    fn save(&self, checkpoint: &mut Checkpoint) {
        let counts: Vec<u32> = self.nearest.rows().map(|row| row.len() as u32).collect();
        let (ids, similarities): (Vec<u32>, Vec<f32>) =
            self.nearest.values().iter().map(|entry| (entry.0.0, entry.1)).unzip();
        checkpoint.put("neighbour_counts", &[counts.len(), 1], &counts);
        checkpoint.put("neighbours", &[ids.len(), 1], &ids);
        checkpoint.put("similarities", &[ids.len()], &similarities);
    }

    fn recommender(&self) -> Option<&dyn Recommender> {
        Some(self)
    }

    fn is_cold(&self, user: QueryId) -> bool {
        self.cold_start.is_cold(user)
    }
}
