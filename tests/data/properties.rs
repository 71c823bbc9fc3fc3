//! Seeded properties of the readers. `PROPTEST_CASES=100000 cargo test --test data properties` runs many more.

use std::collections::BTreeMap;

use advir::data::{self, FileFormat, Options, Task};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::json;

use crate::support::*;

const SAMPLES: [&str; 24] = [
    "1\tU7\t11/11/2019 9:05:58 AM\tN1 N2\tN3-1 N4-0\n2\tU8\t11/12/2019 6:11:30 PM\t\tN4-0 N1-1\n",
    "Name,Films\nann,Up;Heat;Alien\nbo,Heat\ncy,Alien;Up\n",
    "Name,Pick 1,Pick 2\nann,Up,Heat\nbo,Heat,Up\ncy,Up,\n",
    "7\t30:5,31:2,32:4\n8\t31:5,30:1\n",
    "user,item,feedback\n7,30,like\n7,31,dislike\n8,31,like\n",
    "%%MatrixMarket matrix coordinate real general\n2 3 3\n1 1 5\n1 2 4\n2 3 4\n",
    "1:\n1,5,2005-09-06\n2:\n1,4,2005-05-13\n2,4,2004-01-02\n",
    "{\"question\": \"a\", \"answers\": [\"b\", \"c\"], \"labels\": [1, 0]}\n{\"question\": \"d\", \"answers\": [{\"text\": \"c\", \"label\": true}]}\n",
    "context,question,answer_start,text\na b,c,0,a\nd,e,0,d\nd,f,,\n",
    "user,item,rating,date\nu,\"a, b\",5,2024-01-31T10:00:00+01:00\nu,c,4,01/02/2024\nv,c,2,3 Feb 2024 1:00 pm\n",
    "1::10::5::978300760\n1::11::4::978302109\n2::10::4::978301968\n",
    "1 qid:1 1:NULL 2:0.5 #docid = A\n-1 qid:1 1:-7 3:1e3 #docid = B\n2 qid:2 0:1\n1 qid:1 2:1\n",
    "{\"id\": 1, \"question\": \"Why é?\", \"answers\": [\"a\", \"保险\"], \"negatives\": [\"b\"]}\n{\"question\": \"How?\", \"answers\": \"b\"}\n",
    "question;answer;label\nWhy?;\"Be\ncause\";1\nWhy?;No;0\nHow?;So;1\n",
    "qid\tlabel\tx\ty\n1\t1\t0,5\t2\n1\t0\t\t3\n2\t1\t1\t1\n",
    "0 3 5 7 9\n1 2\n2\n3 2 6 10\n",
    "2 7 8\n1 7\n3 7 8 9\n",
    "Timestamp,Name,Age,Rate [Alien],Heat,Up\n2024/01/31 10:00,ann,21,5,,2\n2024/01/31 10:01,bo,22,99,4,x\nTotal,,,5,4,3\n",
    "userId,10,20,30,40\n1,5,0,4,0\n2,0,3,5,1\n3,4,2,0,5\n",
    "B000AAAA01,A1QQQQQQQQQQQ1,5.0,1400000000\nB000AAAA02,A1QQQQQQQQQQQ1,4.0,1400000300\n",
    "{\"data\": [{\"paragraphs\": [{\"context\": \"a b\", \"qas\": [{\"id\": \"1\", \"question\": \"c\"}]}, {\"context\": \"d\", \"qas\": [{\"question\": \"e\"}]}]}]}",
    "{\"query\": \"a\", \"pos\": [\"b\"], \"neg\": [\"c\", \"d\"]}\n{\"query\": \"e\", \"pos\": [\"c\"], \"neg\": []}\n",
    "why is it so?\t\"it is just so\tno it is not\nhow is it done?\tit is done so\tby no means at all\n",
    ",id_left,text_left,id_right,text_right,label\n0,Q1,why?,D1,it is just so,1\n1,Q1,why?,D2,no it is not,0\n2,Q2,how?,D1,it is just so,1\n",
];
/// Data that are spread over several files.
const SETS: [&[(&str, &str)]; 8] = [
    &[("news.tsv", "N1\tvideo\tgolf\tA hole\t[]\nN2\ttv\ttv\tA play\t[]\n"), ("log", "1\tU7\t1/1/2019\tN1\tN2-1\n")],
    &[("movie_titles.csv", "1,2003,Up\n2,NULL,\"A, B\"\n"), ("a.txt", "1:\n7,5,2005-09-06\n2:\n8,4,2005-05-13\n")],
    &[("rank.train", "1 1:0.9\n0 2:0.2\n1 1:0.1\n0 1:3\n"), ("rank.train.query", "2\n2\n")],
    &[("x.train.rating", "0\t1\t5\n0\t2\t4\n1\t2\t5\n"), ("x.test.negative", "(0,3)\t4\t5\n(1,4)\t1\t5\n")],
    &[("plays", "user,game\n1,7\n1,8.0\n2,8\n"), ("info", "Nr\tGame Name\n7\tIron Road\n8\tSky Farm\n")],
    &[
        (
            "corpus.jsonl",
            "{\"_id\": \"d1\", \"title\": \"t\", \"text\": \"a b\"}\n{\"_id\": \"d2\", \"text\": \"c d\"}\n",
        ),
        ("queries.tsv", "1\twhy so\n2\thow so\n"),
        ("qrels", "1 0 d1 1\n1 0 d2 0\n2 0 d2 2\n"),
    ],
    &[
        ("Large_norm.txt", "-1 qid:1 1:1 #docid = A\n-1 qid:1 1:2 #docid = B\n0 qid:2 1:3 #docid = A\n"),
        ("train.txt", "1 qid:1 1:0 #docid = B\n"),
        ("test.txt", "1 qid:2 1:0 #docid = A\n"),
    ],
    &[
        ("vocabulary", "idx_1\twhy\nidx_2\tso\n"),
        ("answers", "1\tidx_2\n2\tidx_1 idx_2\n"),
        ("train", "idx_1\t1\n"),
        ("test1", "2\tidx_1 idx_1\t1 2\n"),
    ],
];
const FORMATS: [FileFormat; 10] = {
    use FileFormat::*;
    [Table, Adjacency, Citeulike, Matrix, Amazon, Letor, Qrels, Squad, Triples, Insuranceqa]
};
const PIECES: [&str; 21] = [
    "\n", "\r", "\"", ",", ":", "#", " ", "\t", "é", "\u{feff}", "-", "9999", "1e38", "qid:", "{", "user", "[", "(",
    "0", ".0", "idx_",
];

