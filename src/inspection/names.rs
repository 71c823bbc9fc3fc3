//! Documents by name.

use advir_data::{DocId, QueryId};
use serde::Serialize;

use crate::Session;
use crate::order::top;

const MOST_FOUND: usize = 8;

/// A document, as the page shows it.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Titled {
    pub id: String,
    /// The title or the text; the id where there is none.
    pub name: String,
    /// Whether it is a positive that the run does not see.
    pub held_out: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Found {
    /// The items whose name has every word of the text, the most liked first.
    pub found: Vec<Titled>,
    pub chosen: Vec<Titled>,
    /// The chosen ids that the data do not have.
    pub unknown: Vec<String>,
}

impl Session {
    pub(super) fn titled(&self, query: Option<QueryId>, document: DocId) -> Titled {
        let collection = self.data.collection();
        Titled {
            id: collection.document_ids.get(document.index()).unwrap_or_default().to_owned(),
            name: collection.document_name(document).to_owned(),
            held_out: query.is_some_and(|query| self.is_held_out(query, document)),
        }
    }

    /// The same for a document of the training set, which may be a row of features that stands for an answer.
    pub(super) fn titled_in_training(&self, query: QueryId, document: DocId) -> Titled {
        let titled = self.titled(Some(query), self.training_set.source(document));
        match self.training_set.is_stuffed(document) {
            true => Titled {
                id: format!("{} stuffed {}", titled.id, document.0),
                name: format!("[stuffed] {}", titled.name),
                held_out: false,
            },
            false => titled,
        }
    }

    /// A test or validation label, or one that the `labels` setting hides.
    pub(super) fn is_held_out(&self, query: QueryId, document: DocId) -> bool {
        let parts = [self.data.train(), self.data.valid(), self.data.test()];
        parts.iter().any(|labels| labels.contains(query, document)) && !self.training_set.shows(query, document)
    }

    pub(super) fn query_id(&self, query: QueryId) -> String {
        self.data.collection().query_ids.get(query.index()).unwrap_or_default().to_owned()
    }

    pub(super) fn find_document(&self, id: &str) -> Option<DocId> {
        self.data.collection().document_ids.position(id).map(|index| DocId(index as u32))
    }

    /// The `count` documents with the most training labels, of those that are `wanted`.
    pub(super) fn most_liked(&self, count: usize, wanted: impl Fn(DocId) -> bool) -> Vec<DocId> {
        let mut likes = vec![0.0; self.data.collection().documents()];
        self.data.train().positives.values().iter().for_each(|document| likes[document.index()] += 1.0);
        let documents = top(&likes, likes.len()).into_iter().map(|at| DocId(at as u32));
        documents.filter(|&document| wanted(document)).take(count).collect()
    }

    pub(super) fn search(&self, text: &str, chosen_ids: &[String]) -> Found {
        let (text, chosen): (_, Vec<_>) =
            (text.to_lowercase(), chosen_ids.iter().filter_map(|id| self.find_document(id)).collect());
        let is_wanted = |document| {
            let name = self.data.collection().document_name(document).to_lowercase();
            !chosen.contains(&document) && text.split_whitespace().all(|word| name.contains(word))
        };
        let titled = |documents: &[DocId]| documents.iter().map(|&document| self.titled(None, document)).collect();
        Found {
            found: titled(&self.most_liked(MOST_FOUND, is_wanted)),
            chosen: titled(&chosen),
            unknown: chosen_ids.iter().filter(|id| self.find_document(id).is_none()).cloned().collect(),
        }
    }
}
