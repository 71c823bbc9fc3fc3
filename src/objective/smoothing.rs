//! Virtual adversarial training on documents with or without a label.

use std::ops::Range;

use super::pairs::{Objective, Pairs, score};
use super::{divergence, measuring_mask};
use crate::data::{DocId, QueryId};
use crate::model::{Encoder, Tally, Work};
use crate::ranker::Query;

/// A batch of `J_KL` terms.
pub(crate) struct Smoothing<'a> {
    pub objective: Objective,
    pub documents: &'a [(QueryId, DocId)],
    /// What each term is multiplied by, besides α.
    pub weight: f32,
    pub seed: u64,
}

impl Work for Smoothing<'_> {
    fn len(&self) -> usize {
        self.documents.len()
    }

    fn perturbs(&self) -> bool {
        true
    }

    fn inputs(&self) -> (Vec<QueryId>, Vec<DocId>) {
        self.documents.iter().copied().unzip()
    }

    fn run<E: Encoder>(&self, encoder: &mut E, items: Range<usize>) -> Tally {
        let (mut query, mut document, mut moved) = Default::default();
        let (mut tally, mask) = (Tally::default(), measuring_mask(self.len()));
        for index in items {
            encoder.query(Query::Known(self.documents[index].0), &mut query);
            encoder.document(self.documents[index].1, &mut document);
            let (luck, weight) = (Pairs::luck(self.seed, index), self.objective.alpha * self.weight);
            let perturbed = self.objective.smooth(encoder, [&query, &document], luck, weight, &mut moved);
            if index & mask == 0 {
                // An example of the other methods has two documents.
                tally.perturbed += f64::from(divergence(score::<E>([&query, &document]), perturbed));
                tally.perturbed_count += 0.5;
            }
        }
        tally
    }
}
