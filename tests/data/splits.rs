//! Holding labels out, for testing and for tuning.

use advir::data::{Dataset, Options};
use serde_json::{Value, json};

use crate::support::*;

/// Ten users who like five items each. Item `i` is rated on day `i`, whatever the order of the rows.
fn ratings() -> String {
    let rows = (0..10).flat_map(|user| [3, 1, 5, 2, 4].map(|item| format!("u{user},{item},5,2024-03-0{item}\n")));
    format!("user,item,rating,date\n{}", rows.collect::<String>())
}

/// Ten queries with five positives and five unlabelled rows each.
fn searches() -> String {
    (0..100).map(|row| format!("{} qid:{} 1:0.5\n", row % 2 * 2 - 1, row / 10)).collect()
}

fn split(text: &str, json: Value) -> Dataset {
    let dataset = load_with(text, &options(json));
    assert_sound(&dataset);
    dataset
}

fn test_items(dataset: &Dataset) -> String {
    dataset.test.pairs().map(|pair| dataset.collection.document_name(pair.1)).collect()
}

fn shares_a_query(dataset: &Dataset) -> bool {
    dataset.test.queries.iter().any(|query| dataset.train.queries.contains(query))
}

#[test]
fn a_random_split_follows_its_seed_and_leaves_each_user_a_positive() {
    let with_seed = |seed| split(&ratings(), json!({"split_seed": seed, "test_share": 0.7}));
    assert_eq!(with_seed(1), with_seed(1));
    assert_ne!(with_seed(1).test, with_seed(2).test);
    assert_eq!((with_seed(1).train.count(), with_seed(1).test.count()), (15, 35));
    assert!(with_seed(1).train.positives.rows().all(|row| !row.is_empty()));
}

#[test]
fn splits_by_time_hold_out_the_latest_and_tune_on_the_next_latest() {
    for kind in ["time", "leave-one-out"] {
        let dataset = split(&ratings(), json!({"split": kind}));
        assert_eq!(test_items(&dataset), "5555555555");
        let tuning = test_items(&dataset.for_tuning(1));
        assert!(tuning.len() >= 8 && tuning.chars().all(|item| item == '4'), "{tuning}");
    }
}

#[test]
fn leaving_one_out_without_times_draws_one_for_each_user_who_has_two() {
    let dataset = split("user,item\nu,a\nu,b\nu,c\nv,a\n", json!({"split": "leave-one-out"}));
    assert_eq!((dataset.test.count(), dataset.test.queries[0].0, dataset.train.count()), (1, 0, 3));
}

#[test]
fn the_order_of_day_and_month_is_settled_by_the_column_or_named() {
    let table = |last: &str| format!("user,item,date\nu,a,01/02/2024\nu,b,02/01/2024\nu,c,{last}\n");
    assert_eq!(test_items(&split(&table("13/01/2023"), json!({"split": "time"}))), "a");
    assert_eq!(test_items(&split(&table("01/13/2023"), json!({"split": "time"}))), "b");
    let by_time = options(json!({"split": "time"}));
    assert_refused(vec![file("a", table("01/01/2023"))], &by_time, Kind::Unusable);
    assert_refused(vec![file("a", table("soon"))], &by_time, Kind::Unusable);
    assert_note(&load(table("soon")), "The times are not used");
}

#[test]
fn first_rows_are_those_of_the_file() {
    let dataset = split(&ratings(), json!({"test_rows": 2}));
    assert_eq!(names(&dataset, &dataset.test), ["u0>1", "u0>3"]);
}

#[test]
fn search_data_have_both_protocols_and_tuning_follows_them() {
    for (kind, known_queries) in [(None, false), (Some("random"), true)] {
        let dataset = split(&searches(), json!({"split": kind}));
        assert_eq!((dataset.test.count(), shares_a_query(&dataset)), (10, known_queries));
        assert_eq!(shares_a_query(&dataset.for_tuning(1)), known_queries);
    }
}

