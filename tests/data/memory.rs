//! Rows in memory give what the same rows give in a file.

use advir::data::{Input, Options, Part};

use crate::support::*;

#[test]
fn interactions_are_read_like_a_table() {
    let rows = [("a", 1, Some(5.0)), ("a", 2, Some(4.0)), ("b", 1, Some(2.0)), ("b", 2, None), ("b", 3, Some(5.0))];
    let from_memory = load_all(vec![Input::interactions("rows", rows)]);
    assert_eq!(from_memory, load("user,item,rating\na,1,5\na,2,4\nb,1,2\nb,2,\nb,3,5\n"));

    let test = Input::interactions("test", [("a", 2, None)]).part(Part::Test);
    let dataset = load_all(vec![Input::interactions("train", [("a", 1, None), ("b", 2, None)]), test]);
    assert_eq!(names(&dataset, &dataset.test), ["a>2"]);
}

#[test]
fn features_are_scaled_and_named_like_a_table() {
    let rows = [(1, 1.0, [20.0, f32::NAN]), (1, 0.0, [4.0, 2.0]), (2, 1.0, [1.0, 5.0]), (2, 0.0, [3.0, 4.0])];
    let rows = rows.map(|(query, label, features)| (query, label, features, None));
    let from_memory = load_all(vec![Input::features("rows", &["bm25", "links"], rows)]);
    assert_eq!(from_memory, load("qid,label,bm25,links\n1,1,20,\n1,0,4,2\n2,1,1,5\n2,0,3,4\n"));
}

#[test]
fn answers_are_read_like_a_table() {
    let rows = [("why", "so it is", Some(1.0)), ("why", "no", Some(0.0)), ("how", "like so", Some(1.0))];
    let from_memory = load_all(vec![Input::answers("rows", rows)]);
    assert_eq!(from_memory, load("question,answer,label\nwhy,so it is,1\nwhy,no,0\nhow,like so,1\n"));
}

#[test]
fn a_bad_row_is_named() {
    let refused = |rows: Vec<Vec<f32>>, kind| {
        let input = Input::features("rows", &[], rows.into_iter().map(|row| (1, 1.0, row, None)));
        assert_refused(vec![input], &Options::default(), kind);
    };
    refused(vec![vec![1.0, 2.0], vec![1.0]], Kind::Malformed);
    refused(vec![vec![1.0, f32::INFINITY]], Kind::Malformed);
    refused(vec![], Kind::Empty);
}
