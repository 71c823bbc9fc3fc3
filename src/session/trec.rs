//! Rankings as TREC files.

use std::io::{self, Write};

use advir_data::{DocId, QueryId};

use super::Session;
use crate::evaluation::LabelSet;
use crate::order::top;

impl Session {
    /// Writes the best `depth` documents of each test query as a TREC run file, one query at a time.
    ///
    /// TREC tools break ties in their own way. So the score column counts down by rank, with ties already broken
    /// against the model, and those tools give the figures of [`Session::evaluate`] for any cut-off up to `depth`.
    pub fn write_trec_run(&mut self, mut out: impl Write, depth: usize) -> io::Result<()> {
        let (queries, mut scores, mut lines) = (self.trec_queries(), Vec::new(), Vec::new());
        let (data, method) = (&self.data, self.settings.method);
        let documents: Vec<String> = data.collection().document_ids.iter().map(trec_id).collect();
        for query in queries {
            let candidates = LabelSet::Test.score(&mut self.model.ranker, data, query, &mut scores);
            // A positive that loses a tie at the cut leaves its place to a document from below.
            let mut order = top(&scores, depth.saturating_add(data.test().of(query).len()));
            for tied in order.chunk_by_mut(|&a, &b| scores[a] == scores[b]) {
                tied.sort_by_key(|&at| data.test().contains(query, candidates.get(at)));
            }
            order.truncate(depth);
            let topic = trec_id(data.collection().query_ids.at(query.index()));
            lines.clear();
            for (place, &at) in order.iter().enumerate() {
                let document = &documents[candidates.get(at).index()];
                writeln!(lines, "{topic} Q0 {document} {} {} {method}", place + 1, order.len() - place)?;
            }
            out.write_all(&lines)?;
        }
        out.flush()
    }

    /// At most how many lines the run file has at this depth.
    pub fn trec_run_lines(&self, depth: usize) -> u64 {
        let lines = |query| LabelSet::Test.candidates(&self.data, query).len().min(depth) as u64;
        self.trec_queries().into_iter().map(lines).sum()
    }

    /// The test labels as a TREC qrels file.
    pub fn trec_qrels(&self) -> String {
        let collection = self.data.collection();
        let line = |(query, document): (QueryId, DocId)| {
            let (topic, document) =
                (collection.query_ids.at(query.index()), collection.document_ids.at(document.index()));
            format!("{} 0 {} 1\n", trec_id(topic), trec_id(document))
        };
        self.data.test().pairs().map(line).collect()
    }

    fn trec_queries(&self) -> Vec<QueryId> {
        self.data.test().queries.iter().copied().filter(|&query| LabelSet::Test.covers(&self.data, query)).collect()
    }
}

/// TREC files are split at white space, so that is percent-encoded.
fn trec_id(id: &str) -> String {
    let encode = |c: char| if c.is_whitespace() || c == '%' { format!("%{:02X}", c as u32) } else { c.to_string() };
    id.chars().map(encode).collect()
}
