//! Zip and gzip, as they are downloaded.

use serde_json::json;

use crate::support::*;

#[test]
fn a_movielens_zip_gives_its_ratings_and_titles() {
    let archive = zip(&[
        ("ml-100k/README", b"Some words"),
        ("ml-100k/u.data", b"1\t7\t5\t881250949\n"),
        ("ml-100k/u.item", b"7|Caf\xe9 (1990)|01-Jan-1990\n"),
        ("ml-100k/u.user", b"1|24|M|technician|85711\n"),
        ("ml-100k/u1.base", b"9\t9\t5\t881250949\n"),
        ("__MACOSX/ml-100k/._u.data", b"\0\0"),
    ]);
    assert_eq!(positives(&load(archive)), ["1>Café (1990)"]);
}

#[test]
fn a_letor_zip_gives_the_chosen_fold() {
    let test = gzip("1 qid:c 1:1 #C\n");
    let archive = zip(&[
        ("MQ/Fold1/test.txt.gz", &test),
        ("MQ/Fold1/train.txt", b"1 qid:a 1:1 #A\n"),
        ("MQ/Fold1/vali.txt", b"1 qid:b 1:1 #B\n"),
        ("MQ/Fold2/trainingset.txt", b"1 qid:b 1:1 #B\n"),
        ("MQ/Fold2/testset.txt", b"1 qid:a 1:1 #A\n"),
        ("MQ/S1.txt", b"1 qid:a 1:1 #A\n"),
    ]);
    let parts = |fold| {
        let dataset = load_with(&archive, &options(json!({"fold": fold})));
        [&dataset.train, &dataset.valid, &dataset.test].map(|labels| names(&dataset, labels).concat())
    };
    assert_eq!(parts(1), ["a>A", "b>B", "c>C"]);
    assert_eq!(parts(2), ["b>B", "", "a>A"]);
    assert_refused(vec![file("a", &archive)], &options(json!({"fold": 3})), Kind::BadOption);
}

#[test]
fn an_archive_of_several_data_sets_or_of_none_is_refused() {
    let rows = b"1 qid:1 1:1\n";
    assert_error(zip(&[("a/Fold1/train.txt", rows), ("b/Fold1/train.txt", rows)]), Kind::Mismatch);
    assert_error(zip(&[("README.md", b"words")]), Kind::Empty);
    assert_error(zip(&[("inner.zip", &zip(&[("a", rows)]))]), Kind::Unsupported);
}

#[test]
fn an_error_names_the_entry_and_its_line() {
    assert_error(zip(&[("in/rows.txt", b"1 qid:1 1:1\n1 qid:1 1:x\n")]), Kind::Malformed).at(2);
}

#[test]
fn joined_gzip_members_are_all_read() {
    assert_eq!(positives(&load([gzip("user,item\nu,a\n"), gzip("u,b\n")].concat())), ["u>a", "u>b"]);
}

#[test]
fn a_damaged_archive_is_never_read_in_part() {
    let rows: String = (0..3000).map(|row| format!("{row},{}\n", row * row % 977)).collect();
    for packed in [gzip(&rows), zip(&[("rows.csv", rows.as_bytes())])] {
        assert_error(&packed[..packed.len() / 2], Kind::Damaged);
        let mut altered = packed.clone();
        altered[packed.len() / 2] ^= 0x10;
        assert_error(altered, Kind::Damaged);
    }
}
