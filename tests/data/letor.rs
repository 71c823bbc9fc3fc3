//! LETOR, MSLR and SVMlight rows, and tables of features.

use std::collections::HashSet;
use std::sync::Arc;

use advir::data::{self, Options};
use ndarray::array;
use serde_json::json;

use crate::support::*;

#[test]
fn scattered_rows_are_gathered_with_their_labels_and_ids() {
    let dataset = load(
        "0 qid:9 1:1 #docid = A\n0 qid:2 1:2 # B\n1 qid:9 1:3 #docid = C inc = 1\n1 qid:2 1:4\n0 qid:9 1:5 #docid = A\n",
    );
    assert_eq!(features(&dataset).values, array![[1.0], [3.0], [5.0], [2.0], [4.0]]);
    assert_eq!(features(&dataset).starts, [0, 3, 5]);
    assert_eq!(positives(&dataset), ["2>2#2", "9>C"]);
    assert_sound(&dataset);
}

#[test]
fn a_missing_feature_is_zero_and_all_files_share_one_width() {
    let dataset =
        load_all(vec![file("train", "1 qid:1 1:1\n0 qid:1 3:2 2:5\n"), file("test", "1 qid:2 1:3\n0 qid:2\n")]);
    assert_eq!(features(&dataset).values, array![[1.0, 0.0, 0.0], [0.0, 5.0, 2.0], [3.0, 0.0, 0.0], [0.0, 0.0, 0.0]]);
    assert_eq!(names(&dataset, &dataset.test), ["2>2#1"]);
}

#[test]
fn a_width_that_shows_late_moves_no_value() {
    let rows: String = (0..600).map(|row| format!("1 qid:1 1:0.5 {}:1\n", 2 + row / 10)).collect();
    let dataset = load(rows);
    let values = &features(&dataset).values;
    assert_eq!(values.dim(), (600, 61));
    assert!(
        (0..600)
            .all(|row| values[[row, 0]] == 0.5 && values[[row, 1 + row / 10]] == 1.0 && values.row(row).sum() == 1.5)
    );
}

#[test]
fn indices_may_start_at_zero() {
    let dataset = load("1 qid:1 1:2\n0 qid:1 0:1\n");
    assert_eq!(features(&dataset).values, array![[0.0, 2.0], [1.0, 0.0]]);
    assert_eq!(features(&dataset).names.get(0), Some("Feature 0"));
}

#[test]
fn null_is_the_lowest_value_in_its_query() {
    let dataset = load("1 qid:1 1:NULL 2:NULL\n0 qid:1 1:-7 2:NULL\n0 qid:1 1:-2 2:NULL\n1 qid:2 1:-9 2:3\n");
    assert_eq!(features(&dataset).values, array![[-7.0, 0.0], [-7.0, 0.0], [-2.0, 0.0], [-9.0, 3.0]]);
    assert_note(&dataset, "4 NULL values");
}

#[test]
fn large_features_are_scaled_unless_told_otherwise() {
    let scaled = |scaling| {
        let files = vec![
            file("train", "1 qid:1 1:10 2:5\n0 qid:1 1:20 2:5\n1 qid:2 1:50 2:5\n"),
            file("test", "1 qid:3 1:90\n"),
        ];
        features(&data::load(files, &options(json!({"scaling": scaling}))).unwrap()).values.column(0).to_vec()
    };
    assert_eq!(scaled(None), [0.0, 1.0, 0.0, 0.0]);
    assert_eq!(scaled(Some("none")), [10.0, 20.0, 50.0, 90.0]);
    assert_eq!(scaled(Some("global")), [0.0, 0.25, 1.0, 2.0]);
}

#[test]
fn parts_that_number_their_queries_alike_stay_apart() {
    let dataset = load_all(vec![file("train", "1 qid:1 1:1\n"), file("test", "1 qid:1 1:2\n")]);
    assert_eq!(dataset.collection.query_ids.iter().collect::<Vec<_>>(), ["1", "test#1"]);
    assert_note(&dataset, "share 1 query id");
}

#[test]
fn a_bad_row_is_reported_with_its_line() {
    let rows =
        ["x qid:1 1:1", "1 1:1 2:1", "1 qid:1 1:1 1:2", "1 qid:1 1:inf", "1 qid:1 1:1e60", "1 qid:1 1:", "1 qid:1 0.5"];
    for (row, kind) in rows.map(|row| (row, Kind::Malformed)).into_iter().chain([("1 qid:1 10001:1", Kind::Limit)]) {
        assert_error(format!("1 qid:1 1:1\n{row}\n"), kind).at(2);
        assert_error(format!("{row}\n1 qid:1 1:1\n"), kind).at(1);
    }
    assert_error("1 1:0.5 2:1\n0 1:0.2 2:0\n", Kind::Malformed).at(1);
    assert_error("1 qid:1\n", Kind::Malformed);
}

#[test]
fn a_subset_keeps_every_positive_and_draws_from_all_unlabelled_rows() {
    let row =
        |query: usize, index: usize| format!("{} qid:{query} 1:{index} #d{index}\n", if index == 50 { 1 } else { -1 });
    let rows: String = (0..300).map(|number| row(number / 100, number % 100)).collect();
    let mut drawn = HashSet::new();
    for seed in 0..60 {
        let subset = json!({"subset": {"queries": 2, "unlabelled": 10}, "scaling": "none", "split_seed": seed});
        let dataset = load_with(&rows, &options(subset));
        assert_eq!(features(&dataset).starts, [0, 11, 22]);
        assert_eq!(positives(&dataset), ["0>d50", "1>d50"]);
        for (id, value) in dataset.collection.document_ids.iter().zip(&features(&dataset).values) {
            assert_eq!(id, format!("d{value}"));
            drawn.insert(id.to_owned());
        }
    }
    assert_eq!(drawn.len(), 100);
}

#[test]
fn data_sets_share_the_matrix_that_was_read() {
    let parsed = read(vec![file("a", "1 qid:1 1:1\n2 qid:2 1:1\n")], &Options::default()).unwrap();
    let [one, other] = [1, 2].map(|threshold| parsed.dataset(&options(json!({"threshold": threshold}))).unwrap());
    assert!(Arc::ptr_eq(&one.collection, &other.collection));
    assert_eq!((positives(&one).len(), positives(&other).len()), (2, 1));
}

#[test]
fn a_table_with_queries_and_labels_holds_named_features() {
    let table = "doc_id,BM25,qid,url,PageRank,label\nA,0.5,7,x,,1\nB,0.25,7,y,2,0\n";
    let dataset = load(table);
    assert_eq!(features(&dataset).names.iter().collect::<Vec<_>>(), ["BM25", "PageRank"]);
    assert_eq!(features(&dataset).values, array![[0.5, 2.0], [0.25, 2.0]]);
    assert_eq!(positives(&dataset), ["7>A"]);
    let other = file("test", table.replace("BM25", "TF"));
    assert_refused(vec![file("train", table), other], &Options::default(), Kind::Mismatch);
}
