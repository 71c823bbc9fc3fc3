//! Queries and documents, and what a model sees of them.

use std::ops::Range;

use ndarray::Array2;
use serde::{Deserialize, Serialize};

use crate::ragged::{Names, Ragged};

/// The position of a query (a user, a search or a question) in its [`Collection`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct QueryId(pub u32);

/// The position of a document (an item, a LETOR row or an answer) in its [`Collection`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct DocId(pub u32);

impl QueryId {
    /// The position, for indexing.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl DocId {
    /// The position, for indexing.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The paper's three tasks. Each has its own model.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Task {
    /// Items for users.
    Recommendation,
    /// Documents for queries, from a row of features for each pair.
    Search,
    /// Answers for questions, from their texts.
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
    /// The words of all texts.
    pub vocabulary: Names,
    /// The words of each question.
    pub questions: Ragged<u32>,
    /// The words of each answer.
    pub answers: Ragged<u32>,
    /// For each question, the wrong answers that the corpus supplies; an empty row where it has none.
    pub hard_negatives: Ragged<DocId>,
}

/// What a model sees of a query and a document.
#[derive(Debug, Clone, PartialEq)]
pub enum Inputs {
    /// Only who and what: one-hot users and items.
    Ids,
    /// A row of numbers for each pair.
    Features(Features),
    /// The words of both.
    Texts(Texts),
}

/// Queries and documents, without labels.
#[derive(Debug, Clone, PartialEq)]
pub struct Collection {
    /// What a model sees.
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
    /// A collection of these inputs, with numbers for ids.
    #[doc(hidden)]
    pub fn numbered(inputs: Inputs, queries: usize, documents: usize) -> Self {
        let numbers = |count: usize| (0..count).map(|number| number.to_string()).collect();
        let (query_titles, document_titles) = Default::default();
        Self { inputs, query_ids: numbers(queries), document_ids: numbers(documents), query_titles, document_titles }
    }

    /// The task that the inputs stand for.
    pub fn task(&self) -> Task {
        match self.inputs {
            Inputs::Ids => Task::Recommendation,
            Inputs::Features(_) => Task::Search,
            Inputs::Texts(_) => Task::Answering,
        }
    }

    /// The number of queries.
    pub fn queries(&self) -> usize {
        self.query_ids.len()
    }

    /// The number of documents.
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

    #[doc(hidden)]
    pub fn features(&self) -> Option<&Features> {
        if let Inputs::Features(features) = &self.inputs { Some(features) } else { None }
    }

    /// The features of these documents, row after row; empty where documents have none.
    #[doc(hidden)]
    pub fn feature_rows(&self, rows: Range<u32>) -> &[f32] {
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
