//! Readings that could go wrong in silence are put right, or refused with their cause.

use advir::data::{self, Options, tokenise};
use serde_json::json;

use crate::support::*;

#[test]
fn a_column_that_numbers_the_rows_is_neither_user_nor_item() {
    for heading in ["nr,kunde,ware,note\n", "Unnamed: 0,kunde,ware,note\n", "id,user,ware,note\n", ""] {
        let text = format!("{heading}1,7,30,5\n2,7,31,1\n3,8,30,4\n");
        assert_eq!(positives(&load(&text)), ["7>30", "8>30"], "{text}");
    }
    assert_eq!(positives(&load("id,kunde,ware,note\n501,7,30,5\n502,7,31,1\n503,8,30,4\n")), ["7>30", "8>30"]);
    let one_row_each = "0\t25\t5\t978824351\n1\t133\t3\t978300174\n2\t207\t4\t978298504\n";
    assert_eq!(positives(&load(one_row_each)), ["0>25", "2>207"]);
}

#[test]
fn a_guessed_column_must_look_like_ids() {
    assert_error("ann,2024,Up\nbo,2024,Up\nbo,2024,Heat\n", Kind::Ambiguous).asks(Control::QueryColumn);
    assert_error("1,0.25,0.5\n0,0.75,0.1\n", Kind::Ambiguous).asks(Control::QueryColumn);
    assert_error("1,70,0.1,0.2,0.3\n0,70,0.4,0.6,0.7\n1,71,0.8,0.9,0.1\n", Kind::Ambiguous).asks(Control::QueryColumn);
    assert_error(
        "{\"qid\": 7, \"label\": 1, \"values\": [0.1, 0.2]}\n{\"qid\": 8, \"label\": 0, \"values\": [0.3, 0.4]}\n",
        Kind::Ambiguous,
    )
    .asks(Control::QueryColumn);
    let about_users = vec![file("a", "1::7::5\n2::8::4\n"), file("b", "1::M::25\n2::M::18\n7::M::35\n")];
    assert_refused(about_users, &Options::default(), Kind::Ambiguous).asks(Control::QueryColumn);
    let never_twice: String = (0..20).map(|row| format!("u{},{}\n", row % 3, 100 + row)).collect();
    assert_note(&load(never_twice), "No item occurs twice");
}

#[test]
fn a_date_is_neither_user_nor_item() {
    for text in
        ["7,2014-04-07T10:51:09Z,30\n8,2014-04-07T10:54:09Z,31\n", "2014-04-07 10:51,7,30\n2014-04-07 10:54,8,31\n"]
    {
        assert_eq!(positives(&load(text)), ["7>30", "8>31"], "{text}");
    }
    let check_ins = "0\t2010-10-19T23:55:27Z\t30.23\t-97.79\t22847\n1\t2010-10-18T22:17:43Z\t30.26\t-97.74\t42031\n";
    assert_error(check_ins, Kind::Ambiguous).asks(Control::QueryColumn);
    assert_eq!(positives(&load("ann,2024-01-30,5\nbo,2024-01-31,4\n")), ["ann>2024-01-30", "bo>2024-01-31"]);
}

#[test]
fn labels_under_an_unusual_heading_are_used_or_pointed_out() {
    let rows = "7,30,true\n7,31,false\n8,31,true\n";
    assert_eq!(positives(&load(format!("user,item,is_recommended\n{rows}"))), ["7>30", "8>31"]);
    for heading in ["verified", "private_label"] {
        let dataset = load(format!("user,item,{heading}\n{rows}"));
        assert_eq!(positives(&dataset).len(), 3);
        assert_note(&dataset, &format!("If \"{heading}\" holds ratings"));
    }
    assert_note(
        &load("question,answer,esci_label\nWhy?,So,E\nWhy?,No,I\nHow?,Thus,E\n"),
        "If \"esci_label\" holds labels",
    );
}