#[test]
fn tuning_never_sees_a_test_label() {
    let given =
        load_all(vec![file("train", "1 qid:a 1:1\n"), file("vali", "1 qid:b 1:1\n"), file("test", "1 qid:c 1:1\n")]);
    assert_eq!(given.for_tuning(1).test, given.valid);
    for dataset in [given, load(ratings()), load(searches())] {
        let tuning = dataset.for_tuning(1);
        assert_sound(&tuning);
        assert!(tuning.valid.queries.is_empty() && tuning.test.count() > 0);
        assert_eq!(positives(&tuning).len(), dataset.train.count() + dataset.valid.count());
        assert!(names(&dataset, &dataset.test).iter().all(|label| !positives(&tuning).contains(label)));
    }
}

#[test]
fn a_validation_file_is_kept_when_the_test_part_is_cut_from_training() {
    let dataset = load_all(vec![file("train", searches()), file("valid", "1 qid:b 1:1 #B\n")]);
    assert_eq!((names(&dataset, &dataset.valid), dataset.test.count()), (vec!["b>B".into()], 10));
}

#[test]
fn a_test_row_that_training_has_seen_is_left_out() {
    let dataset = load_all(vec![file("test", "user,item\nu,a\nu,b\n"), file("train", "user,item\nu,a\n")]);
    assert_eq!(names(&dataset, &dataset.test), ["u>b"]);
    assert_note(&dataset, "1 held-out row");
}

#[test]
fn tiny_files_keep_a_positive_on_each_side_where_they_can() {
    for text in ["user,item\nu,a\nv,b\n", "1 qid:1 1:1\n1 qid:1 1:2\n", "1 qid:1 1:1\n1 qid:2 1:2\n0 qid:3 1:1\n"] {
        let dataset = split(text, json!({}));
        assert_eq!((dataset.train.count(), dataset.test.count()), (1, 1), "{text}");
    }
    assert_note(&load("1 qid:1 1:1\n0 qid:2 1:1\n"), "The test part has no positive");
}

#[test]
fn a_split_that_cannot_be_made_says_why() {
    let refused = |json, kind| assert_refused(vec![file("a", "user,item\nu,a\nu,b\n")], &options(json), kind);
    refused(json!({"split": "query"}), Kind::BadOption);
    refused(json!({"split": "time"}), Kind::BadOption);
    refused(json!({"split": "files"}), Kind::BadOption);
    refused(json!({"test_share": 1}), Kind::BadOption);
    refused(json!({"test_rows": 9}), Kind::Unusable);
}

#[test]
fn only_options_that_change_the_rows_need_another_reading() {
    let usual = Options::default();
    assert!(usual.reads_like(&options(json!({"threshold": 2, "split": "time", "split_seed": 4}))));
    assert!(!usual.reads_like(&options(json!({"scaling": "query"}))));
    let subset = |seed| options(json!({"subset": {"unlabelled": 5}, "split_seed": seed}));
    assert!(!subset(1).reads_like(&subset(2)));
}

#[test]
fn a_test_share_of_zero_trains_on_everything() {
    for kind in ["random", "time", "leave-one-out", "first-rows"] {
        let dataset = split(&ratings(), json!({"split": kind, "test_share": 0}));
        assert_eq!((dataset.train.count(), dataset.test.queries.len()), (50, 0), "{kind}");
        assert!(dataset.notes.iter().all(|note| !note.contains("test part")), "{kind}");
        assert_eq!(dataset.for_tuning(0).test.count(), 10, "{kind}");
    }
    let everything = options(json!({"test_share": 0}));
    assert_eq!(load_with(searches(), &everything).for_tuning(0).test.queries.len(), 2);

    let counts = |names: &[&str]| {
        let files = names.iter().map(|name| file(name, format!("user,item\na,{name}\nb,{name}\n"))).collect();
        let dataset = advir::data::load(files, &everything).unwrap();
        [dataset.train.count(), dataset.valid.count(), dataset.test.count()]
    };
    assert_eq!(counts(&["train", "valid", "test"]), [6, 0, 0]);
    assert_eq!(counts(&["train", "valid"]), [2, 2, 0]);
}
