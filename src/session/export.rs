//! Rankings by name, and as TREC files.

use std::fmt::Write;

use serde::Serialize;

use super::Session;
use crate::data::{DocId, Inputs, QueryId, Task, tokenise};
use crate::evaluation::LabelSet;
use crate::ranker::{Candidates, Query, top};
use crate::{Error, Result};

/// One place in a ranking.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Ranked {
    /// The document's id, as the data spell it.
    pub id: String,
    /// Its title or text; its id where it has none.
    pub title: String,
    pub score: f32,
    /// Whether it is one of the query's test positives.
    pub held_out: bool,
}

impl Session {
    /// A query's best documents, among all of them. For a recommender, without the user's training labels.
    pub fn rank(&mut self, query: QueryId, count: usize) -> Vec<Ranked> {
        let (candidates, mut scores) = (Candidates::Span(self.data.collection.candidates(query)), Vec::new());
        self.learner.ranker().score(Query::Known(query), &candidates, &mut scores);
        if self.data.collection.task() == Task::Recommendation {
            candidates.mask(self.data.train.of(query), &mut scores);
        }
        self.name_best(&candidates, &scores, self.data.test.of(query), count)
    }

    /// The best answers to a new question. Words that the data do not contain are skipped.
    pub fn answer(&mut self, question: &str, count: usize) -> Result<Vec<Ranked>> {
        let Inputs::Texts(texts) = &self.data.collection.inputs else {
            return Err(Error::Usage("only a model of questions and answers can take a typed question".into()));
        };
        let words = &tokenise(question, &texts.vocabulary);
        if words.is_empty() {
            return Err(Error::Data(format!("the data contain none of the words of {question:?}")));
        }
        let (candidates, mut scores) = (Candidates::Span(0..self.data.collection.documents() as u32), Vec::new());
        self.learner.ranker().score(Query::Words(words), &candidates, &mut scores);
        Ok(self.name_best(&candidates, &scores, &[], count))
    }

    fn name_best(&self, candidates: &Candidates, scores: &[f32], held_out: &[DocId], count: usize) -> Vec<Ranked> {
        let (collection, best) = (&self.data.collection, top(scores, count));
        let name = |at: usize| {
            let document = candidates.get(at);
            Ranked {
                id: collection.document_ids.get(document.index()).unwrap_or_default().to_owned(),
                title: collection.document_name(document).to_owned(),
                score: scores[at],
                held_out: held_out.binary_search(&document).is_ok(),
            }
        };
        best.into_iter().map(name).collect()
    }

    /// The test rankings and labels, as a TREC run file and a qrels file.
    ///
    /// TREC tools break ties in their own way. So the run's score column counts down by rank, with ties already
    /// broken against the model, and those tools give the same figures as [`Session::evaluate`].
    pub fn trec(&mut self) -> (String, String) {
        let (mut run, mut qrels, mut scores) = (String::new(), String::new(), Vec::new());
        let (data, method) = (&self.data, self.settings.method);
        for &query in data.test.queries.iter().filter(|&&query| LabelSet::Test.covers(data, query)) {
            let candidates = LabelSet::Test.score(self.learner.ranker(), data, query, &mut scores);
            let is_relevant = |at: usize| data.test.contains(query, candidates.get(at));
            let mut order = top(&scores, scores.len());
            for tied in order.chunk_by_mut(|&a, &b| scores[a] == scores[b]) {
                let (relevant, others): (Vec<usize>, Vec<usize>) = tied.iter().partition(|&&at| is_relevant(at));
                tied.copy_from_slice(&[others, relevant].concat());
            }
            let topic = trec_id(data.collection.query_ids.get(query.index()));
            for (place, &at) in order.iter().enumerate() {
                let document = trec_id(data.collection.document_ids.get(candidates.get(at).index()));
                let _ = writeln!(run, "{topic} Q0 {document} {} {} {method}", place + 1, order.len() - place);
                if is_relevant(at) {
                    let _ = writeln!(qrels, "{topic} 0 {document} 1");
                }
            }
        }
        (run, qrels)
    }
}

/// TREC files are split at white space, so that is percent-encoded.
fn trec_id(id: Option<&str>) -> String {
    let encode = |c: char| if c.is_whitespace() || c == '%' { format!("%{:02X}", c as u32) } else { c.to_string() };
    id.unwrap_or_default().chars().map(encode).collect()
}