#[test]
fn what_only_looks_like_pairs_is_refused() {
    for text in [r#"{"user": [7, 7, 8], "item": [30, 31, 30]}"#, r#"{"7": [30, 31], "8": [30, 32]}"#] {
        assert_error(text, Kind::Unsupported);
    }
    assert_error("question,A,B,answer\nWhy?,So,No,A\nHow?,No,Thus,B\n", Kind::Unsupported);
}

#[test]
fn ids_with_a_decimal_point_are_merged_only_where_both_spellings_meet() {
    let dataset = load_all(vec![file("train", "user,item\n7,1\n8.0,2\n"), file("test", "user,item\n7.0,2.00\n")]);
    assert_eq!(positives(&dataset), ["7>1", "7>2", "8.0>2"]);
    assert_note(&dataset, "Ids such as \"7.0\" and \"7\"");
}

#[test]
fn files_whose_ids_do_not_meet_are_refused_until_the_split_is_confirmed() {
    let files = || vec![file("train", "user,item\n1,a\n2,a\n3,b\n"), file("test", "user,item\nu1,b\nu2,b\nu3,a\n")];
    assert_refused(files(), &Options::default(), Kind::BadOption);
    assert_note(&data::load(files(), &options(json!({"split": "files"}))).unwrap(), "No user of the test file");
}

#[test]
fn one_far_rating_does_not_set_the_threshold() {
    let rows = "user,item,rating\nann,a,5\nann,b,2\nbo,a,3\nbo,b,4\n";
    for (last, words) in
        [("Total,,14", "line 6: left out the row \"Total\""), ("cy,c,99", "99 is taken to mean \"not rated\"")]
    {
        let dataset = load(format!("{rows}{last}\n"));
        assert_eq!(positives(&dataset), ["ann>a", "bo>b"]);
        assert_eq!((dataset.collection.queries(), dataset.collection.documents()), (2, 2));
        assert_note(&dataset, words);
    }
    let typo = format!("{rows}cy,a,45\n");
    assert_error(&typo, Kind::Ambiguous).asks(Control::Threshold);
    assert_eq!(positives(&load_with(&typo, &options(json!({"threshold": 4})))).len(), 3);

    let many: String = (0..200).map(|row| format!("{},{},{}\n", row / 10, row % 10, 1 + row % 5)).collect();
    assert_error(format!("user,item,rating\n{many}x,1,7\n"), Kind::Ambiguous).asks(Control::Threshold);
    assert_eq!(positives(&load(format!("user,item,rating\n{many}x,1,9\nx,2,9\nx,3,9\n"))).len(), 80);
    assert_eq!(positives(&load(format!("{rows}cy,a,12\ncy,b,300\ncy,c,4000\n"))).len(), 7);
}

#[test]
fn grades_that_make_nearly_every_row_positive_ask_for_a_threshold() {
    let rows =
        |lowest: u32| (0..10).map(|row| format!("{} qid:{} 1:0.5\n", lowest + row % 5, row / 5)).collect::<String>();
    assert_error(rows(1), Kind::Ambiguous).asks(Control::Threshold);
    assert_eq!(positives(&load_with(rows(1), &options(json!({"threshold": 4})))).len(), 4);
    assert_note(&load(rows(0)), "80% of the rows positives");
}

#[test]
fn rows_without_a_user_are_left_out() {
    let dataset = load("user,item\nNan,a\n,a\nNULL,b\nNaN,b\n");
    assert_eq!(positives(&dataset), ["Nan>a"]);
    assert_note(&dataset, "Left out 3 rows without a user");
}

#[test]
fn composed_and_decomposed_accents_are_the_same() {
    let dataset = load("user,item\nann,Cafe\u{301}\nbo,Café\nbo,Ole\u{301}\n");
    assert_eq!(dataset.collection.document_ids.iter().collect::<Vec<_>>(), ["Cafe\u{301}", "Ole\u{301}"]);
    assert_eq!(dataset.collection.document_ids.position("Olé"), Some(1));

    let dataset = load("question,answer\ncafe\u{301}?,a\ncafé?,b café\n");
    assert_eq!((dataset.collection.queries(), texts(&dataset).vocabulary.len()), (1, 3));
    assert_eq!(tokenise("Café", &texts(&dataset).vocabulary), [0]);
}

