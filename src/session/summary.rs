//! Telling whether some data are those that a saved run was trained on.

use advir_data::{Dataset, Inputs, Task};
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::random::scramble;

/// What a run was trained on.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct DataSummary {
    pub name: Option<String>,
    pub task: Task,
    queries: usize,
    documents: usize,
    features: usize,
    positives: usize,
    /// A hash of the ids, the inputs and the training labels.
    fingerprint: String,
}

impl DataSummary {
    pub(super) fn of(data: &Dataset) -> Self {
        let collection = data.collection();
        Self {
            name: data.name().map(String::from),
            task: collection.task(),
            queries: collection.queries(),
            documents: collection.documents(),
            features: collection.features().map_or(0, |features| features.values.ncols()),
            positives: data.train().count(),
            fingerprint: format!("{:016x}", fingerprint(data)),
        }
    }

    /// Whether both are of the same data, under any name.
    pub(super) fn matches(&self, other: &Self) -> bool {
        *self == Self { name: self.name.clone(), ..other.clone() }
    }

    pub(super) fn mismatch(&self, other: &Self) -> Error {
        let describe = |summary: &Self| {
            let Self { queries, documents, positives, features, .. } = summary;
            let width = if *features > 0 { format!(", {features} features") } else { String::new() };
            let name = summary.name.as_deref().unwrap_or("own files");
            format!("{name} ({queries} queries, {documents} documents{width}, {positives} training labels)")
        };
        Error::Saved(format!(
            "the saved run does not match these data: it was trained on {}, and this is {}. \
             The files, the threshold, the scaling and the split must all be the same",
            describe(self),
            describe(other)
        ))
    }
}

fn fingerprint(data: &Dataset) -> u64 {
    let (collection, mut hash) = (data.collection(), 0);
    let mut add = |value: u32| hash = scramble(hash ^ u64::from(value));
    for id in collection.query_ids.iter().chain(collection.document_ids.iter()) {
        id.bytes().map(u32::from).chain([u32::MAX]).for_each(&mut add);
    }
    for &query in &data.train().queries {
        data.train().of(query).iter().map(|document| document.0).chain([query.0]).for_each(&mut add);
    }
    match &collection.inputs {
        Inputs::Ids => {}
        Inputs::Features(features) => features.values.iter().map(|value| value.to_bits()).for_each(&mut add),
        Inputs::Texts(texts) => {
            texts.questions.values().iter().chain(texts.answers.values()).copied().for_each(&mut add)
        }
    }
    hash
}
