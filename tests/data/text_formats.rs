//! Questions and answers, as the field publishes them.

use advir::data::{self, Dataset, FileFormat, Input, Options};
use serde_json::json;

use crate::support::*;

const PAIRS: [&str; 2] =
    ["how do bees make honey>bees turn nectar into honey", "why is the sky blue>air scatters blue light most"];

/// Fills in the texts for `Q1`, `Q2`, `A1`, `A2` and the wrong answers `W1` and `W2`.
fn written(template: &str) -> String {
    let texts = [
        ("Q1", "how do bees make honey"),
        ("Q2", "why is the sky blue"),
        ("A1", "bees turn nectar into honey"),
        ("A2", "air scatters blue light most"),
        ("W1", "the train leaves at nine"),
        ("W2", "bread needs yeast to rise"),
    ];
    texts.iter().fold(template.to_owned(), |text, (name, words)| text.replace(name, words))
}

fn wrong_answers(dataset: &Dataset) -> Vec<&str> {
    texts(dataset).hard_negatives.values().iter().map(|&answer| dataset.collection.document_name(answer)).collect()
}

#[test]
fn right_and_wrong_answers_are_told_apart_in_every_layout() {
    let templates = [
        "{\"query\": \"Q1\", \"pos\": [\"A1\"], \"neg\": [\"W1\"], \"pos_scores\": [9], \"neg_scores\": [1], \"prompt\": \"Find it\"}\n\
         {\"query\": \"Q2\", \"pos\": [\"A2\"], \"neg\": [\"W2\"], \"pos_scores\": [9], \"neg_scores\": [1], \"prompt\": \"Find it\"}\n",
        "{\"query\": \"Q1\", \"positive_passages\": [{\"docid\": 1, \"text\": \"A1\"}], \"negative_passages\": [{\"text\": \"W1\"}]}\n\
         {\"query\": \"Q2\", \"positive_passages\": [{\"docid\": 2, \"text\": \"A2\"}], \"negative_passages\": [{\"text\": \"W2\"}]}\n",
        "query,pos,neg\nQ1,['A1'],\"['W1', '']\"\nQ2,\"[\"\"A2\"\"]\",['W2']\n",
        "1\tQ1\tA1\n0\tQ1\tW1\n1\tQ2\tA2\n0\tQ2\tW2\n",
        "negative,anchor,positive\nW1,Q1,A1\nW2,Q2,A2\n",
        "question,answer,negative_1,negative_2\nQ1,A1,W1,\nQ2,A2,,W2\n",
        "Q1\tA1\tW1\nQ2\tA2\tW2\n",
        "Q1,A1,W1,\nQ2,A2,W2,\n",
        "label,right,id_right,left,id_left\n1,A1,d1,Q1,q1\n0,W1,d2,Q1,q1\n1,A2,d3,Q2,q2\n0,W2,d4,Q2,q2\n",
        "question,answer,is_correct\nQ1,A1,True\nQ1,W1,False\nQ2,A2,True\nQ2,W2,False\n",
        "Q1\tA1\ttrue\nQ1\tW1\tfalse\nQ2\tA2\ttrue\nQ2\tW2\tfalse\n",
        r#"{"question": "Q1", "answers": ["W1", "A1"], "ids": ["x", "y"], "labels": [0, 1]}
           {"question": "unanswered", "answers": [], "ids": [], "labels": []}
           {"question": "Q2", "answers": ["A2", "W2"], "ids": ["z", "w"], "labels": ["1", "0"]}"#,
        r#"{"query": "Q1", "passages": [{"url": "a.example", "body": "A1", "is_selected": true}, {"body": "W1", "is_selected": false}]}
           {"query": "Q2", "passages": {"body": ["W2", "A2"], "is_selected": [0, 1]}}"#,
        "Q1\tA1\t1\nQ1\tW1\t0\nQ2\tA2\t1\nQ2\tW2\t0\n",
        "7\tQ1\t70\tA1\t1\n7\tQ1\t71\tW1\t0\n8\tQ2\t80\tA2\t1\n8\tQ2\t81\tW2\t0\n",
        "qid,query,pid,passage,label\n7,Q1,70,A1,1\n7,Q1,71,W1,0\n8,Q2,80,A2,1\n8,Q2,81,W2,0\n",
        "id,qid1,qid2,question1,question2,is_duplicate\n0,1,2,Q1,A1,1\n1,1,3,Q1,W1,0\n2,4,5,Q2,A2,1\n3,4,6,Q2,W2,0\n",
        "question_id,question,answer_id,text,target\n7,Q1,70,A1,1\n7,Q1,71,W1,0\n8,Q2,80,A2,1\n8,Q2,81,W2,0\n",
    ];
    for template in templates {
        let dataset = load(written(template));
        assert_eq!(
            (dataset.collection.task(), positives(&dataset)),
            (data::Task::Answering, PAIRS.map(String::from).to_vec()),
            "{template}"
        );
        assert_eq!(wrong_answers(&dataset), [written("W1"), written("W2")], "{template}");
    }
}

