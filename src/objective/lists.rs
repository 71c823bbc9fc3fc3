//! Objectives that look at a query's whole list: each gives a gradient for every score, and this takes it back.

use std::ops::Range;

use super::pairs::{Pairs, score};
use crate::baselines::{irgan, lambdas};
use crate::data::{DocId, QueryId};
use crate::model::{Encoder, Tally, Vector, Work};
use crate::ranker::{Candidates, Query};

pub(crate) struct List {
    pub query: QueryId,
    pub candidates: Candidates,
    /// Where the labelled documents stand among the candidates, ascending.
    pub positives: Vec<usize>,
    pub rule: Rule,
}

pub(crate) enum Rule {
    LambdaRank,
    /// IRGAN's generator, with the discriminator's score of each candidate.
    PolicyGradient(Vec<f32>),
}

/// A batch of lists.
pub(crate) struct Lists<'a> {
    pub lists: &'a [List],
    pub seed: u64,
}

impl Work for Lists<'_> {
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

    fn run<E: Encoder>(&self, encoder: &mut E, items: Range<usize>) -> Tally {
        let (mut query, mut documents) = (E::Code::default(), Vec::new());
        let mut tally = Tally::default();
        for index in items {
            let List { candidates, positives, rule, .. } = &self.lists[index];
            encoder.query(Query::Known(self.lists[index].query), &mut query);
            documents.resize_with(documents.len().max(candidates.len()), E::Code::default);
            let mut scores = Vec::with_capacity(candidates.len());
            for (document, code) in candidates.iter().zip(&mut documents) {
                encoder.document(document, code);
                scores.push(score::<E>([&query, code]));
            }
            let (slopes, loss) = match rule {
                Rule::LambdaRank => {
                    let lambdas = lambdas::of(&scores, positives);
                    (lambdas.slopes, lambdas.loss)
                }
                Rule::PolicyGradient(judged) => {
                    irgan::policy_gradient(&scores, judged, positives, Pairs::luck(self.seed, index))
                }
            };
            // A row's share of the L2 penalty follows its share of the gradient, as it does when pairs are sampled.
            let (mut upstream, mut shrink) = (E::vector(&query).scaled(0.0), 0.0);
            for (code, &slope) in documents.iter().zip(&slopes).filter(|(_, slope)| slope.abs() > 1e-12) {
                upstream = upstream.plus(slope, E::vector(code));
                encoder.backward(code, &E::vector(&query).scaled(slope), slope.abs());
                shrink += slope.abs() / 2.0;
            }
            encoder.backward(&query, &upstream, shrink);
            tally += Tally { clean: f64::from(loss), clean_count: 1.0, ..Tally::default() };
        }
        tally
    }
}
