//! A figure is never flattered in silence: a leak into the test part is set right, or named beside the figure.
#![cfg(not(target_arch = "wasm32"))]

use std::path::{Path, PathBuf};

use advir::data::{Dataset, Input, Options, Part, Split, load};
use advir::{Evaluation, LabelSet, Method, Preset, SavedRun, Session, Settings};

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/leaks").join(name)
}

fn folder(name: &str) -> Dataset {
    load(Input::folder(path(name), &Options::default()).unwrap(), &Options::default()).unwrap()
}

fn file(name: &str, text: impl Into<String>) -> Input<'static> {
    Input::bytes(name, text.into())
}

fn parts(train: &str, test: &str) -> Dataset {
    load(vec![file("a", train), file("b", test).part(Part::Test)], &Options::default()).unwrap()
}

fn split(by: Split) -> Options {
    Options { split: Some(by), ..Options::default() }
}

fn caveats(data: &Dataset) -> Vec<String> {
    let caveats = advir_data::Dataset::from(data.clone()).caveats().to_vec();
    assert!(caveats.iter().all(|caveat| data.notes.contains(caveat)), "{caveats:?} are not in {:?}", data.notes);
    caveats
}

#[track_caller]
fn assert_caveat(data: &Dataset, words: &str) {
    let caveats = caveats(data);
    assert!(caveats.iter().any(|caveat| caveat.contains(words)), "{caveats:?} lack {words:?}");
}

fn bm25(data: Dataset) -> Evaluation {
    let settings = Settings::new(&data, Method::Bm25, Preset::Class).unwrap();
    Session::new(data, settings).unwrap().evaluate(LabelSet::Test, None).unwrap()
}

fn test_pairs(data: &Dataset) -> Vec<String> {
    let name = |(user, item)| format!("{}>{}", data.collection.query_name(user), data.collection.document_name(item));
    data.test.pairs().map(name).collect()
}

#[test]
fn test_pairs_that_are_also_in_training_are_counted() {
    assert_caveat(&folder("test-questions-in-training"), "8 of the 10 test pairs");
}

#[test]
fn a_copy_may_differ_in_case_and_punctuation_but_not_in_its_signs() {
    let train = "question,answer\nWhy is the sky blue?,Air scatters blue light.\nWhat is C++?,A language.\n";
    let test = |question: &str| parts(train, &format!("question,answer\n{question},It is so by nature.\n"));
    assert_caveat(&test("why is the SKY  blue"), "1 of the 1 test question");
    assert_eq!(caveats(&test("What is C#?")), [""; 0]);
}

#[test]
fn validation_questions_that_are_also_in_training_are_counted() {
    let pairs = |question: &str| format!("question,answer\n{question} is it so?,It is so by nature.\n");
    let files = [(Part::Train, "Why"), (Part::Valid, "Why"), (Part::Test, "When")];
    let files = files.map(|(part, question)| file("pairs", pairs(question)).part(part));
    assert_caveat(&load(files.into(), &Options::default()).unwrap(), "1 of the 1 validation pair");
}

#[test]
fn one_text_under_two_ids_is_counted() {
    assert_caveat(&folder("duplicate-answer-text"), "20 answer texts under two or more ids. For 4 of the 4 test");
}

#[test]
fn a_query_is_not_ranked_against_itself() {
    let data = folder("query-is-in-corpus");
    assert_caveat(&data, "For 4 of the 4 test questions, a document has the question's own id and text");
    assert_eq!(bm25(data).mean.p1, 1.0);
}

#[test]
fn a_question_that_is_also_an_answer_is_counted() {
    let train =
        "question,answer\nHow do I learn Rust?,What is the way to learn Rust?\nIs ice cold?,Ice is very cold.\n";
    let wrong = parts(train, "question,answer\nWhat is the way to learn Rust?,How can one study Rust?\n");
    assert_caveat(&wrong, "the text of the question is also a wrong answer");
    let right = parts(train, "question,answer\nWhere do cats sleep?,Where do cats sleep?\n");
    assert_caveat(&right, "a right answer is the text of the question itself");
}

#[test]
fn a_repeated_purchase_is_split_by_its_first_time() {
    let orders = |by| load(vec![Input::open(path("repeat-purchases.csv")).unwrap()], &split(by)).unwrap();
    let by_time = orders(Split::Time);
    assert_eq!((by_time.test.count(), &test_pairs(&by_time)[0][..]), (10, "c0>tea4"));
    assert_eq!(test_pairs(&orders(Split::LeaveOneOut)), test_pairs(&by_time));

    let latest_first =
        "user,item,date\na,x,2024-01-09\na,y,2024-01-05\na,x,2024-01-01\na,x,2024-01-07\nb,y,2024-01-02\n";
    assert_eq!(test_pairs(&load(vec![file("a", latest_first)], &split(Split::LeaveOneOut)).unwrap()), ["a>y"]);
}

#[test]
fn a_run_that_was_split_by_last_times_continues_on_its_own_split_and_says_so() {
    let reopened = |bytes: &[u8]| {
        let saved = SavedRun::parse(bytes).unwrap();
        let files = vec![Input::open(path("repeat-purchases.csv")).unwrap()];
        saved.resume(load(files, &saved.options(&Options::default())).unwrap()).unwrap()
    };
    let mut session = reopened(&std::fs::read(path("repeat-purchases.safetensors")).unwrap());
    assert_eq!((session.progress().epoch, &test_pairs(session.data())[0][..]), (1, "c0>tea0"));
    assert_caveat(session.data(), "keeps the split that it was saved with");
    session.train().unwrap();
    assert_eq!(reopened(&session.save().unwrap()).progress().epoch, 2);
}

#[test]
fn repeated_search_rows_are_counted_and_so_are_those_that_cross_the_split() {
    let rows = |by| load(vec![Input::open(path("repeated-search-rows.txt")).unwrap()], &split(by)).unwrap();
    assert_caveat(&rows(Split::Query), "60 rows with the query and document id of an earlier row");
    assert_caveat(&rows(Split::Random), "test positives, with exactly the same features");
}

#[test]
fn a_test_file_that_copies_training_rows_is_noticed_under_other_ids() {
    let train = "1 qid:1 1:0.9 2:0.3\n0 qid:1 1:0.1 2:0.2\n";
    assert_caveat(&parts(train, &train.replace("qid:1", "qid:2")), "1 of the 1 test positive");
    assert_eq!(caveats(&parts(train, "1 qid:2 1:0.9 2:0.3\n0 qid:2 1:0.4 2:0.2\n")), [""; 0]);
}

#[test]
fn pooling_a_published_dev_and_test_file_is_named() {
    let qrels = std::fs::read_to_string(path("query-is-in-corpus/qrels/test.tsv")).unwrap();
    let (heading, rows) = qrels.split_once('\n').unwrap();
    let (dev, test) = rows.split_at(rows.find("pro10").unwrap());
    let beir = |test_part| {
        let texts = ["corpus", "queries"].map(|name| Input::open(path(&format!("query-is-in-corpus/{name}.jsonl"))));
        let mut files: Vec<_> = texts.into_iter().map(Result::unwrap).collect();
        files.push(file("qrels/dev.tsv", format!("{heading}\n{dev}")));
        files.push(file("qrels/test.tsv", format!("{heading}\n{test}")).part(test_part));
        load(files, &Options::default()).unwrap()
    };
    assert_caveat(&beir(Part::Train), "qrels/dev.tsv and qrels/test.tsv are pooled");
    assert!(!caveats(&beir(Part::Test)).concat().contains("split anew"));
}