#[test]
fn short_queries_are_known_by_their_passages() {
    let rows = ["7\t70\tbee food\tA1 A1 A1\n7\t71\tbee food\tW1 W1 W1\n", "honey\tA1 A1 A1\tW1 W1 W1\n"];
    for text in rows {
        assert_eq!(texts(&load(written(text))).answers.len(), 2, "{text}");
    }
}

#[test]
fn a_third_text_that_is_not_used_gets_a_note() {
    let text = written("frage,richtig,falsch,nr\nQ1,A1,W1,70\nQ2,A2,W2,80\n");
    assert_note(&load_with(&text, &options(json!({"columns": {"rating": "none"}}))), "--format triples");
    let categories = load(written("Q1\tA1\tnature\nQ2\tA2\tphysics\n"));
    assert_eq!((positives(&categories), categories.collection.documents()), (PAIRS.map(String::from).to_vec(), 2));
}

#[test]
fn a_stray_quote_between_tabs_is_an_ordinary_character() {
    let answers = |rows: &str| {
        let dataset = load(format!("question\tanswer\n{rows}"));
        dataset.collection.document_titles.iter().collect::<Vec<_>>().join("|")
    };
    assert_eq!(answers("a\t\"one\nb\ttwo\"\nc\t\"three\n"), "\"one|two\"|\"three");
    assert_eq!(answers("\"a\tone\"\n\"b\ttwo\n\nc\tthree\n"), "one\"|two|three");
    assert_eq!(answers("a\t\"one\n\nmore\"\nb\t\"two \"\"2\"\"\"\n"), "one\n\nmore|two \"2\"");
}

