//! Every column has a role or a reason to have none, and a choice overrules every guess.

use advir::data::{self, Dataset, FileFormat, Input, Options, Role};
use advir_formats::{Mode, Reason, detect};
use serde_json::json;

use crate::support::*;

fn roles(input: Input) -> Vec<(Role, Reason)> {
    let schema = detect(&mut [input], &Options::default(), Mode::Training).unwrap();
    schema.files[0].columns.iter().map(|column| (column.role, column.reason)).collect()
}

fn feature_names(dataset: &Dataset) -> Vec<&str> {
    features(dataset).names.iter().collect()
}

/// Search rows whose last column is filled by `cell`.
fn search_rows(rows: usize, cell: impl Fn(usize) -> String) -> String {
    let row = |at: usize| format!("{},{},0.{},{}\n", at / 4, usize::from(at.is_multiple_of(4)), 1 + at % 7, cell(at));
    format!("qid,label,bm25,x\n{}", (0..rows).map(row).collect::<String>())
}

#[test]
fn each_column_has_a_role_or_a_reason() {
    let table = "nr,user,ware,rating,note,gap\n1,ann,a,5,x,\n2,bo,a,4,y,\n3,bo,b,1,z,\n";
    let wanted = [
        (Role::Unused, Reason::RowNumbers),
        (Role::Query, Reason::Heading),
        (Role::Document, Reason::Position),
        (Role::Rating, Reason::Heading),
        (Role::Unused, Reason::NoRole),
        (Role::Unused, Reason::Empty),
    ];
    assert_eq!(roles(file("a", table)), wanted);
}

#[test]
fn truth_values_percentages_and_prices_are_features() {
    for (cells, wanted) in
        [(["True", "False"], [1.0, 0.0]), (["12%", "50 %"], [0.12, 0.5]), (["$5.50", "$2"], [5.5, 2.0])]
    {
        let dataset = load(search_rows(8, |at| cells[at % 2].into()));
        assert_eq!(features(&dataset).values.column(1).to_vec()[..2], wanted);
    }
}

#[test]
fn a_column_or_a_key_that_starts_late_counts() {
    let late = load(search_rows(400, |at| if at < 250 { String::new() } else { "0.5".into() }));
    assert_eq!((feature_names(&late), features(&late).values[[399, 1]]), (vec!["bm25", "x"], 0.5));

    let lines =
        |row: &dyn Fn(usize) -> serde_json::Value| (0..30_000).map(|at| format!("{}\n", row(at))).collect::<String>();
    let rated = lines(&|at| match at {
        ..29_990 => json!({"user": at / 5, "item": at % 7}),
        _ => json!({"user": at / 5, "item": at % 7, "rating": 1 + at % 5}),
    });
    for bytes in [rated.clone().into_bytes(), gzip(&rated)] {
        let dataset = load(bytes);
        assert_eq!(positives(&dataset).len(), 4);
        assert_note(&dataset, "29,990 rows without a rating");
    }
    let rows = lines(&|at| match at {
        ..29_999 => json!({"qid": at / 4, "label": at % 2, "bm25": 0.5}),
        _ => json!({"qid": at / 4, "label": at % 2, "bm25": 0.5, "clicks": 3}),
    });
    assert_eq!(feature_names(&load(rows)), ["bm25", "clicks"]);
}

#[test]
fn an_id_is_no_feature_unless_it_is_chosen() {
    let dataset = load_all(vec![export("product-id.csv")]);
    assert_eq!(
        (feature_names(&dataset), dataset.collection.document_ids.get(0)),
        (vec!["price", "stock"], Some("1000"))
    );
    let chosen = load_all(vec![export("product-id.csv").column("product_id", Role::Feature).column("4", Role::Unused)]);
    assert_eq!(feature_names(&chosen), ["product_id", "stock"]);

    let dataset = load("qid,label,listingId,SellerID,paid,bid\n1,1,70,3,1,0.5\n1,0,71,3,0,0.2\n");
    assert_eq!((feature_names(&dataset), positives(&dataset)), (vec!["paid", "bid"], vec!["1>70".into()]));
    assert_note(&dataset, "\"SellerID\" (it holds ids)");
}

