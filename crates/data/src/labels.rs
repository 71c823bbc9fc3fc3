//! The positives of one part of a split.

use serde::{Deserialize, Serialize};

use crate::collection::{DocId, QueryId};
use crate::ragged::Ragged;

/// The part of a split that a file holds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Part {
    /// Training data, or all the data where no test file is given. Files of titles and of answers go here too.
    #[default]
    Train,
    /// Validation data, to choose settings on.
    Valid,
    /// Test data, to measure on.
    Test,
}

impl Part {
    #[doc(hidden)]
    pub const ALL: [Part; 3] = [Part::Train, Part::Valid, Part::Test];

    /// The part that a name such as `vali.txt`, `testset.txt` or `u1.test` suggests.
    pub fn suggested_by(path: &str) -> Option<Part> {
        let name = path.rsplit(['/', '\\']).next().unwrap_or(path).to_ascii_lowercase();
        name.rsplit(|character: char| !character.is_ascii_alphabetic()).find_map(|word| {
            match word.strip_suffix("set").unwrap_or(word) {
                "train" | "training" | "base" => Some(Part::Train),
                "val" | "vali" | "valid" | "validation" | "dev" => Some(Part::Valid),
                "test" | "testing" => Some(Part::Test),
                _ => None,
            }
        })
    }

    #[doc(hidden)]
    pub fn word(self) -> &'static str {
        ["train", "valid", "test"][self as usize]
    }
}

/// One part of a split.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Labels {
    /// The queries that belong to this part, ascending, with a positive or without.
    pub queries: Vec<QueryId>,
    /// One ascending row without repeats for each query of the collection, or no rows if the part is empty.
    pub positives: Ragged<DocId>,
}

impl Labels {
    /// Builds a part from its positives, in any order. It holds their queries and those in `members`.
    #[doc(hidden)]
    pub fn from_pairs(
        query_count: usize,
        members: impl IntoIterator<Item = QueryId>,
        mut pairs: Vec<(QueryId, DocId)>,
    ) -> Self {
        pairs.sort_unstable();
        pairs.dedup();
        let mut is_member = vec![false; query_count];
        members.into_iter().chain(pairs.iter().map(|pair| pair.0)).for_each(|query| is_member[query.index()] = true);
        let all = || (0..query_count as u32).map(QueryId);
        let queries: Vec<_> = all().filter(|query| is_member[query.index()]).collect();
        if queries.is_empty() {
            return Self::default();
        }
        let mut rest = pairs.into_iter().peekable();
        let mut positives = Ragged::default();
        for query in all() {
            positives.push(std::iter::from_fn(|| rest.next_if(|pair| pair.0 == query).map(|pair| pair.1)));
        }
        Self { queries, positives }
    }

    /// Every positive with its query, ascending.
    pub fn pairs(&self) -> impl Iterator<Item = (QueryId, DocId)> {
        self.queries.iter().flat_map(|&query| self.of(query).iter().map(move |&document| (query, document)))
    }

    /// A query's positives in this part, ascending.
    pub fn of(&self, query: QueryId) -> &[DocId] {
        if self.positives.is_empty() { &[] } else { self.positives.row(query.index()) }
    }

    /// Whether the pair is a positive of this part.
    pub fn contains(&self, query: QueryId, document: DocId) -> bool {
        self.of(query).binary_search(&document).is_ok()
    }

    /// The number of positives.
    pub fn count(&self) -> usize {
        self.positives.values().len()
    }
}