#[test]
fn qrels_point_into_a_corpus_and_queries() {
    let beir = "{\"_id\": \"d1\", \"title\": \"\", \"text\": \"A1\"}\n{\"_id\": \"d2\", \"title\": \"air scatters\", \"text\": \"blue light most\"}\n";
    let sets = [
        [
            ("corpus.jsonl", beir),
            (
                "queries.jsonl",
                "{\"_id\": \"1\", \"text\": \"Q1\"}\n{\"_id\": \"2\", \"text\": \"Q2\"}\n{\"_id\": \"3\", \"text\": \"not judged\"}\n",
            ),
            ("qrels/train.tsv", "query-id\tcorpus-id\tscore\n1\td1\t1\n2\td2\t2\n2\td1\t0\n"),
        ],
        [
            ("collection.tsv", "1\tA1\n2\tA2\n"),
            ("queries.train.tsv", "1\tQ1\n2\tQ2\n"),
            ("qrels.train.tsv", "1\t0\t1\t1\n2\t0\t2\t1\n"),
        ],
        [("a.tsv", "1\tA1\n2\tA2\n"), ("b.tsv", "1\tQ1\n2\tQ2\n"), ("c.txt", "1 Q0 1 1\n2 Q0 2 1\n")],
        [
            ("a.csv", "docno,text\nx1,A1\nx2,A2\n"),
            ("b.csv", "qid,query\n1,Q1\n2,Q2\n"),
            ("c.csv", "qid,docno,label\n1,x1,1\n2,x2,1\n"),
        ],
    ];
    for set in sets {
        for order in [[0, 1, 2], [2, 1, 0], [1, 2, 0]] {
            let files = order.map(|index| file(set[index].0, written(set[index].1)));
            assert_eq!(positives(&load_all(files.into())), PAIRS, "{set:?}");
        }
    }
    let [corpus, queries, qrels] = sets[0].map(|(name, text)| (name, written(text)));
    let test = "query-id\tcorpus-id\tscore\n3\td1\t1\n3\tgone\t1\n";
    let entries = [&corpus, &queries, &qrels].map(|(name, text)| (*name, text.as_bytes()));
    let dataset = load(zip(&[&entries[..], &[("qrels/test.tsv", test.as_bytes())]].concat()));
    assert_eq!(names(&dataset, &dataset.test), [written("not judged>A1")]);
    assert_note(&dataset, "1 row whose document is not in the corpus, such as \"gone\" on line 3");
    assert_refused(vec![file(corpus.0, &corpus.1), file(qrels.0, &qrels.1)], &Options::default(), Kind::MissingFile);
    assert_note(&load(&qrels.1), "add the corpus and the queries");
}

#[test]
fn squad_in_rows_has_paragraphs_for_answers_too() {
    let lines = r#"{"id": "x", "title": "T", "context": "A1", "question": "Q1", "answers": {"text": ["nectar"], "answer_start": [10]}}
        {"id": "y", "title": "T", "context": "W1", "question": "who", "answers": {"text": [], "answer_start": []}}
        {"id": "z", "title": "T", "context": "A2", "question": "Q2", "answers": {"text": ["air"], "answer_start": [0]}}"#;
    let from_pandas = "context,question,answers\nA1,Q1,\"{'text': ['nectar'], 'answer_start': [10]}\"\n\
        W1,who,\"{'text': [], 'answer_start': []}\"\nA2,Q2,\"{'text': ['air'], 'answer_start': [0]}\"\n";
    for text in [lines, from_pandas, "context,question,answer_start,text\nA1,Q1,10,nectar\nW1,who,,\nA2,Q2,0,air\n"] {
        let dataset = load(written(text));
        assert_eq!((positives(&dataset), dataset.collection.documents()), (PAIRS.map(String::from).to_vec(), 3));
        assert_note(&dataset, "Left out 1 question without a span");
    }
    let spans = load_with(written(lines), &options(json!({"columns": {"document": "answers"}})));
    assert_eq!(positives(&spans), [written("Q1>nectar"), written("Q2>air")]);
    assert_eq!(positives(&load(written("question,answer,context\nQ1,A1,W1\nQ2,A2,W2\n"))), PAIRS);
}

#[test]
fn a_candidate_without_a_label_stops_the_reading() {
    let lines = r#"{"question": "Q1", "answers": ["A1", "W1"], "labels": [1, 0]}
        {"question": "Q2", "answers": ["A2", "W2"], "labels": [1]}"#;
    assert_error(written(lines), Kind::Malformed).at(2);
}