#[test]
fn what_a_feature_table_loses_is_named() {
    assert_note(&load_all(vec![export("word-feature.csv")]), "not used as features: \"colour\"");
    assert_note(&load_all(vec![export("large-feature.csv")]), "\"listed\" have lost digits");
    assert_note(&load(search_rows(8, |at| ["F", "F", "M"][at % 3].into())), "not used as features: \"x\"");
    let words = export("word-feature.csv").column("colour", Role::Feature);
    assert_refused(vec![words], &Options::default(), Kind::Malformed).at(2);
}

#[test]
fn the_title_of_a_review_is_not_that_of_its_item() {
    let shared = "user_id,asin,rating,title\nann,B1,5,Great\nbo,B1,4,Fine\nbo,B2,5,Love it\n";
    let unshared = "rating,title,text,asin,user_id\n5,Great,It works,B1,ann\n4,Fine,No faults,B3,bo\n";
    for text in [shared, unshared] {
        assert!(load(text).collection.document_titles.is_empty(), "{text}");
        assert!(roles(file("a", text)).contains(&(Role::Unused, Reason::NotOfItem)));
    }
    let both = "user,asin,title,product_title\nann,B1,Great,Kettle\nbo,B1,Fine,Kettle\n";
    assert_eq!(positives(&load(both)), ["ann>Kettle", "bo>Kettle"]);
}

#[test]
fn any_column_can_be_the_title() {
    let chosen = |text, column| positives(&load_all(vec![file("a", text).column(column, Role::Title)]));
    assert_eq!(chosen("user,item,was\nann,1,Up\nbo,1,Up\n", "was"), ["ann>Up", "bo>Up"]);
    assert_eq!(chosen("qid,label,x,y,was\n1,1,0.5,1,Up\n1,0,0.2,1,Heat\n", "5"), ["1>Up"]);
    for column in ["german", "films.csv:3"] {
        let files = [file("a", "user,item\nann,1\n"), file("films.csv", "item,title,german\n1,Up,Oben\n")];
        assert_eq!(positives(&load_all(files.map(|file| file.column(column, Role::Title)).into())), ["ann>Oben"]);
    }
    for (column, role) in [("nothing", Role::Title), ("was", Role::Year)] {
        let input = file("a", "user,item,was\nann,1,Up\n").column(column, role);
        assert_refused(vec![input], &Options::default(), Kind::BadOption).asks(Control::Role);
    }
}

#[test]
fn the_id_of_a_response_is_not_the_item() {
    for ids in [["1", "2", "3"], ["R_9x", "R_2c", "R_7k"]] {
        let text =
            format!("Response_ID,Viewer_ID,Joke_ID,Rating\n{},7,30,5\n{},7,31,1\n{},8,30,4\n", ids[0], ids[1], ids[2]);
        assert_eq!(positives(&load(text)), ["7>30", "8>30"]);
    }
}

#[test]
fn chosen_columns_overrule_the_guess_of_titles() {
    for [query, document] in [["Email", "Lineitem name"], ["2", "6"]] {
        let chosen = options(json!({"columns": {"query": query, "document": document}}));
        let dataset = data::load(vec![export("orders.csv")], &chosen).unwrap();
        assert_eq!(counts(&dataset), [6, 5, 13]);
        assert!(dataset.collection.document_titles.is_empty());
    }
}

#[test]
fn a_chosen_matrix_keeps_its_first_item() {
    let matrix = export("matrix.csv").format(FileFormat::Matrix);
    assert_eq!(counts(&data::load(vec![matrix], &options(json!({"threshold": 11}))).unwrap()), [30, 12, 123]);
}

