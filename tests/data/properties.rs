//! Seeded properties of the readers. `PROPTEST_CASES=100000 cargo test --test data properties` runs many more.

use std::collections::BTreeMap;

use advir::data::{self, Options};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::json;

use crate::support::*;

const SAMPLES: [&str; 6] = [
    "user,item,rating,date\nu,\"a, b\",5,2024-01-31T10:00:00+01:00\nu,c,4,01/02/2024\nv,c,2,3 Feb 2024 1:00 pm\n",
    "1::10::5::978300760\n1::11::4::978302109\n2::10::4::978301968\n",
    "1 qid:1 1:NULL 2:0.5 #docid = A\n-1 qid:1 1:-7 3:1e3 #docid = B\n2 qid:2 0:1\n1 qid:1 2:1\n",
    "{\"id\": 1, \"question\": \"Why é?\", \"answers\": [\"a\", \"保险\"], \"negatives\": [\"b\"]}\n{\"question\": \"How?\", \"answers\": \"b\"}\n",
    "question;answer;label\nWhy?;\"Be\ncause\";1\nWhy?;No;0\nHow?;So;1\n",
    "qid\tlabel\tx\ty\n1\t1\t0,5\t2\n1\t0\t\t3\n2\t1\t1\t1\n",
];
const PIECES: [&str; 16] =
    ["\n", "\r", "\"", ",", ":", "#", " ", "\t", "é", "\u{feff}", "-", "9999", "1e38", "qid:", "{", "user"];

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

/// A sample with a few spans replaced by other text or by raw bytes.
fn damaged_sample() -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![3 => select(&PIECES).prop_map(Vec::from), 1 => prop::collection::vec(any::<u8>(), 0..2)];
    (select(&SAMPLES), prop::collection::vec((any::<Index>(), 0..4usize, piece), 0..5)).prop_map(|(sample, edits)| {
        let mut bytes = Vec::from(sample);
        for (place, length, piece) in edits {
            let start = place.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + length), piece);
        }
        bytes
    })
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_damaged_file_gives_an_error_or_a_sound_data_set(bytes in damaged_sample(), options in any_options()) {
        match data::load(vec![file("a", bytes)], &options) {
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
