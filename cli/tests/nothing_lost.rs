//! No command destroys a user's file, or a result that took time.

mod support;

use std::fs;

use support::{advir, folder, json};
use tempfile::TempDir;

const TRAIN: &str = "train --train likes.csv --epochs 2";
const REPRODUCE: &str = "reproduce --experiments table --methods plain --seeds 1 --set epochs=2";

fn read(folder: &TempDir, name: &str) -> Vec<u8> {
    fs::read(folder.path().join(name)).unwrap()
}

#[track_caller]
fn assert_refused(folder: &TempDir, line: &str, kept: &str) {
    let before = read(folder, kept);
    let (code, out, error) = advir(folder, line);
    assert!(code == 2 && out.is_empty() && read(folder, kept) == before, "{line}: {code} {error}");
}

#[test]
fn an_output_that_is_an_input_is_refused() {
    let folder = folder();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir_all(path("out/own")).unwrap();
    fs::create_dir(path("data")).unwrap();
    for copy in ["data/likes.csv", "out/advir.run", "out/results.json", "out/own/test.qrels"] {
        fs::copy(path("likes.csv"), path(copy)).unwrap();
    }
    fs::hard_link(path("likes.csv"), path("linked.csv")).unwrap();
    json(&folder, &format!("{TRAIN} --stop-after 1 --save run"));
    for (line, kept) in [
        (format!("{TRAIN} --save likes.csv"), "likes.csv"),
        (format!("{TRAIN} --save data/../likes.csv"), "likes.csv"),
        (format!("{TRAIN} --save linked.csv"), "linked.csv"),
        (format!("{TRAIN} --test data/likes.csv --save data/likes.csv"), "data/likes.csv"),
        (format!("{TRAIN} --trec data --save data/advir.run"), "data/likes.csv"),
        ("train --train data --save data/likes.csv".into(), "data/likes.csv"),
        ("train --resume run --save likes.csv".into(), "likes.csv"),
        ("train --train out/advir.run --trec out".into(), "out/advir.run"),
        (format!("{REPRODUCE} --train out/results.json --out out"), "out/results.json"),
        (format!("{REPRODUCE} --train out/own/test.qrels --trec out"), "out/own/test.qrels"),
    ] {
        assert_refused(&folder, &line, kept);
    }
    assert_eq!(json(&folder, "train --resume run --save run")["epochs"], 2);
}

#[test]
fn a_run_that_diverges_at_once_leaves_the_earlier_run_alone() {
    let folder = folder();
    json(&folder, &format!("{TRAIN} --save run"));
    let good = read(&folder, "run");
    let diverge = |rate: f64| {
        advir(
            &folder,
            &format!(
                "train --data toy --set optimizer=sgd --set l2=1 --set batch=1 --set learning_rate={rate} --save run"
            ),
        )
    };
    let (code, _, error) = diverge(100.0);
    assert!(code == 1 && error.contains("epoch 1:") && !error.contains("last good model"), "{error}");
    assert!(read(&folder, "run") == good);
}

#[test]
fn a_run_that_diverges_later_saves_its_last_good_model() {
    let folder = folder();
    let line =
        "train --train likes.csv --method plain --set optimizer=sgd --set schedule=constant --set learning_rate=4";
    let (code, _, error) = advir(&folder, &format!("{line} --save run"));
    assert!(code == 1 && error.contains("lower learning_rate") && error.contains("last good model"), "{error}");
    assert!(json(&folder, "rank run")[0]["documents"][0]["score"].is_f64());
}

#[test]
fn reproduce_stops_at_once_without_test_labels_or_a_place_for_its_results() {
    let folder = folder();
    let (code, out, error) = advir(&folder, &format!("{REPRODUCE} --train likes.csv --test-share 0"));
    assert!(code == 1 && out.is_empty() && error.contains("test labels"), "{out} {error}");
    fs::create_dir_all(folder.path().join("out/results.json")).unwrap();
    let (code, _, error) = advir(&folder, &format!("{REPRODUCE} --train likes.csv --out out --trec trec"));
    assert!(code == 1 && error.contains("results.json"), "{error}");
    assert!(!folder.path().join("trec/own/plain-1.run").exists(), "nothing was trained");
}

