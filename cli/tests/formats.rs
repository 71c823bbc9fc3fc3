//! Published formats through the command line: choosing a format, folders, and the candidates that files fix.

use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

/// What the command prints as JSON, or its error.
fn advir(folder: impl AsRef<Path>, line: &str) -> Result<Value, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_advir"));
    let output = command.args(line.split(' ')).arg("--json").current_dir(folder).output().unwrap();
    serde_json::from_slice(&output.stdout).map_err(|_| String::from_utf8(output.stderr).unwrap())
}

fn counts(report: &Value) -> [u64; 3] {
    ["queries", "documents", "positives"].map(|key| report[key].as_u64().unwrap())
}

/// How many documents the TREC run of a training command ranks for each test query.
fn ranked_for_each_query(folder: &TempDir, line: &str) -> Vec<usize> {
    advir(folder, &format!("train {line} --epochs 1 --trec out")).unwrap();
    let is_run = |path: &std::path::PathBuf| path.extension().is_some_and(|extension| extension == "run");
    let mut paths = std::fs::read_dir(folder.path().join("out")).unwrap().map(|entry| entry.unwrap().path());
    let run = std::fs::read_to_string(paths.find(is_run).unwrap()).unwrap();
    let queries: Vec<_> = run.lines().map(|line| line.split(' ').next().unwrap()).collect();
    queries.chunk_by(|a, b| a == b).map(<[_]>::len).collect()
}

#[test]
fn a_chosen_format_overrules_the_reader_and_is_saved_with_the_run() {
    let folder = folder(&[("lists.csv", "ann,Up,Heat,Jaws\nbo,Up\ncy,Up\n")]);
    assert!(advir(&folder, "describe lists.csv").unwrap_err().contains("--format adjacency"));
    assert_eq!(counts(&advir(&folder, "describe lists.csv --format adjacency").unwrap()), [3, 3, 5]);
    assert!(advir(&folder, "describe lists.csv --format lists").unwrap_err().contains("`adjacency`"));
    advir(&folder, "train --train lists.csv --format adjacency --epochs 1 --save run").unwrap();
    assert_eq!(advir(&folder, "train --resume run").unwrap()["epochs"], 1);
}

#[test]
fn group_sizes_are_found_beside_their_rows() {
    let rows = "1 1:0.9\n0 1:0.2\n0 1:0.1\n1 1:0.8\n0 1:0.7\n";
    let folder = folder(&[("a", rows), ("a.query", "3\n2\n"), ("b", rows), ("b.group", "1\n4\n")]);
    for line in ["--train a --test b", "--train a a.query --test b b.group"] {
        assert_eq!(ranked_for_each_query(&folder, line), [1, 4]);
    }
    advir(&folder, "train --train a --epochs 1 --save run").unwrap();
    assert_eq!(advir(&folder, "rank run --input b").unwrap().as_array().unwrap().len(), 2);
}

#[test]
fn ncf_ranks_each_test_item_among_its_negatives() {
    let train: String = (0..20).map(|item| format!("{}\t{item}\t3\t97830000{}\n", item % 2, item % 10)).collect();
    let folder = folder(&[("x.train.rating", &train), ("x.test.negative", "(0,1)\t3\t5\t7\n(1,0)\t2\t4\n")]);
    assert_eq!(ranked_for_each_query(&folder, "--train x.train.rating --test x.test.negative --attack 0.1"), [4, 3]);
}

#[test]
fn a_folder_of_mq2008_semi_ranks_each_query_among_all_its_rows() {
    let row =
        |label: i32, query: u32, at: u32| format!("{label} qid:{query} 1:0.{at} #docid = GX{at} inc = 1 prob = 1\n");
    let fold = |query| row(1, query, 8) + &row(0, query, 2);
    let all: String = (0..27).map(|at| row(-1, at / 9, at % 9)).collect();
    let folder = folder(&[
        ("MQ2008-semi/Large_norm.txt", &all),
        ("MQ2008-semi/Large_min.txt", &all),
        ("MQ2008-semi/S1.txt", &fold(0)),
        ("MQ2008-semi/Fold1/train.txt", &fold(0)),
        ("MQ2008-semi/Fold1/vali.txt", &fold(1)),
        ("MQ2008-semi/Fold1/test.txt", &fold(2)),
    ]);
    assert_eq!(ranked_for_each_query(&folder, "--train MQ2008-semi --save run"), [9]);
    let saved = advir::SavedRun::parse(&std::fs::read(folder.path().join("run")).unwrap()).unwrap();
    assert_eq!(saved.reading().unwrap().paper_data, Some(advir::data::PaperData::Mq2008Semi));
    assert_eq!(advir(&folder, "train --resume run").unwrap()["epochs"], 1);

    let table = |more| {
        let command =
            format!("reproduce --train MQ2008-semi --experiments table --methods advir --seeds 1 --set epochs=1{more}");
        advir(&folder, &command).unwrap()["reports"][0].clone()
    };
    assert_eq!(
        (&table("")["rows"][0]["published"], &table("")["published"][0]["name"]),
        (&0.2568.into(), &"RankNet".into())
    );
    assert!(table(" --set labels=0.5")["published"].is_null() && table(" --split query")["published"].is_null());
}

