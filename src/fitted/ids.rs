//! Finding an id, and naming those that are not found.

use std::collections::HashMap;
use std::sync::OnceLock;

use advir_data::{Names, composed};

use crate::Error;

/// The position of each id. The first search builds it, so that a list of ids takes linear time.
#[derive(Default)]
pub(super) struct IdIndex(OnceLock<HashMap<String, u32>>);

impl IdIndex {
    /// An accented letter has two spellings in Unicode, and either one finds the id.
    pub(super) fn position(&self, ids: &Names, id: &str) -> Option<u32> {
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

pub(super) fn unknown(ids: &Names, what: &str, id: &str) -> Error {
    let examples = ids.iter().take(3).collect::<Vec<_>>().join(", ");
    Error::Data(format!("there is no {what} with the id {id:?}; the ids begin {examples}"))
}

/// The first few names, quoted; `None` if there are none.
pub(super) fn listed(names: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
    let mut names = names.into_iter();
    let first: Vec<_> = names.by_ref().take(5).map(|name| format!("{:?}", name.as_ref())).collect();
    let rest = Some(names.count()).filter(|&more| more > 0).map(|more| format!(" and {more} more"));
    (!first.is_empty()).then(|| first.join(", ") + &rest.unwrap_or_default())
}