fn config() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

fn any_options() -> impl Strategy<Value = Options> {
    let splits =
        select(vec![None, Some("random"), Some("time"), Some("leave-one-out"), Some("query"), Some("first-rows")]);
    (splits, proptest::option::of(1..3), select(vec![None, Some("global")])).prop_map(|(split, most, scaling)| {
        options(json!({"split": split, "subset": {"queries": most, "unlabelled": most}, "scaling": scaling}))
    })
}

/// A sample's files, with a few spans replaced by other text or by raw bytes, and perhaps a format that does not fit.
fn damaged_sample() -> impl Strategy<Value = (Vec<(&'static str, Vec<u8>)>, Option<FileFormat>)> {
    let piece = prop_oneof![3 => select(&PIECES).prop_map(Vec::from), 1 => prop::collection::vec(any::<u8>(), 0..2)];
    let edits = prop::collection::vec((any::<Index>(), any::<Index>(), 0..4usize, piece), 0..5);
    let samples: Vec<_> = SAMPLES.iter().map(|&text| vec![("a", text)]).chain(SETS.map(Vec::from)).collect();
    let damaged = (select(samples), edits).prop_map(|(sample, edits)| {
        let mut files: Vec<_> = sample.into_iter().map(|(name, text)| (name, Vec::from(text))).collect();
        for (which, place, length, piece) in edits {
            let bytes = &mut which.get_mut(&mut files).1;
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + length), piece);
        }
        files
    });
    (damaged, proptest::option::weighted(0.25, select(&FORMATS)))
}