#[test]
fn a_folder_of_insuranceqa_v1_ranks_each_question_among_its_pool() {
    let words: String = (1..=9).map(|index| format!("idx_{index}\tword{index}\n")).collect();
    let answers: String = (1..=9).map(|index| format!("{index}\tidx_{index} idx_1\n")).collect();
    let folder = folder(&[
        ("V1/vocabulary", &words),
        ("V1/answers.label.token_idx", &answers),
        ("V1/question.train.token_idx.label", "idx_1 idx_2\t1 2\nidx_3\t3\n"),
        ("V1/question.dev.label.token_idx.pool", "4\tidx_4\t1 4 3\n"),
        ("V1/question.test1.label.token_idx.pool", "5\tidx_5\t4 5 1\n"),
        ("V1/question.test2.label.token_idx.pool", "6 7\tidx_6 idx_7\t6 2 7 9\n"),
    ]);
    assert_eq!(ranked_for_each_query(&folder, "--train V1 --method bm25 --save run"), [3, 4]);
    let saved = advir::SavedRun::parse(&std::fs::read(folder.path().join("run")).unwrap()).unwrap();
    assert_eq!(saved.reading().unwrap().paper_data, Some(advir::data::PaperData::InsuranceQaV1));

    let report =
        &advir(&folder, "reproduce --train V1 --experiments table --methods bm25 --seeds 1").unwrap()["reports"][0];
    for name in report["published"][0]["metrics"].as_array().unwrap() {
        assert_eq!(report["rows"][0]["metrics"][name.as_str().unwrap()]["mean"], 1.0, "{name}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn needs_shared_published_files_have_their_true_counts() {
    let published = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data/published");
    let cases = [
        ("lightgbm/rank.train", [201, 3_005, 2_360]),
        ("gowalla/test.txt", [29_858, 38_546, 217_242]),
        ("ncf", [6_040, 3_706, 6_040]),
        ("wikiqa/WikiQA-test.tsv", [633, 5_951, 293]),
        ("flag/msmarco.jsonl", [10, 260, 10]),
        ("hello-ltr/title_features.csv", [40, 1_390, 292]),
        ("coat/train.ascii", [290, 300, 1_905]),
        ("steam", [11_350, 3_600, 70_477]),
    ];
    for (path, wanted) in cases {
        assert_eq!(counts(&advir(&published, &format!("describe {path}")).unwrap()), wanted, "{path}");
    }
}

#[test]
fn describe_lists_every_column_and_a_run_keeps_the_roles_that_were_chosen() {
    let rows = "qid,product_id,label,price,colour\n1,70,1,0.5,red\n1,71,0,0.2,blue\n2,72,1,0.7,red\n2,73,0,0.1,red\n";
    let folder = folder(&[("rows.csv", rows), ("two.csv", "Id,Rate,,\n,Up,Heat,Jaws\n901,5,4,1\n902,1,5,4\n")]);
    let roles = |line| {
        let report = advir(&folder, line).unwrap();
        report["columns"].as_array().unwrap().iter().map(|column| column["role"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(roles("describe rows.csv"), ["query", "document", "label", "feature", "unused"]);
    assert_eq!(
        roles("describe rows.csv --column 2=feature --column colour=title")[1..],
        ["feature", "label", "feature", "title"]
    );
    assert!(advir(&folder, "describe two.csv").unwrap_err().contains("--header-row"));
    assert_eq!(roles("describe two.csv --header-row 2"), ["user", "rating", "rating", "rating"]);

    advir(&folder, "train --train rows.csv --column product_id=feature --epochs 1 --save run").unwrap();
    assert_eq!(advir(&folder, "train --resume run").unwrap()["epochs"], 1);
    assert_eq!(advir(&folder, "rank run --input rows.csv").unwrap()[0]["documents"].as_array().unwrap().len(), 2);
}
