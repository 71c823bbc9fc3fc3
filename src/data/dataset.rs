//! A collection of queries and documents, and its labels cut into training, validation and test parts.

use std::ops::Range;
use std::sync::Arc;

use ndarray::Array2;
use serde::{Deserialize, Serialize};

use super::{HoldOut, Names, Ragged};

/// The position of a query (a user, a search or a question) in its [`Collection`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct QueryId(pub u32);

/// The position of a document (an item, a LETOR row or an answer) in its [`Collection`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct DocId(pub u32);

impl QueryId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl DocId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The paper's three tasks. Each has its own model.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Task {
    Recommendation,
    Search,
    Answering,
}

/// One feature vector for each pair of query and document.
#[derive(Debug, Clone, PartialEq)]
pub struct Features {
    /// One finite row for each document, in standard layout. A query's rows are adjacent.
    pub values: Array2<f32>,
    /// Query `q` owns the rows `starts[q]..starts[q + 1]`.
    pub starts: Vec<u32>,
    /// One name for each column.
    pub names: Names,
}

/// Questions and answers as positions in one vocabulary. A text may be empty.
#[derive(Debug, Clone, PartialEq)]
pub struct Texts {
    pub vocabulary: Names,
    pub questions: Ragged<u32>,
    pub answers: Ragged<u32>,
    /// For each question, the wrong answers that the corpus supplies; an empty row where it has none.
    pub hard_negatives: Ragged<DocId>,
}

/// What a model sees of a query and a document.
#[derive(Debug, Clone, PartialEq)]
pub enum Inputs {
    /// Only who and what: one-hot users and items.
    Ids,
    Features(Features),
    Texts(Texts),
}

/// Queries and documents, without labels.
#[derive(Debug, Clone, PartialEq)]
pub struct Collection {
    pub inputs: Inputs,
    /// Each query's id, as the file spells it. Unique.
    pub query_ids: Names,
    /// Each document's id, as the file spells it. Unique among one query's candidates.
    pub document_ids: Names,
    /// The text of each question; empty where queries have only ids.
    pub query_titles: Names,
    /// The title of each item or the text of each answer; empty where documents have only ids.
    pub document_titles: Names,
}

impl Collection {
    pub fn task(&self) -> Task {
        match self.inputs {
            Inputs::Ids => Task::Recommendation,
            Inputs::Features(_) => Task::Search,
            Inputs::Texts(_) => Task::Answering,
        }
    }

    pub fn queries(&self) -> usize {
        self.query_ids.len()
    }

    pub fn documents(&self) -> usize {
        self.document_ids.len()
    }

    /// The documents that can be ranked for a query.
    pub fn candidates(&self, query: QueryId) -> Range<u32> {
        match &self.inputs {
            Inputs::Features(features) => features.starts[query.index()]..features.starts[query.index() + 1],
            Inputs::Ids | Inputs::Texts(_) => 0..self.documents() as u32,
        }
    }

    pub(crate) fn features(&self) -> Option<&Features> {
        if let Inputs::Features(features) = &self.inputs { Some(features) } else { None }
    }

    /// The features of these documents, row after row; empty where documents have none.
    pub(crate) fn feature_rows(&self, rows: Range<u32>) -> &[f32] {
        let Some(Features { values, .. }) = self.features() else { return &[] };
        let flat = values.as_slice().expect("features are in standard layout");
        &flat[rows.start as usize * values.ncols()..rows.end as usize * values.ncols()]
    }

    /// A query's title, or its id where it has none.
    pub fn query_name(&self, query: QueryId) -> &str {
        title_or_id(&self.query_titles, &self.query_ids, query.index())
    }

    /// A document's title, or its id where it has none.
    pub fn document_name(&self, document: DocId) -> &str {
        title_or_id(&self.document_titles, &self.document_ids, document.index())
    }
}

fn title_or_id<'a>(titles: &'a Names, ids: &'a Names, index: usize) -> &'a str {
    titles.get(index).filter(|title| !title.is_empty()).or(ids.get(index)).unwrap_or_default()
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
    pub(crate) fn from_pairs(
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

    pub fn contains(&self, query: QueryId, document: DocId) -> bool {
        self.of(query).binary_search(&document).is_ok()
    }

    /// The number of positives.
    pub fn count(&self) -> usize {
        self.positives.values().len()
    }
}

/// A collection with its labels split. No positive is in two parts. Cloning shares the collection.
#[derive(Debug, Clone, PartialEq)]
pub struct Dataset {
    /// The name of a built-in data set, or `None` for a user's files.
    pub name: Option<String>,
    pub collection: Arc<Collection>,
    pub train: Labels,
    /// May be empty: tuning then cuts its validation labels from `train`.
    pub valid: Labels,
    pub test: Labels,
    /// How `test` was held out, so that [`Dataset::for_tuning`] can cut validation labels the same way.
    pub hold_out: HoldOut,
    /// What the reader assumed or changed, in words for the user.
    pub notes: Vec<String>,
}

impl Dataset {
    /// A data set of these inputs, with numbers for ids and no labels.
    pub(crate) fn unlabelled(inputs: Inputs, queries: usize, documents: usize) -> Dataset {
        let numbered = |count: usize| (0..count).map(|number| number.to_string()).collect();
        let (query_titles, document_titles, train, valid, test, hold_out, notes) = Default::default();
        let (query_ids, document_ids) = (numbered(queries), numbered(documents));
        let collection = Arc::new(Collection { inputs, query_ids, document_ids, query_titles, document_titles });
        Dataset { name: None, collection, train, valid, test, hold_out, notes }
    }
}