#[test]
fn json_is_read_as_programs_write_it() {
    assert_eq!(load_all(vec![export("long-ids.jsonl")]).collection.documents(), 7);
    assert_eq!(load_all(vec![export("array.json")]).collection.task(), data::Task::Answering);
    assert_note(&load_all(vec![export("nan.jsonl")]), "Left out 1 row without a rating");
    assert_note(&load_all(vec![export("empty-item.csv")]), "Left out 1 row without an item");

    let rows: Vec<_> = (0..20_000).map(|at| json!({"user": at / 4, "item": format!("NaN \"]}}{}", at % 7)})).collect();
    let wanted = positives(&load(rows.iter().map(|row| format!("{row}\n")).collect::<String>()));
    let array = json!(rows);
    for text in [format!("{array}"), format!("\u{feff}{array:#}\n")] {
        assert_eq!(positives(&load(&text)), wanted);
    }
    assert_eq!(positives(&load(r#"[["ann", "Up", 5], ["bo", "Up", 2]]"#)), ["ann>Up"]);
    assert_error("[\n{\"user\": 1, \"item\": 2},\n{\"user\": 1, \"item\": 3}\n", Kind::Damaged);
    assert_error("[\n{\"user\": 1, \"item\": 2},\n{\"user\": 1, \"item\": }\n]", Kind::Malformed).at(3);
}

#[test]
fn lists_are_read_as_numpy_prints_them() {
    assert_eq!(counts(&load_all(vec![export("numpy-lists.csv")])), [12, 30, 111]);
    for text in ["user,items\nann,\"['Big Night' 'Up'\n 'Heat']\"\nbo,['Up']\n", "7,\"[ 1 20\n 30]\"\n8,[20]\n"] {
        assert_eq!(counts(&load(text)), [2, 3, 4], "{text}");
    }
    assert_error("user,items\nann,[1 2 ... 8 9]\n", Kind::Malformed).at(2);
}

#[test]
fn times_in_different_units_are_converted() {
    let dataset = data::load(vec![export("mixed-times.csv")], &options(json!({"split": "leave-one-out"}))).unwrap();
    assert_eq!(names(&dataset, &dataset.test).iter().filter(|pair| pair.ends_with(">newest")).count(), 10);
    assert_note(&dataset, "different units");
}

#[test]
fn the_third_column_of_konect_is_optional_and_may_be_a_weight() {
    for kind in ["positive", "posweighted", "multiposweighted"] {
        let dataset = load(format!("% bip {kind}\n% 4 2 3\n1 1\n1 2 5\n2 1 0.5\n2 3 2\n"));
        assert_eq!(positives(&dataset), ["1>1", "1>2", "2>1", "2>3"], "{kind}");
    }
}

#[test]
fn the_other_files_of_a_download_are_passed_over() {
    let downloads: [&[(&str, &str)]; 3] = [
        &[
            ("behaviors.tsv", "1\tU7\t1/1/2019\tN1\tN2-1\n"),
            ("entity_embedding.vec", "Q1\t0.5\t0.25\n"),
            ("__placeholder__", ""),
        ],
        &[
            ("training_set/mv_0000001.txt", "1:\n7,5,2005-09-06\n"),
            ("training_set/mv_0000002.txt", "2:\n7,4,2005-09-07\n"),
            ("movie_titles.txt", "1,2003,Up\n2,1995,Heat\n"),
            ("probe.txt", "1:\n30878\n"),
            ("qualifying.txt", "1:\n1046323,2005-12-19\n"),
        ],
        &[
            ("k/out.k", "% bip unweighted\n1 1\n1 2\n"),
            ("k/meta.k", "name: K\n"),
            ("k/ent.k.name", "ann\n"),
            ("k/README.k", "K"),
        ],
    ];
    for files in downloads {
        let zipped = zip(&files.iter().map(|(name, text)| (*name, text.as_bytes())).collect::<Vec<_>>());
        for inputs in
            [vec![file("all.zip", zipped)], files.iter().map(|(name, text)| Input::bytes(*name, text)).collect()]
        {
            assert_eq!(counts(&load_all(inputs)), [1, 2, 2], "{files:?}");
        }
    }
}
