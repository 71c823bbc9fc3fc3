//! Features as the rows that a search model scores.

use std::sync::Arc;

use advir_data::{Collection, Features, Inputs, Names};
use ndarray::Array2;

use super::matcher::{WIDTH, feature_descriptions};

/// A collection that a search model can score. It has no ids.
pub(super) fn rows(values: Vec<f32>, starts: Vec<u32>) -> Arc<Collection> {
    let values = Array2::from_shape_vec((values.len() / WIDTH, WIDTH), values).expect("whole rows");
    let names: Names = feature_descriptions().map(|(name, _)| name).collect();
    let (query_ids, document_ids, query_titles, document_titles) = Default::default();
    let inputs = Inputs::Features(Features { values, starts, names });
    Arc::new(Collection { inputs, query_ids, document_ids, query_titles, document_titles })
}

pub(crate) fn rows_of_one_query(values: Vec<f32>) -> Arc<Collection> {
    let count = (values.len() / WIDTH) as u32;
    rows(values, vec![0, count])
}
