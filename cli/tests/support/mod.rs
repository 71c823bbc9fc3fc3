//! Running `advir` in a folder of its own.

use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// A folder with `likes.csv`, in which two groups of users each like their own half of the items.
pub fn folder() -> TempDir {
    let rows = (0..400).filter(|at| at / 20 % 2 == at % 2).map(|at| format!("u{},=1+{}\n", at / 20, at % 20));
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("likes.csv"), format!("user,item\n{}", rows.collect::<String>())).unwrap();
    folder
}

pub fn command(folder: &TempDir, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_advir"));
    command.args(line.split(' ')).current_dir(folder);
    command
}

/// The exit code, stdout and stderr.
pub fn advir(folder: &TempDir, line: &str) -> (i32, String, String) {
    let output = command(folder, line).output().unwrap();
    let [out, error] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, error)
}

pub fn json(folder: &TempDir, line: &str) -> Value {
    let (code, out, error) = advir(folder, &format!("{line} --json"));
    assert_eq!(code, 0, "{error}");
    serde_json::from_str(&out).unwrap()
}
