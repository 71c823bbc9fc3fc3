//! Losses that look at a query's whole list: each gives a gradient at every score, and this takes it back.

use std::ops::Range;

use advir_data::{DocId, QueryId};

use crate::model::{Batch, Candidates, Encoder, LossSums, Query, Vector, score};

pub(crate) struct List {
    pub query: QueryId,
    pub candidates: Candidates,
    /// Where the labelled documents stand among the candidates, ascending.
    pub positives: Vec<usize>,
}

/// From a list's place in its batch and its scores: the gradient at each score, and the loss to report.
pub(crate) type ListLoss<'a> = &'a (dyn Fn(usize, &[f32]) -> (Vec<f32>, f32) + Sync);

/// A batch of lists.
pub(crate) struct Lists<'a> {
    pub lists: &'a [List],
    pub loss: ListLoss<'a>,
}

impl Batch for Lists<'_> {
    fn len(&self) -> usize {
        self.lists.len()
    }

    fn perturbs(&self) -> bool {
        false
    }

    fn inputs(&self) -> (Vec<QueryId>, Vec<DocId>) {
        let documents = self.lists.iter().flat_map(|list| list.candidates.iter());
        (self.lists.iter().map(|list| list.query).collect(), documents.collect())
    }

    fn run<E: Encoder>(&self, encoder: &mut E, items: Range<usize>) -> LossSums {
        let (mut query, mut documents) = (E::Activations::default(), Vec::new());
        let mut losses = LossSums::default();
        for index in items {
            let candidates = &self.lists[index].candidates;
            encoder.query(Query::Known(self.lists[index].query), &mut query);
            documents.resize_with(documents.len().max(candidates.len()), E::Activations::default);
            let mut scores = Vec::with_capacity(candidates.len());
            for (document, encoded) in candidates.iter().zip(&mut documents) {
                encoder.document(document, encoded);
                scores.push(score::<E>([&query, encoded]));
            }
            let (gradient, loss) = (self.loss)(index, &scores);
            // A row's share of the L2 penalty follows its share of the gradient, as it does when pairs are sampled.
            let (mut upstream, mut l2_share) = (E::vector(&query).scaled(0.0), 0.0);
            for (document, &derivative) in documents.iter().zip(&gradient).filter(|(_, entry)| entry.abs() > 1e-12) {
                upstream = upstream.plus(derivative, E::vector(document));
                encoder.backward(document, &E::vector(&query).scaled(derivative), derivative.abs());
                l2_share += derivative.abs() / 2.0;
            }
            encoder.backward(&query, &upstream, l2_share);
            losses += LossSums { clean: f64::from(loss), clean_count: 1.0, ..LossSums::default() };
        }
        losses
    }
}
