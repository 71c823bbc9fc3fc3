//! What the library's own tests share.

use advir_data::{Dataset, DocId, Labels, QueryId};

use crate::model::{Candidates, Query, Ranker};

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_dedicated_worker);

/// Marks a test that runs natively and in the browser.
#[cfg(not(target_arch = "wasm32"))]
pub(crate) use test as everywhere;
#[cfg(target_arch = "wasm32")]
pub(crate) use wasm_bindgen_test::wasm_bindgen_test as everywhere;

/// A ranker with a given score for each query and document.
pub(crate) struct Scored<F>(pub F);

impl<F: Fn(usize, usize) -> f32 + Send + Sync + 'static> Ranker for Scored<F> {
    fn score(&mut self, query: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>) {
        let Query::Known(query) = query else { panic!("only known queries") };
        *scores = candidates.iter().map(|document| self.0(query.index(), document.index())).collect();
    }
}

/// Labels with one row of positives for each query.
pub(crate) fn labels(rows: &[&[u32]]) -> Labels {
    Labels {
        queries: (0..rows.len() as u32).map(QueryId).collect(),
        positives: rows.iter().map(|row| row.iter().copied().map(DocId)).collect(),
    }
}

/// Users and items without labels.
pub(crate) fn ids(users: usize, items: usize) -> Dataset {
    Dataset::unlabelled(advir_data::Inputs::Ids, users, items)
}

#[track_caller]
pub(crate) fn assert_close(found: &[f32], expected: &[f32], tolerance: f32, what: &str) {
    assert_eq!(found.len(), expected.len(), "{what}: lengths differ");
    for (at, (found, expected)) in found.iter().zip(expected).enumerate() {
        let allowed = tolerance * expected.abs().max(1.0);
        assert!((found - expected).abs() <= allowed, "{what}[{at}] is {found}, not {expected}");
    }
}
