//! `--trec`: a folder of run files, which all belong to its one file of labels.

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;
use std::sync::OnceLock;

use advir::{Error, Result, Session};
use clap::Args;

use crate::output::{self, Inputs};

const QRELS: &str = "test.qrels";
/// A longer run file, of about 3 GB, is written only on request.
const MOST_LINES: u64 = 100_000_000;

#[derive(Debug, Args)]
pub struct TrecArgs {
    /// Write the test rankings and labels into this folder, as TREC run and qrels files
    #[arg(long, value_name = "DIR")]
    trec: Option<PathBuf>,
    /// How many documents a run file has for each query [default: all]
    #[arg(long, value_name = "N", requires = "trec", value_parser = clap::value_parser!(u32).range(1..))]
    trec_depth: Option<u32>,
}

pub struct TrecFolder {
    path: PathBuf,
    depth: usize,
    qrels: String,
    /// Run files for other labels, all of which this command is going to replace.
    outdated: Vec<PathBuf>,
    /// The outcome of writing the labels, which is done with the first run file.
    labelled: OnceLock<Result<()>>,
}

impl TrecArgs {
    pub fn is_given(&self) -> bool {
        self.trec.is_some()
    }

    /// Checks that runs of these names can be written, for the session's data. Changes no file yet.
    pub fn open(
        &self,
        subfolder: Option<&str>,
        runs: Vec<String>,
        session: &Session,
        inputs: &Inputs,
    ) -> Result<Option<TrecFolder>> {
        let Some(mut path) = self.trec.clone() else { return Ok(None) };
        path.extend(subfolder);
        let (depth, qrels) = (self.trec_depth.map_or(usize::MAX, |depth| depth as usize), session.trec_qrels());
        if qrels.is_empty() {
            return Err(Error::Data("--trec needs test labels, and these data have none".into()));
        }
        let lines = session.trec_run_lines(depth);
        if self.trec_depth.is_none() && lines > MOST_LINES {
            return Err(Error::Usage(format!(
                "a TREC run file would have {lines} lines: give --trec-depth, for which 1000 is usual"
            )));
        }
        output::create_folder(&path)?;
        let mut folder = TrecFolder { path, depth, qrels, outdated: Vec::new(), labelled: OnceLock::new() };
        let own: Vec<_> = runs.iter().map(|name| folder.run_file(name)).collect();
        own.iter().chain([&folder.path.join(QRELS)]).try_for_each(|file| inputs.check_output(file))?;
        folder.outdated = folder.runs_for_other_labels();
        if let Some(other) = folder.outdated.iter().find(|file| !own.contains(file)) {
            return Err(Error::Usage(format!(
                "{} was made for other test labels than these: give --trec another folder, or move that file",
                other.display()
            )));
        }
        Ok(Some(folder))
    }
}

impl TrecFolder {
    pub fn write(&self, name: &str, session: &mut Session) -> Result<()> {
        self.labelled.get_or_init(|| self.write_labels()).clone()?;
        output::write_with(&self.run_file(name), |out| session.write_trec_run(out, self.depth))
    }

    /// Outdated runs are emptied first, so that none stands beside the new labels if its successor fails.
    fn write_labels(&self) -> Result<()> {
        self.outdated.iter().try_for_each(|file| output::write(file, ""))?;
        output::write(&self.path.join(QRELS), &self.qrels)
    }

    fn run_file(&self, name: &str) -> PathBuf {
        self.path.join(format!("{name}.run"))
    }

    fn runs_for_other_labels(&self) -> Vec<PathBuf> {
        let old = Some(self.path.join(QRELS)).filter(|file| file.is_file()).and_then(|file| fs::read(file).ok());
        let lines = |text: &str| text.lines().map(String::from).collect::<HashSet<_>>();
        if old.is_none_or(|old| lines(&String::from_utf8_lossy(&old)) == lines(&self.qrels)) {
            return Vec::new();
        }
        let files = fs::read_dir(&self.path).into_iter().flatten().flatten().map(|entry| entry.path());
        files.filter(|file| file.is_file() && file.extension().is_some_and(|end| end == "run")).collect()
    }
}
