//! Rankings as TREC files.

use std::fmt::Write;

use super::Session;
use crate::evaluation::LabelSet;
use crate::order::top;

impl Session {
    /// The test rankings and labels, as a TREC run file and a qrels file.
    ///
    /// TREC tools break ties in their own way. So the run's score column counts down by rank, with ties already
    /// broken against the model, and those tools give the same figures as [`Session::evaluate`].
    pub fn trec(&mut self) -> (String, String) {
        let (mut run, mut qrels, mut scores) = (String::new(), String::new(), Vec::new());
        let (data, method) = (&self.data, self.settings.method);
        for &query in data.test().queries.iter().filter(|&&query| LabelSet::Test.covers(data, query)) {
            let candidates = LabelSet::Test.score(self.model.ranker.as_mut(), data, query, &mut scores);
            let is_relevant = |at: usize| data.test().contains(query, candidates.get(at));
            let mut order = top(&scores, scores.len());
            for tied in order.chunk_by_mut(|&a, &b| scores[a] == scores[b]) {
                let (relevant, others): (Vec<usize>, Vec<usize>) = tied.iter().partition(|&&at| is_relevant(at));
                tied.copy_from_slice(&[others, relevant].concat());
            }
            let topic = trec_id(data.collection().query_ids.get(query.index()));
            for (place, &at) in order.iter().enumerate() {
                let document = trec_id(data.collection().document_ids.get(candidates.get(at).index()));
                let _ = writeln!(run, "{topic} Q0 {document} {} {} {method}", place + 1, order.len() - place);
                if is_relevant(at) {
                    let _ = writeln!(qrels, "{topic} 0 {document} 1");
                }
            }
            for missed in data.test().of(query).iter().filter(|&&positive| candidates.position(positive).is_none()) {
                let _ = writeln!(qrels, "{topic} 0 {} 1", trec_id(data.collection().document_ids.get(missed.index())));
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
