//! The top of every query's ranking as CSV, a few queries at a time.

use advir_data::{QueryId, Task};
use advir_formats::CsvWriter;
use serde::Serialize;

use crate::Session;

const TOP: usize = 10;
/// About how many documents one piece scores.
const PIECE: usize = 100_000;

/// Some rows of the table. The first piece starts with the headings.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct TablePiece {
    pub csv: String,
    /// Where the next piece starts. The table is complete when this is `queries`.
    pub next: usize,
    pub queries: usize,
}

impl Session {
    /// The rankings of all users, or of the test queries, from position `from` among them.
    pub(super) fn table_piece(&mut self, from: usize) -> TablePiece {
        let collection = self.data.collection().clone();
        let queries = match collection.task() {
            Task::Search | Task::Answering if !self.data.test().queries.is_empty() => self.data.test().queries.clone(),
            _ => (0..collection.queries() as u32).map(QueryId).collect(),
        };
        let headings = ["query", "rank", "document", "title", "score", "held out"];
        let mut csv = if from == 0 { CsvWriter::new(headings) } else { CsvWriter::default() };
        let (mut next, mut scored) = (from, 0);
        while let Some(&query) = queries.get(next).filter(|_| scored < PIECE) {
            for (ranked, place) in self.rank(query, TOP).iter().zip(1u32..) {
                let (name, id, title) = (collection.query_name(query), ranked.id.as_str(), ranked.title.as_str());
                let held_out = u32::from(ranked.held_out);
                csv.row([name.into(), place.into(), id.into(), title.into(), ranked.score.into(), held_out.into()]);
            }
            scored += collection.candidates(query).len();
            next += 1;
        }
        TablePiece { csv: csv.finish(), next, queries: queries.len() }
    }
}
