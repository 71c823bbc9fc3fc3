//! Search rows that are spread over several files, and tables of features under other headings.

use advir::data::{self, Options};
use ndarray::array;
use serde_json::json;

use crate::support::*;

const ROWS: &str = "1 1:0.9\n0 1:0.2\n0 1:0.1\n1 2:0.5\n0 2:0.7\n";

#[test]
fn group_sizes_go_with_the_rows_of_their_name() {
    for [train, test] in
        [["rank.train.query", "rank.test.query"], ["train.group", "test.group"], ["group_train.txt", "group_test.txt"]]
    {
        let files =
            vec![file("rank.train", ROWS), file("rank.test", ROWS), file(test, "1\n4\n"), file(train, "3.0e0\n0\n2\n")];
        let dataset = load_all(files);
        assert_eq!(features(&dataset).starts, [0, 3, 5, 6, 10], "{train}");
        assert_eq!((dataset.train.queries.len(), dataset.test.queries.len()), (2, 2));
        assert_sound(&dataset);
    }
    assert_eq!(load_all(vec![file("sizes", "3\n2\n"), file("rows", ROWS)]).collection.queries(), 2);
}

#[test]
fn group_sizes_must_add_up() {
    let refused =
        |sizes, kind| assert_refused(vec![file("a", ROWS), file("a.query", sizes)], &Options::default(), kind);
    refused("3\n1\n", Kind::Mismatch).at(5);
    refused("3\n3\n", Kind::Mismatch);
    refused("3\nx\n", Kind::Malformed).at(2);
    assert_error(ROWS, Kind::Malformed).at(1);
}

#[test]
fn a_label_has_many_names_and_a_feature_may_be_called_score() {
    for label in ["grade", "Target", "judgment", "relevance"] {
        let dataset = load(format!("Unnamed: 0,uid,query_id,score,clicks,{label}\n0,a,7,0.5,3,1\n1,b,7,0.25,9,0\n"));
        assert_eq!(features(&dataset).values, array![[0.5, 3.0], [0.25, 9.0]], "{label}");
        assert_eq!(positives(&dataset).len(), 1);
    }
    let unknown = "qid,a,b,urteil\n7,0.5,3,1\n7,0.25,9,0\n";
    assert_error(unknown, Kind::Ambiguous).asks(Control::QueryColumn);
    assert_eq!(features(&load_with(unknown, &options(json!({"columns": {"rating": "urteil"}})))).names.len(), 2);
}

/// Query `q` has ten documents. The fold labels three of them, and scales their feature in another way.
fn mq2008_semi() -> Vec<(&'static str, String)> {
    let row = |label: i32, query, document, value| {
        format!("{label} qid:{query} 1:{value} #docid = GX{query}-{document} inc = 1 prob = 0.5\n")
    };
    let fold = |query| [(2, 7), (0, 8), (0, 9)].map(|(label, document)| row(label, query, document, 1.0)).concat();
    let all = (1..=5).flat_map(|query| (0..10).map(move |document| (query, document)));
    vec![
        (
            "MQ2008-semi/Large_norm.txt",
            all.map(|(query, document)| row(i32::from(document == 1), query, document, document as f32 / 10.0))
                .collect(),
        ),
        ("MQ2008-semi/Fold1/train.txt", fold(4) + &fold(2)),
        ("MQ2008-semi/Fold1/vali.txt", fold(3)),
        ("MQ2008-semi/Fold1/test.txt", fold(1)),
    ]
}

#[test]
fn mq2008_semi_takes_labels_from_the_fold_and_rows_from_large_norm() {
    let files = mq2008_semi();
    let entries: Vec<_> = files.iter().map(|(name, text)| (*name, text.as_bytes())).collect();
    let loose = || files.iter().map(|(name, text)| file(name, text)).collect();
    for dataset in [load_all(loose()), load(zip(&entries))] {
        assert_sound(&dataset);
        let parts = [&dataset.train, &dataset.valid, &dataset.test].map(|labels| names(&dataset, labels).join(" "));
        assert_eq!(parts, ["4>GX4-7 2>GX2-7", "3>GX3-7", "1>GX1-7"]);
        assert_eq!(features(&dataset).starts, [0, 10, 20, 30, 40]);
        assert!(features(&dataset).values.iter().enumerate().all(|(row, &value)| value == (row % 10) as f32 / 10.0));
        assert_note(&dataset, "Left out 10 rows of other queries");
    }
    let subset = data::load(loose(), &options(json!({"subset": {"queries": 1, "unlabelled": 4}}))).unwrap();
    assert_eq!(features(&subset).starts, [0, 5, 10, 15]);
    assert_eq!(load_all(vec![file(files[0].0, &files[0].1)]).collection.queries(), 5);

    let stray = vec![file(files[0].0, &files[0].1), file("train.txt", "1 qid:9 1:1 #docid = X\n")];
    assert_refused(stray, &Options::default(), Kind::Mismatch);
}
