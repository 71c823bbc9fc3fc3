//! The command line as a user meets it.

mod support;

use serde_json::Value;
use support::{advir, folder, json};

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
    assert!(advir(&folder, "rank run --query nobody").2.contains("no query with the id \"nobody\""));
}

#[test]
fn rank_takes_a_shops_filters_and_reports_what_it_skips() {
    let folder = folder();
    json(&folder, "train --train likes.csv --test-share 0 --save run");
    std::fs::write(folder.path().join("stock.txt"), "\u{feff}=1+1\r\n=1+2\r\n\r\n=1+4\r\nnew\r\n").unwrap();
    for who in ["--user u3", "--like =1+6 --niche 0.5", "--similar =1+6", "--user nobody --popular-if-unknown"] {
        let ranking = &json(&folder, &format!("rank run {who} --only stock.txt --exclude =1+4 --exclude =1+1"))[0];
        assert!(ranking["documents"][0]["id"] == "=1+2" && ranking["documents"][1].is_null(), "{who}: {ranking}");
    }
    let (code, _, notes) = advir(&folder, "rank run --only stock.txt");
    assert!(code == 0 && notes.lines().count() == 1 && notes.contains("\"new\""), "{notes}");
    assert_eq!(json(&folder, "rank run --like =1+6 --like gone")[0]["skipped"][0], "gone");
    for (line, code) in [("--like gone", 1), ("--only absent", 1), ("--niche 2", 2), ("--similar =1+6 --niche 1", 2)] {
        assert_eq!(advir(&folder, &format!("rank run {line}")).0, code, "{line}");
    }
}

#[test]
fn a_trec_run_of_limited_depth_is_the_start_of_the_whole_one() {
    let folder = folder();
    // Popularity has many ties, which the cut must break in the same way.
    let top = |depth: &str| {
        json(&folder, &format!("train --train likes.csv --method popularity --trec trec{depth}"));
        let run = std::fs::read_to_string(folder.path().join("trec/popularity.run")).unwrap();
        run.lines().map(|line| line.split(' ').take(4).map(String::from).collect()).collect::<Vec<Vec<_>>>()
    };
    let mut whole = top("");
    whole.retain(|line| line[3].parse::<u32>().unwrap() <= 3);
    assert!(whole.len() >= 30 && top(" --trec-depth 3") == whole);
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

#[test]
fn a_saved_run_remembers_its_files_its_split_and_its_learning_curve() {
    let (folder, line) = (folder(), "train --train likes.csv --epochs 20 --test-share 0.4 --split-seed 5");
    let stopped = json(&folder, &format!("{line} --stop-after 7 --save run"));
    let bytes = std::fs::read(folder.path().join("run")).unwrap();
    let saved = advir::SavedRun::parse(&bytes).unwrap();
    let file = advir::data::Input::open(folder.path().join("likes.csv")).unwrap();
    let session = saved.resume(advir::data::load(vec![file], &saved.options(&Default::default())).unwrap()).unwrap();
    let (first, last) = (session.curve()[0], session.curve()[session.curve().len() - 1]);
    assert!(first.epoch == 1.0 && last.epoch == 7.0 && stopped["test"]["ndcg@5"] == last.test.ndcg5);

    let whole = json(&folder, line);
    for line in ["train --resume run", "train --resume run --train likes.csv"] {
        assert_eq!(json(&folder, line)["test"], whole["test"]);
    }
    assert!(advir(&folder, "train --resume run --split-seed 6").2.contains("does not match these data"));
}

#[test]
fn a_model_of_all_the_data_recommends_for_known_and_new_users() {
    let folder = folder();
    let (code, out, error) = advir(&folder, "train --train likes.csv --test-share 0 --save run");
    assert!(code == 0 && out.contains("nothing was measured"), "{error}");
    let tastes = |line: &str| {
        let documents = json(&folder, &format!("rank run {line}"))[0]["documents"].take();
        let taste = |item: &Value| item["id"].as_str().unwrap()[3..].parse::<u32>().unwrap() % 2;
        documents.as_array().unwrap().iter().map(taste).collect::<Vec<_>>()
    };
    assert_eq!(tastes("--user u3 --top 99"), [0; 10]);
    assert_eq!(tastes("--user u3 --top 5 --include-rated"), [1; 5]);
    assert_eq!(tastes("--like =1+1 --like =1+3 --top 5"), [1; 5]);
    assert_eq!(tastes("--similar =1+2 --top 5"), [0; 5]);
}

#[test]
fn rank_takes_new_rows_and_questions_without_labels() {
    let folder = folder();
    let write = |name, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let row = |at: usize| format!("{} qid:{} 1:{} 2:0.5\n", u8::from(at % 10 > 6), at / 10, at % 10 * 50);
    write("rows.txt", &(0..100).map(row).collect::<String>());
    write("new.txt", "qid:a 1:1 2:0.5 #low\nqid:a 1:3 2:0.5 #high\n");
    json(&folder, "train --train rows.txt --save run");
    let ranked = json(&folder, "rank run --input new.txt");
    assert!(ranked[0]["query"] == "a" && ranked[0]["documents"][0]["id"] == "high", "{ranked}");
    assert_eq!(ranked, json(&folder, "rank run --train new.txt"));

    write("faq.csv", "question,answer\nwhy is it blue?,blue light scatters\nwhat melts ice?,salt melts ice\n");
    write("asked.txt", "Does salt work?\n");
    json(&folder, "train --train faq.csv --method bm25 --test-share 0 --save run");
    std::fs::remove_file(folder.path().join("faq.csv")).unwrap();
    for line in ["rank run --question salt", "rank run --input asked.txt"] {
        assert_eq!(json(&folder, line)[0]["documents"][0]["title"], "salt melts ice");
    }
}

#[test]
fn a_random_seed_is_reported_and_repeats_the_run() {
    let (folder, line) = (folder(), "train --data toy --epochs 2 --json --seed");
    let (_, out, error) = advir(&folder, &format!("{line} random"));
    let first: Value = serde_json::from_str(&out).unwrap();
    let seed = &first["settings"]["seed"];
    assert!(error.contains(&format!("the seed is {seed}")));
    assert_eq!(json(&folder, &format!("train --data toy --epochs 2 --seed {seed}"))["test"], first["test"]);
    assert_ne!(json(&folder, "train --data toy --epochs 2 --seed random")["settings"]["seed"], *seed);
}

#[test]
fn metrics_take_any_cut_off() {
    let (folder, line) = (folder(), "train --train likes.csv --epochs 5 --metrics");
    let test = &json(&folder, &format!("{line} recall@1000,ndcg@5,ndcg@2"))["test"];
    assert!(test["recall@1000"] == 1.0 && test["ndcg@2"].is_f64() && test["recall@10"].is_f64(), "{test}");
    assert_eq!(advir(&folder, &format!("{line} ndcg@0")).0, 2);
}

#[test]
fn reproduce_fails_when_every_run_diverges() {
    let line = "reproduce --train likes.csv --experiments table --methods plain --seeds 2 --set learning_rate=100";
    let (code, out, error) = advir(&folder(), line);
    assert!(code == 1 && out.is_empty() && error.contains("every run diverged"), "{out} {error}");
}
