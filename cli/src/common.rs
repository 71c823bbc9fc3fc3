//! Arguments and output that the commands share.

use std::fmt::Display;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use advir::{Error, Result, SavedRun};
use advir_data::Part;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::source::SourceArgs;

/// Parses one of an enum's names, and lists them in the help.
pub fn one_of<T>(all: &[T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = Error> + Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|text| text.parse::<T>())
}

/// Parses `KEY=VALUE`.
pub fn assignment(text: &str) -> std::result::Result<(String, String), &'static str> {
    text.split_once('=').map(|(key, value)| (key.trim().to_owned(), value.to_owned())).ok_or("expected KEY=VALUE")
}

/// A bar on stderr, where that is a terminal.
pub fn progress_bar(unit: &str, length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template(&format!("{unit} {{pos}}/{{len}} {{wide_bar}} {{msg}} {{eta}} left"));
    ProgressBar::new(length as u64).with_style(style.expect("a valid template")).with_finish(ProgressFinish::AndClear)
}

/// Prints to stdout. A reader that has gone away is no error.
pub fn print(text: &str) -> Result<()> {
    match writeln!(std::io::stdout(), "{}", text.trim_end()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Error::Data(format!("cannot print: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a line to stderr. Where that is closed or full, the work goes on without it.
pub fn log(line: impl Display) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

pub fn note(text: impl Display) {
    log(format_args!("note: {text}"));
}

pub fn to_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(value).expect("results are JSON")
}

pub fn open_run(path: &Path) -> Result<SavedRun> {
    let bytes = std::fs::read(path).map_err(|error| Error::Saved(format!("cannot read it: {error}")));
    naming(path, bytes.and_then(|bytes| SavedRun::parse(&bytes)))
}

/// Puts the file's name before an error about a saved run.
pub fn naming<T>(path: &Path, result: Result<T>) -> Result<T> {
    result.map_err(|error| match error {
        Error::Saved(message) => Error::Saved(format!("{}: {message}", path.display())),
        other => other,
    })
}

impl SourceArgs {
    pub fn is_given(&self) -> bool {
        self.data.is_some() || !self.train.is_empty()
    }

    /// These arguments, with a saved run's files wherever they name no others.
    pub fn or_saved(&self, saved: &SavedRun) -> Self {
        let mut source = self.or_named(saved.data_name());
        if let Some(reading) = saved.reading().filter(|_| !source.is_given()) {
            let of = |part| reading.files.iter().filter(move |file| file.1 == part).map(|file| PathBuf::from(&file.0));
            source.train = of(Part::Train).collect();
            for (paths, part) in [(&mut source.valid, Part::Valid), (&mut source.test, Part::Test)] {
                if paths.is_empty() {
                    paths.extend(of(part));
                }
            }
        }
        source
    }

    /// These arguments, with this built-in data set if they name no data.
    pub fn or_named(&self, name: Option<&str>) -> Self {
        if self.is_given() { self.clone() } else { Self { data: name.map(str::to_owned), ..self.clone() } }
    }
}
