//! The command line as a user meets it.

use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// A folder with `likes.csv`, in which two groups of users each like their own half of the items.
fn folder() -> TempDir {
    let rows = (0..400).filter(|at| at / 20 % 2 == at % 2).map(|at| format!("u{},=1+{}\n", at / 20, at % 20));
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("likes.csv"), format!("user,item\n{}", rows.collect::<String>())).unwrap();
    folder
}

/// The exit code, stdout and stderr.
fn advir(folder: &TempDir, line: &str) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_advir")).args(line.split(' ')).current_dir(folder).output().unwrap();
    let [out, error] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, error)
}

fn json(folder: &TempDir, line: &str) -> Value {
    let (code, out, error) = advir(folder, &format!("{line} --json"));
    assert_eq!(code, 0, "{error}");
    serde_json::from_str(&out).unwrap()
}

#[test]
fn train_prints_the_promised_json() {
    let report = json(
        &folder(),
        "train --train likes.csv --method advir --seed 2 --epochs 120 --labels 0.9 --attack 0.5 --set tau=0.7",
    );
    let [clean, attacked] = ["test", "attacked"].map(|part| report[part]["ndcg@5"].as_f64().unwrap());
    assert!(clean > 0.8 && attacked < clean, "{report}");
    assert!(report["test"]["p@5"].is_f64() && report["test"]["queries"].is_u64() && report["train_seconds"].is_f64());
    assert!(report["epochs"] == 120 && report["settings"]["seed"] == 2 && report["settings"]["tau"] == 0.7);
}

#[test]
fn bad_data_exit_with_1_and_bad_usage_with_2() {
    let folder = folder();
    std::fs::write(folder.path().join("bad.txt"), "1 qid:1 1:0.5\n0 qid:1 1:abc\n").unwrap();
    for (line, code, words) in [
        ("train --train bad.txt", 1, "bad.txt, line 2"),
        ("train --train absent.csv", 1, "absent.csv"),
        ("train --train likes.csv --save no/folder/run", 1, "cannot write no/folder/run"),
        ("rank likes.csv", 1, "likes.csv: this is not a safetensors file"),
        ("train --data toy --method magic", 2, "advir-uniform"),
        ("train --data toy --set tau=0", 2, "tau must be a number from 0.001"),
        ("train --data toy --epochs -1", 2, "epochs must be"),
        ("train --data toy --attack -1", 2, "the attack's size"),
        ("train --data nowhere", 2, "ml-100k"),
        ("train", 2, "--data NAME"),
    ] {
        let (found, out, error) = advir(&folder, line);
        assert!(found == code && out.is_empty() && error.contains(words), "{line}: {found} {error}");
    }
}

#[test]
fn a_stopped_run_continues_to_the_same_result() {
    let folder = folder();
    assert_eq!(json(&folder, "train --data toy --epochs 20 --stop-after 7 --save run")["epochs"], 7);
    let (continued, whole) = (json(&folder, "train --resume run"), json(&folder, "train --data toy --epochs 20"));
    assert_eq!((&continued["test"], &continued["epochs"]), (&whole["test"], &whole["epochs"]));
}

#[test]
fn rank_gives_csv_that_a_spreadsheet_will_not_run() {
    let folder = folder();
    json(&folder, "train --train likes.csv --save run");
    let (_, csv, _) = advir(&folder, "rank run --query u3 --top 2");
    assert!(csv.starts_with("query,rank,document,title,score\nu3,1,'=1+") && csv.lines().count() == 3, "{csv}");
    assert!(advir(&folder, "rank run --query nobody").2.contains("no query \"nobody\""));
}

#[test]
fn a_diverged_run_saves_its_last_good_model() {
    let folder = folder();
    let (code, _, error) = advir(&folder, "train --train likes.csv --set learning_rate=100 --save run");
    assert!(code == 1 && error.contains("lower learning_rate"), "{error}");
    assert!(json(&folder, "rank run")[0]["documents"][0]["score"].is_f64());
}

#[test]
fn reproduce_writes_tables_plots_and_trec_files() {
    let folder = folder();
    let results =
        json(&folder, "reproduce --data toy --methods plain,advir --seeds 2 --set epochs=4 --out out --trec trec");
    let topics: Vec<_> = results["reports"].as_array().unwrap().iter().map(|report| &report["topic"]).collect();
    assert_eq!(topics, ["table", "curves", "labels", "sampling", "attack"]);
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(read("out/results.md").contains("| `advir` | ") && read("out/toy-paper-attack.svg").contains("<polyline"));
    assert!(read("trec/toy/advir-2.run").contains(" Q0 ") && !read("trec/toy/test.qrels").is_empty());
}
