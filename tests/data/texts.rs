//! Questions and answers.

use advir::data::{self, Options, Task, tokenise};
use serde_json::json;

use crate::support::*;

#[test]
fn csv_and_json_lines_give_the_same_pairs() {
    let csv = "Question,Answer\n保险是什么？,\"一种合同,\n很长\"\nWhy?,Because\nWhy?,Почему нет\n";
    let lines = "{\"q\": \"保险是什么？\", \"a\": \"一种合同,\\n很长\"}\n{\"q\": \"Why?\", \"a\": [\"Because\", \"Почему нет\"]}\n";
    let dataset = load(csv);
    assert_eq!(dataset.collection, load(lines).collection);
    assert_eq!(positives(&dataset), ["Why?>Because", "Why?>Почему нет", "保险是什么？>一种合同,\n很长"]);
    assert_eq!(texts(&dataset).questions.row(0), tokenise("保险 unknown 是什么", &texts(&dataset).vocabulary));
    assert_sound(&dataset);
}

#[test]
fn pairs_without_headings_are_known_by_their_sentences() {
    assert_eq!(load("Is it covered?\tYes\nWho pays?\tYou, mostly\n").collection.task(), Task::Answering);
    assert_eq!(load_with("cats\tmeow\n", &options(json!({"task": "answering"}))).collection.task(), Task::Answering);
}

#[test]
fn empty_wordless_and_very_long_texts_behave() {
    let dataset = load(format!("question,answer\n???,{}\nHi,!\nLost,\n", "word ".repeat(100_000)));
    let lengths = |rows: &data::Ragged<u32>| rows.rows().map(<[u32]>::len).collect::<Vec<_>>();
    assert_eq!([lengths(&texts(&dataset).questions), lengths(&texts(&dataset).answers)], [[0, 1], [100_000, 0]]);
    assert_note(&dataset, "Left out 1 row");
}

#[test]
fn a_label_of_zero_marks_a_hard_negative() {
    let dataset = load("question,sentence,label\nWhy?,right,1\nWhy?,wrong,0\n");
    assert_eq!(positives(&dataset), ["Why?>right"]);
    assert_eq!(texts(&dataset).hard_negatives.row(0), [data::DocId(1)]);
}

fn corpus() -> Vec<data::Input<'static>> {
    let lines = |range: std::ops::Range<u32>, row: &dyn Fn(u32) -> serde_json::Value| {
        range.map(|id| format!("{}\n", row(id))).collect::<String>()
    };
    let all: Vec<u32> = (0..40).collect();
    let question = |id: u32| json!({"id": id % 20, "question": format!("q{id}?"), "answers": [id], "negatives": all});
    vec![
        file("train.jsonl", lines(0..20, &question)),
        file("test.jsonl.gz", gzip(lines(20..30, &question))),
        file("answers.jsonl", lines(0..40, &|id| json!({"id": id.to_string(), "text": format!("a{id}")}))),
    ]
}

#[test]
fn questions_may_point_into_a_file_of_answers() {
    let dataset = load_all(corpus());
    assert_sound(&dataset);
    assert_eq!((dataset.collection.documents(), names(&dataset, &dataset.test)[0].as_str()), (40, "q20?>a20"));
    assert_eq!(dataset.collection.query_ids.get(20), Some("test-0"));
    assert_eq!(texts(&dataset).hard_negatives.row(0).len(), 39);
    let stray = file("more", "{\"question\": \"Why?\", \"answers\": [99]}");
    assert_refused(corpus().into_iter().chain([stray]).collect(), &Options::default(), Kind::Mismatch);
}

#[test]
fn a_subset_cuts_answers_vocabulary_and_negatives_to_match() {
    let subset = |seed| options(json!({"subset": {"queries": 5, "test_queries": 3}, "split_seed": seed}));
    let dataset = data::load(corpus(), &subset(1)).unwrap();
    assert_sound(&dataset);
    assert_eq!((dataset.train.queries.len(), dataset.test.queries.len(), dataset.collection.documents()), (5, 3, 8));
    assert_eq!((texts(&dataset).vocabulary.len(), texts(&dataset).hard_negatives.row(0).len()), (16, 7));
    assert!(positives(&dataset).iter().all(|pair| pair.split_once("?>a").is_some_and(|(q, a)| q[1..] == *a)));
    assert_ne!(positives(&dataset), positives(&data::load(corpus(), &subset(2)).unwrap()));
}
