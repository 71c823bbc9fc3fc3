//! Finding queries and items by their ids.

use std::collections::{HashMap, HashSet};
use std::sync::OnceLock;

use advir_data::{DocId, Names, QueryId, composed};

use super::Fitted;
use crate::{Error, Result};

/// The position of each id. The first search builds it, so that a list of ids takes linear time.
#[derive(Default)]
pub(super) struct IdIndex(OnceLock<HashMap<String, u32>>);

impl IdIndex {
    /// An accented letter has two spellings in Unicode, and either one finds the id.
    fn position(&self, ids: &Names, id: &str) -> Option<u32> {
        let positions = self.0.get_or_init(|| {
            let spelt = ids.iter().map(String::from).zip(0..);
            let respelt =
                ids.iter().zip(0..).filter(|(id, _)| !id.is_ascii()).map(|(id, at)| (composed(id).into_owned(), at));
            let mut positions = HashMap::with_capacity(ids.len());
            for (id, at) in spelt.chain(respelt) {
                positions.entry(id).or_insert(at);
            }
            positions
        });
        positions.get(id).or_else(|| positions.get(composed(id).as_ref())).copied()
    }
}

impl Fitted {
    /// The position of a user, a search query or a question.
    pub(crate) fn find_query(&self, id: &str) -> Result<QueryId> {
        let ids = &self.collection.query_ids;
        self.query_index.position(ids, id).map(QueryId).ok_or_else(|| unknown(ids, "query", id))
    }

    pub(super) fn find_item(&self, id: &str) -> Option<DocId> {
        self.item_index.position(&self.collection.document_ids, id).map(DocId)
    }

    /// The items that have these ids, and the ids that no item has. Each comes once, in the order given.
    pub(super) fn find_items(&self, ids: &[impl AsRef<str>]) -> (Vec<DocId>, Vec<String>) {
        let (mut items, mut unknown, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        for id in ids.iter().map(AsRef::as_ref).filter(|id| seen.insert(*id)) {
            match self.find_item(id) {
                Some(item) => items.push(item),
                None => unknown.push(id.to_owned()),
            }
        }
        (items, unknown)
    }

    pub(super) fn unknown_item(&self, id: &str) -> Error {
        unknown(&self.collection.document_ids, "item", id)
    }
}

fn unknown(ids: &Names, what: &str, id: &str) -> Error {
    let examples = ids.iter().take(3).collect::<Vec<_>>().join(", ");
    Error::Data(format!("there is no {what} with the id {id:?}; the ids begin {examples}"))
}
