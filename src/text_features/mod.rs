//! Search features from texts: an inverted index, BM25's candidates, and a row of named features for each pair of a
//! question and an answer. `docs/search.md` lists the features.

mod index;
mod matcher;
mod rows;
mod table;
mod terms;

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use advir_data::{Collection, Dataset, DocId, QueryId};
pub(crate) use index::Index;
pub(crate) use matcher::{Matcher, WIDTH, feature_descriptions};
pub(crate) use rows::rows_of_one_query;
pub(crate) use table::{MOST_STUFFED_WORDS, Recipe, Table};

use crate::Result;
use crate::order::top;

/// A model's weights mean something only for the features that they were trained on. A saved run records this number.
pub(crate) const VERSION: u32 = 2;

/// How many candidates a query of the search protocol has, as in the paper.
pub(crate) const SEARCH_DEPTH: usize = 1000;

/// The most numbers that the kept shortlists may hold together.
const MOST_KEPT: usize = 30_000_000;

/// A collection's index, and the features that were already worked out. All runs on one data set share it.
pub(crate) struct TextFeatures {
    pub index: Arc<Index>,
    /// For each query, its candidates under the search protocol.
    retrieved: Vec<OnceLock<Vec<DocId>>>,
    kept: Mutex<Kept>,
    tables: Mutex<Vec<Arc<Table>>>,
}

#[derive(Default)]
struct Kept {
    by_query: Vec<Vec<Arc<Shortlist>>>,
    numbers: usize,
}

/// The documents that BM25 likes best among some that are to be ranked, with their features.
pub(crate) struct Shortlist {
    documents: Vec<DocId>,
    /// BM25 of each of the documents, from 0 to 1.
    pub bm25: Vec<f32>,
    /// For each row, its document's position among the documents.
    pub positions: Vec<usize>,
    pub rows: Arc<Collection>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl TextFeatures {
    pub(crate) fn new(index: Arc<Index>) -> Arc<Self> {
        let retrieved = vec![OnceLock::new(); index.collection.queries()];
        Arc::new(Self { index, retrieved, kept: Mutex::default(), tables: Mutex::default() })
    }

    /// The features of a data set of texts. The first call builds the index.
    pub(crate) fn of(data: &Dataset) -> Arc<Self> {
        Arc::clone(data.cached_for_collection(|collection| Self::new(Arc::new(Index::new(collection, None)))))
    }

    /// The [`SEARCH_DEPTH`] best documents of the whole collection by BM25, ascending.
    pub(crate) fn retrieved(&self, query: QueryId) -> &[DocId] {
        self.retrieved[query.index()].get_or_init(|| {
            let best = top(&self.index.matcher_of(query).bm25(), SEARCH_DEPTH);
            let mut documents: Vec<DocId> = best.into_iter().map(|at| DocId(at as u32)).collect();
            documents.sort_unstable();
            documents
        })
    }

    /// [`Shortlist::new`] for a query of the collection. Each evaluation asks for the same ones again, so they are kept.
    pub(crate) fn shortlist(&self, query: QueryId, documents: Vec<DocId>, depth: usize) -> Arc<Shortlist> {
        let suits =
            |kept: &&Arc<Shortlist>| kept.positions.len() == depth.min(documents.len()) && kept.documents == documents;
        if let Some(kept) = lock(&self.kept).by_query.get(query.index()).and_then(|kept| kept.iter().find(suits)) {
            return kept.clone();
        }
        let shortlist = Arc::new(Shortlist::new(&mut self.index.matcher_of(query), documents, depth));
        let (mut kept, numbers) = (lock(&self.kept), 2 * shortlist.bm25.len() + WIDTH * shortlist.positions.len());
        if kept.numbers + numbers <= MOST_KEPT {
            kept.by_query.resize_with(self.retrieved.len(), Vec::new);
            kept.by_query[query.index()].push(shortlist.clone());
            kept.numbers += numbers;
        }
        shortlist
    }

    /// The rows to train on. The last two tables are kept, since an experiment alternates between two recipes.
    pub(crate) fn table(&self, recipe: Recipe) -> Result<Arc<Table>> {
        let mut tables = lock(&self.tables);
        if let Some(table) = tables.iter().find(|table| table.recipe == recipe) {
            return Ok(table.clone());
        }
        if tables.len() == 2 {
            tables.remove(0);
        }
        let table = Arc::new(Table::new(&self.index, recipe)?);
        tables.push(table.clone());
        Ok(table)
    }
}

impl Shortlist {
    /// Describes the `depth` best of these documents.
    pub(crate) fn new(matcher: &mut Matcher<'_>, documents: Vec<DocId>, depth: usize) -> Self {
        let all = matcher.bm25();
        let bm25: Vec<f32> = documents.iter().map(|document| all[document.index()]).collect();
        let (positions, mut values) = (top(&bm25, depth), Vec::with_capacity(depth.min(bm25.len()) * WIDTH));
        positions.iter().for_each(|&at| values.extend(matcher.describe_document(documents[at])));
        Self { rows: rows_of_one_query(values), documents, bm25, positions }
    }
}

#[cfg(test)]
mod tests;
