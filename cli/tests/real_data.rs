//! Floors on the real data sets. A test whose data have not been fetched says that it skipped.

use std::io::Write;
use std::process::Command;

use serde_json::Value;

/// The mean clean and attacked figure over some seeds.
fn train(line: &str, metric: &str, seeds: u32) -> Option<[f64; 2]> {
    let mut means = [0.0; 2];
    for seed in 1..=seeds {
        let line = format!("train --json --seed {seed} {line}");
        let output = Command::new(env!("CARGO_BIN_EXE_advir")).args(line.split(' ')).output().unwrap();
        let error = String::from_utf8_lossy(&output.stderr);
        if error.contains("has not been fetched") {
            // The test runner would swallow `eprintln!`.
            let _ = writeln!(std::io::stderr(), "skipped, for want of its data: advir {line}");
            return None;
        }
        let report: Value = serde_json::from_slice(&output.stdout).expect(&error);
        for (mean, part) in means.iter_mut().zip(["test", "attacked"]) {
            *mean += report[part][metric].as_f64().unwrap_or(0.0) / f64::from(seeds);
        }
    }
    Some(means)
}

#[test]
fn on_movielens_advir_reaches_the_paper_and_resists_the_attack() {
    let run = |method| train(&format!("--data ml-100k --preset paper --attack 0.005 --method {method}"), "ndcg@5", 1);
    let (Some(advir), Some(sampling)) = (run("advir"), run("sampling")) else { return };
    assert!(advir[0] >= 0.42 && advir[1] >= 0.2 && advir[1] > sampling[1] + 0.05, "{advir:?} {sampling:?}");
}

#[test]
fn on_mq2008_advir_and_lambdamart_reach_their_floors() {
    let Some(advir) = train("--data mq2008 --method advir --attack 0.1", "ndcg@5", 3) else { return };
    assert!(advir[0] >= 0.68 && advir[1] >= 0.59, "{advir:?}");
    assert!(train("--data mq2008 --method lambdamart", "ndcg@5", 1).unwrap()[0] >= 0.676);
}

#[test]
fn on_mslr_training_beats_the_untrained_model() {
    let Some([untrained, _]) = train("--data mslr --method advir --epochs 0", "ndcg@5", 1) else { return };
    let [trained, _] = train("--data mslr --method advir", "ndcg@5", 1).unwrap();
    assert!(trained > 0.33 && trained > untrained, "{untrained} {trained}");
}

#[test]
fn on_insuranceqa_bm25_gives_its_known_figure() {
    let Some([figure, _]) = train("--data insuranceqa --preset paper --method bm25", "p@1", 1) else { return };
    assert!((figure - 0.60).abs() < 0.025, "{figure}");
}