#[test]
fn a_gzip_file_may_end_in_zeros_but_not_in_other_bytes() {
    let packed = gzip("user,item\nu,a\n");
    assert_eq!(positives(&load([&packed[..], &[0; 70_000], &gzip("u,b\n"), &[0; 3]].concat())), ["u>a", "u>b"]);
    assert_error([&packed[..], b"\0\0u,b\nu,c\nu,d\n"].concat(), Kind::Damaged);
}

#[test]
fn test_rows_that_are_most_of_a_subset_get_a_note() {
    let rows: String = (0..100).map(|row| format!("u{},i{}\n", row % 10, row / 10)).collect();
    let chosen = options(json!({"test_rows": 15, "subset": {"queries": 2}}));
    assert_note(&load_with(format!("user,item\n{rows}"), &chosen), "within the subset, which has only 20 rows");
}

#[test]
fn opinions_and_stars_are_ratings_under_any_heading() {
    for (good, bad) in
        [("like", "Dislike"), ("THUMBS_UP", "thumbs-down"), ("👍", "👎"), ("★★★★★", "★★½☆☆"), ("5 stars", "1 star")]
    {
        for heading in ["user,item,feedback\n", "user,item,rating\n", "kunde,ware,urteil\n", ""] {
            let text = format!("{heading}7,30,{good}\n7,31,{bad}\n8,31,{good}\n");
            assert_eq!(positives(&load(&text)), ["7>30", "8>31"], "{text}");
        }
        assert_eq!(positives(&load(format!("{good},7,30\n{bad},7,31\n{good},8,31\n"))), ["7>30", "8>31"]);
    }
    let answers = load("question,answer,verdict\nWhy?,So,relevant\nWhy?,No,not relevant\nHow?,Thus,relevant\n");
    assert_eq!(positives(&answers), ["How?>Thus", "Why?>So"]);
}

#[test]
fn words_that_cannot_be_read_as_ratings_are_refused_or_pointed_out() {
    let events = |word: &str| format!("user,item,event\n7,30,view\n7,31,{word}\n8,31,view\n");
    assert_error(events("dislike"), Kind::Ambiguous).asks(Control::RatingColumn);
    let confirmed = load_with(events("dislike"), &options(json!({"columns": {"rating": "none"}})));
    assert_eq!(positives(&confirmed).len(), 3);
    assert_note(&load(events("buy")), "If \"event\" holds ratings, write them as numbers");
    let about_users = load("user,item,country\n7,30,Peru\n7,31,Peru\n8,31,Chad\n");
    assert!(about_users.notes.iter().all(|note| !note.contains("country")), "{:?}", about_users.notes);
}

#[test]
fn ratings_and_times_are_not_taken_for_users_or_items() {
    let table = |line: fn([u32; 4]) -> String| -> String {
        (0..60).map(|row| line([100 + row / 10, 200 + row % 13, 1 + row % 5, 978_300_000 + row * 7]) + "\n").collect()
    };
    assert_error(table(|[user, item, stars, _]| format!("{stars},{user},{item}")), Kind::Ambiguous)
        .asks(Control::QueryColumn);
    assert_error(table(|[user, item, stars, _]| format!("{user},{stars},{item}")), Kind::Ambiguous)
        .asks(Control::QueryColumn);
    assert_error(table(|[user, item, _, time]| format!("{user},{time},{item}")), Kind::Ambiguous)
        .asks(Control::QueryColumn);
    assert_error(table(|[user, item, _, time]| format!("{time}000,{user},{item}")), Kind::Ambiguous)
        .asks(Control::QueryColumn);
    let books = table(|[user, _, stars, number]| format!("{user},{number},{stars}"));
    assert_eq!(positives(&load(books)).len(), 24);
    let plays_of_few_songs: String = (0..60).map(|row| format!("{},{},{}\n", row / 5, 1 + row % 5, 20 + row)).collect();
    assert_eq!(load(plays_of_few_songs).collection.documents(), 5);
}