#[test]
fn the_samples_are_sound_before_they_are_damaged() {
    SAMPLES.iter().for_each(|text| assert_sound(&load(text)));
    SETS.iter().for_each(|set| assert_sound(&load_all(set.iter().map(|(name, text)| file(name, text)).collect())));
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_damaged_file_gives_an_error_or_a_sound_data_set((files, format) in damaged_sample(), options in any_options()) {
        let inputs = || files.iter().map(|(name, bytes)| file(name, bytes).format(format)).collect();
        if let Some(preview) = data::preview(inputs(), &options) {
            prop_assert!(preview.rows.iter().all(|row| row.len() == preview.headings.len()));
        }
        for task in [Task::Search, Task::Answering] {
            let _ = data::read_unlabelled(inputs(), &Options { task: Some(task), ..options.clone() });
        }
        match data::load(inputs(), &options) {
            Ok(dataset) => [dataset.for_tuning(1), dataset].iter().for_each(assert_sound),
            Err(error) => prop_assert!(!error.to_string().contains(char::is_control), "{error:?}"),
        }
    }

    #[test]
    fn a_written_table_reads_back(
        rows in prop::collection::btree_map(("[a-c1é]{1,2}", "[x-z保]([,;|\"' \t\n#]?[x-z0-9]){0,3}"), 1..=5u8, 1..20),
        separator in select(vec![",", ";", "\t", "|"]),
        end in select(vec!["\n", "\r\n", "\r"]),
    ) {
        let line = |cells: [&str; 3]| cells.map(|cell| format!("\"{}\"", cell.replace('"', "\"\""))).join(separator) + end;
        let body: String = rows.iter().map(|((user, item), rating)| line([&rating.to_string(), user, item])).collect();
        let text = line(["rating", "user", "item"]) + &body + &line(["5", "z", "z"]);
        let liked = rows.iter().filter(|row| *row.1 >= 4).map(|((user, item), _)| format!("{user}>{item}"));
        let mut wanted: Vec<_> = liked.chain(["z>z".into()]).collect();
        wanted.sort();
        prop_assert_eq!(positives(&load(text)), wanted);
    }

    #[test]
    fn lists_and_matrices_read_back_as_the_table_does(
        users in prop::collection::vec(prop::collection::vec(0..=5u8, 8), 3..12),
        separator in select(vec![",", "\t", " "]),
    ) {
        let rows = || users.iter().zip(1..);
        let liked = |row: &[u8]| (1..=8).filter(|item| row[item - 1] >= 4).collect::<Vec<_>>();
        let mut wanted: Vec<_> = rows().flat_map(|(row, user)| liked(row).into_iter().map(move |item| format!("u{user}>i{item}"))).collect();
        wanted.sort();
        prop_assume!(users.iter().flatten().any(|&rating| rating == 5));
        let line = |first: String, cells: Vec<String>| [vec![first], cells].concat().join(separator) + "\n";
        let items = |items: Vec<usize>| items.iter().map(|item| format!("i{item}")).collect();
        let lists: String = rows().map(|(row, user)| line(format!("u{user}"), items(liked(row)))).collect();
        prop_assert_eq!(&positives(&load_all(vec![file("a", lists).format(FileFormat::Adjacency)])), &wanted);
        let body: String = rows().map(|(row, user)| line(format!("u{user}"), row.iter().map(u8::to_string).collect())).collect();
        prop_assert_eq!(positives(&load(line("who".into(), items((1..=8).collect())) + &body)), wanted);
    }

    #[test]
    fn written_features_read_back_exactly(
        rows in prop::collection::vec((0..4u8, prop::collection::btree_map(1..12usize, -1e6..1e6f32, 1..5)), 1..150),
        gap in select(vec![" ", "\t"]),
    ) {
        let line = |(number, (query, values)): (usize, &(u8, BTreeMap<usize, f32>))| {
            let values: String = values.iter().map(|(index, value)| format!("{gap}{index}:{value}")).collect();
            format!("1 qid:{query}{values} #{number}\n")
        };
        let dataset = load_with(rows.iter().enumerate().map(line).collect::<String>(), &options(json!({"scaling": "none"})));
        assert_sound(&dataset);
        for (id, found) in dataset.collection.document_ids.iter().zip(features(&dataset).values.rows()) {
            let written = &rows[id.parse::<usize>().unwrap()].1;
            let wanted: Vec<f32> = (1..=found.len()).map(|index| written.get(&index).copied().unwrap_or(0.0)).collect();
            prop_assert_eq!(found.to_vec(), wanted);
        }
    }
}
