//! A leak into the test labels is named beside the figures of each command.

mod support;

use support::{advir, folder, json};

#[test]
fn a_leak_is_named_beside_every_table_and_in_the_json() {
    let folder = folder();
    let rows = |query| format!("1 qid:{query} 1:0.9\n0 qid:{query} 1:0.2\n");
    for (name, query) in [("a", 1), ("b", 2)] {
        std::fs::write(folder.path().join(name), rows(query)).unwrap();
    }
    let reproduce = "reproduce --experiments table --methods plain --seeds 1 --set epochs=1";
    for command in ["describe", "train --epochs 1", reproduce] {
        let line = format!("{command} --train a --test b");
        for output in [advir(&folder, &line).1, json(&folder, &line).to_string()] {
            assert!(output.contains("1 of the 1 test positive"), "{command}: {output}");
        }
    }
}