#[test]
fn a_trec_folder_never_holds_runs_for_other_labels() {
    let folder = folder();
    let line = |more: &str| format!("{TRAIN} --trec trec {more}");
    json(&folder, &line("--method plain"));
    let labels = read(&folder, "trec/test.qrels");
    json(&folder, &line("--method plain --split-seed 9"));
    assert!(read(&folder, "trec/test.qrels") != labels && !read(&folder, "trec/plain.run").is_empty());
    json(&folder, &line("--method als --split-seed 9"));
    assert_refused(&folder, &line("--method plain"), "trec/test.qrels");

    let line = format!("{REPRODUCE} --train likes.csv --trec many");
    json(&folder, &line.replace("--seeds 1", "--seeds 2"));
    assert_refused(&folder, &format!("{line} --split-seed 9"), "many/own/test.qrels");
}

#[test]
fn a_closed_stderr_changes_no_outcome() {
    let folder = folder();
    for (line, code) in [(format!("{TRAIN} --seed random"), 0), ("train --train absent.csv".into(), 1)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = support::command(&folder, &line).stderr(writer).output().unwrap();
        assert_eq!((output.status.code(), output.stdout.is_empty()), (Some(code), code == 1), "{line}");
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    use super::*;

    #[test]
    fn saving_follows_a_link_and_keeps_the_mode() {
        let folder = folder();
        let path = |name: &str| folder.path().join(name);
        symlink("likes.csv", path("data")).unwrap();
        assert_refused(&folder, &format!("{TRAIN} --save data"), "likes.csv");

        fs::create_dir(path("runs")).unwrap();
        symlink("first", path("runs/latest")).unwrap();
        json(&folder, &format!("{TRAIN} --save runs/latest"));
        let first = read(&folder, "runs/first");
        fs::set_permissions(path("runs/first"), fs::Permissions::from_mode(0o640)).unwrap();
        json(&folder, &format!("{TRAIN} --seed 2 --save runs/latest"));
        assert!(path("runs/latest").is_symlink() && read(&folder, "runs/first") != first);
        assert_eq!(fs::metadata(path("runs/first")).unwrap().permissions().mode() & 0o777, 0o640);

        symlink("loop", path("loop")).unwrap();
        assert_eq!(advir(&folder, &format!("{TRAIN} --save loop")).0, 1);
    }

    #[test]
    fn a_pipe_gets_the_run_and_stays_a_pipe() {
        let folder = folder();
        let pipe = folder.path().join("pipe");
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let reader = std::thread::spawn({
            let pipe = pipe.clone();
            move || fs::read(pipe).unwrap()
        });
        json(&folder, &format!("{TRAIN} --save pipe"));
        assert!(fs::metadata(&pipe).unwrap().file_type().is_fifo());
        assert!(advir::Fitted::load(&reader.join().unwrap()).is_ok());
    }

    #[test]
    fn results_are_printed_though_their_file_fails_at_the_end() {
        let folder = folder();
        fs::create_dir(folder.path().join("out")).unwrap();
        // A socket passes the check at the start, as a device would, and cannot be opened.
        let _socket = std::os::unix::net::UnixListener::bind(folder.path().join("out/results.md")).unwrap();
        for line in [format!("{REPRODUCE} --train likes.csv --out out"), format!("{TRAIN} --save out/results.md")] {
            let (code, out, error) = advir(&folder, &format!("{line} --json"));
            assert!(code == 1 && out.contains("ndcg@5") && error.contains("results.md"), "{line}: {error}");
        }
    }

    #[test]
    fn a_signal_during_a_write_leaves_no_temporary_file() {
        let folder = folder();
        // A run file of 1.6 billion lines, which is never finished.
        let rows = (0..200_000).map(|at| format!("u{},i{}\n", at / 5, at * 7 % 40_001));
        fs::write(folder.path().join("many.csv"), format!("user,item\n{}", rows.collect::<String>())).unwrap();
        let line = "train --train many.csv --method popularity --trec trec";
        let (code, _, error) = advir(&folder, line);
        assert!(code == 2 && error.contains("--trec-depth"), "{error}");

        let mut command = support::command(&folder, &format!("{line} --trec-depth 99999"));
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        let files = || fs::read_dir(folder.path().join("trec")).into_iter().flatten().flatten();
        while !files().any(|file| file.metadata().is_ok_and(|found| found.len() > 5_000_000)) {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        // Ctrl-C takes the same path, but a test that runs in the background inherits it as ignored.
        assert!(Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap().success());
        assert_eq!(child.wait().unwrap().signal(), Some(15));
        assert_eq!(files().map(|file| file.file_name()).collect::<Vec<_>>(), ["test.qrels"]);
    }
}
