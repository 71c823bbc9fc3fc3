//! One query's ranking, clean and attacked.

use serde::{Deserialize, Serialize};

use crate::data::{DocId, Inputs, QueryId, tokenise};
use crate::evaluation::{LabelSet, Metrics, ranks};
use crate::ranker::{Candidates, Query, Target, top};
use crate::{Error, Result, Session};

/// Whom to rank for.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Subject {
    /// A query of the data, with the candidates that evaluation gives it.
    Known { query: QueryId },
    /// A typed question, among all answers.
    Question { text: String },
    /// A new user who likes these items.
    Likes { items: Vec<DocId> },
}

/// What the data say of a document, for one query.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Mark {
    /// A positive that the run learns from.
    Labelled,
    /// A positive that the run does not see: a test or validation label, or one hidden by the `labels` setting.
    HeldOut,
    Unlabelled,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Placed {
    pub document: DocId,
    pub name: String,
    pub mark: Mark,
    pub score: f32,
    /// The document's place, from 1, in the other of the two rankings.
    pub other_rank: usize,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Ranking {
    pub clean: Vec<Placed>,
    /// The same as `clean` without an attack.
    pub attacked: Vec<Placed>,
    /// Clean and attacked; `None` for a subject without test labels.
    pub metrics: Option<(Metrics, Metrics)>,
    pub candidates: usize,
}

impl Session {
    /// The top `count` for a subject. The attack pushes a known query's test positives down and all else up. For a
    /// subject without test labels, the clean top `count` stand in for the positives.
    pub fn ranking(&mut self, subject: &Subject, count: usize, attack: Option<f32>) -> Result<Ranking> {
        attack.map(|epsilon| self.check_attack(epsilon)).transpose()?;
        let everything = Candidates::Span(0..self.data.collection.documents() as u32);
        let mut clean = Vec::new();
        let (words, factors);
        let (query, known, candidates) = match subject {
            Subject::Known { query } => {
                self.check_query(*query)?;
                let candidates = LabelSet::Test.score(self.learner.ranker(), &self.data, *query, &mut clean);
                (Query::Known(*query), Some(*query), candidates)
            }
            Subject::Question { text } => {
                let Inputs::Texts(texts) = &self.data.collection.inputs else {
                    return Err(Error::Usage("these data have no texts".into()));
                };
                words = tokenise(text, &texts.vocabulary);
                self.learner.ranker().score(Query::Words(&words), &everything, &mut clean);
                (Query::Words(&words), None, everything)
            }
            Subject::Likes { items } => {
                factors = self.fold_in(items)?;
                self.learner.ranker().score(Query::Factors(&factors), &everything, &mut clean);
                everything.mask(items, &mut clean);
                (Query::Factors(&factors), None, everything)
            }
        };
        let labels = known.map_or(&[][..], |query| self.data.test.of(query));
        let mut attacked = clean.clone();
        if let Some(epsilon) = attack {
            let mut leaders: Vec<_> = top(&clean, count).into_iter().map(|at| candidates.get(at)).collect();
            leaders.sort_unstable();
            let relevant = if labels.is_empty() { &leaders } else { labels };
            self.learner.ranker().attack(query, Target { candidates: &candidates, relevant, epsilon }, &mut attacked);
        }
        let place = |scores: &[f32], other: &[f32]| {
            let one = |at: usize| Placed {
                document: candidates.get(at),
                name: self.data.collection.document_name(candidates.get(at)).to_owned(),
                mark: known.map_or(Mark::Unlabelled, |query| self.mark(query, candidates.get(at))),
                score: scores[at],
                other_rank: 1 + (0..other.len()).filter(|&o| (other[o], at) > (other[at], o)).count(),
            };
            top(scores, count).into_iter().map(one).collect()
        };
        let measure = |scores: &[f32]| Metrics::from_ranks(&ranks(&mut scores.to_vec(), &candidates, labels));
        Ok(Ranking {
            metrics: (!labels.is_empty()).then(|| (measure(&clean), measure(&attacked))),
            candidates: clean.iter().filter(|&&score| score > f32::NEG_INFINITY).count(),
            clean: place(&clean, &attacked),
            attacked: place(&attacked, &clean),
        })
    }

    pub(crate) fn mark(&self, query: QueryId, document: DocId) -> Mark {
        let parts = [&self.data.train, &self.data.valid, &self.data.test];
        if self.clicks.labels.contains(query, document) {
            Mark::Labelled
        } else if parts.iter().any(|labels| labels.contains(query, document)) {
            Mark::HeldOut
        } else {
            Mark::Unlabelled
        }
    }
}