#[test]
fn squad_has_paragraphs_for_answers() {
    let paragraphs = [
        json!({"context": "A1", "qas": [{"id": "x", "question": "Q1", "answers": [{"text": "nectar"}]}, {"question": "who", "is_impossible": true}]}),
        json!({"qas": [{"id": 2, "question": "Q2"}], "context": "A2"}),
        json!({"context": "W1", "qas": []}),
    ];
    let whole = json!({"version": "v2.0", "data": [{"title": "T", "paragraphs": paragraphs}]});
    let by_line = format!("{{\"header\": {{}}}}\n{}\n{}\n{}\n", paragraphs[0], paragraphs[1], paragraphs[2]);
    for text in [format!("{whole}"), format!("\u{feff}{whole:#}"), whole["data"].to_string(), by_line] {
        let dataset = load(written(&text));
        assert_eq!((positives(&dataset), dataset.collection.documents()), (PAIRS.map(String::from).to_vec(), 3));
        assert_note(&dataset, "1 question that the file marks as having no answer");
    }
    assert_error(&format!("{whole:#}")[..200], Kind::Malformed).at(12);
    let one_long_line = written(&whole.to_string()) + &" ".repeat(4_100_000);
    assert_eq!(positives(&load(one_long_line)), PAIRS);
}

#[test]
fn json_may_not_be_nested_without_end() {
    let deep = "[".repeat(5_000);
    assert_error(format!("{{\"data\": [{{\"paragraphs\": [], \"x\": {deep}"), Kind::Limit);
    assert_error(format!("{{\"query\": \"a\", \"pos\": {deep}"), Kind::Limit).at(1);
    assert_eq!(load(format!("{{\"question\": \"a\", \"answer\": \"b \\\" {deep}\"}}")).train.count(), 1);
}

fn insuranceqa_v1() -> Vec<Input<'static>> {
    vec![
        file("question.train.token_idx.label", "idx_1 idx_2\t1 2\nidx_1\t3\n"),
        file("question.dev.label.token_idx.pool", "2\tidx_1 idx_4\t1 2 3\n"),
        file("question.test1.label.token_idx.pool", "3\tidx_1 idx_3\t4 3 1\n"),
        file("question.test2.label.token_idx.pool", "4 1\tidx_1 idx_3\t4 2 1\n"),
        file("answers.label.token_idx", "1\tidx_2\n2\tidx_3\n3\tidx_4\n4\tidx_2 idx_3\n"),
        file("vocabulary", "idx_1\twhy\nidx_2\tlife\nidx_3\tcar\nidx_4\t401\nidx_5\t\"\n"),
    ]
}

#[test]
fn insuranceqa_v1_is_decoded_and_keeps_its_pools() {
    let dataset = load_all(insuranceqa_v1());
    assert_sound(&dataset);
    assert_eq!(names(&dataset, &dataset.train), ["why life>life", "why life>car", "why>401"]);
    assert_eq!(names(&dataset, &dataset.test), ["why car>401", "why car>life", "why car>life car"]);
    let ids: Vec<_> = dataset.collection.query_ids.iter().collect();
    assert_eq!(ids, ["train-1", "train-2", "valid-1", "test1-1", "test2-1"]);
    assert_eq!(wrong_answers(&dataset), ["life", "401", "life", "life car", "car"]);

    let without = |index: usize| {
        insuranceqa_v1().into_iter().enumerate().filter(|file| file.0 != index).map(|file| file.1).collect()
    };
    assert_refused(without(4), &Options::default(), Kind::MissingFile);
    assert_refused(without(5), &Options::default(), Kind::MissingFile).at(1);
}

#[test]
fn insuranceqa_v2_has_a_domain_first() {
    let mut files = insuranceqa_v1().split_off(4);
    files.push(file("train.encoded.gz", gzip("life-insurance\tidx_1 idx_2\t1\t2 3\n")));
    assert_eq!(positives(&load_all(files)), ["why life>life"]);
}

#[test]
fn a_chosen_format_that_does_not_fit_is_an_error() {
    for format in
        [FileFormat::Squad, FileFormat::Letor, FileFormat::Insuranceqa, FileFormat::Citeulike, FileFormat::Matrix]
    {
        let outcome =
            data::load(vec![file("a", written("question,answer\nQ1,A1\n")).format(format)], &Options::default());
        assert!(outcome.is_err(), "{format:?}");
    }
}
