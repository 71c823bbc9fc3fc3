//! Arguments and output that the commands share.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use advir::{Error, Result, SavedRun};
use advir_data::{Dataset, Part};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use tempfile::NamedTempFile;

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

pub fn to_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(value).expect("results are JSON")
}

fn cannot_write(path: &Path, error: std::io::Error) -> Error {
    Error::Data(format!("cannot write {}: {}", path.display(), error.kind()))
}

fn temporary_beside(path: &Path) -> std::io::Result<NamedTempFile> {
    if path.is_dir() {
        return Err(std::io::ErrorKind::IsADirectory.into());
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))
}

/// Fails now, and not after a long run, if a file cannot be written.
pub fn check_writable(path: &Path) -> Result<()> {
    temporary_beside(path).map(drop).map_err(|error| cannot_write(path, error))
}

pub fn create_folder(path: &Path) -> Result<()> {
    std::fs::create_dir_all(path).map_err(|error| cannot_write(path, error))
}

/// Writes a whole new file and only then puts it in the old one's place.
pub fn write_file(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    let write = || {
        let mut file = temporary_beside(path)?;
        file.write_all(bytes.as_ref())?;
        file.as_file().sync_all()?;
        file.persist(path).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| cannot_write(path, error))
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

/// Writes a session's TREC run and qrels files into a folder.
pub fn write_trec(folder: &Path, name: &str, session: &mut advir::Session) -> Result<()> {
    let (run, qrels) = session.trec();
    write_file(&folder.join(format!("{name}.run")), run)?;
    write_file(&folder.join("test.qrels"), qrels)
}

impl SourceArgs {
    pub fn is_given(&self) -> bool {
        self.data.is_some() || !self.train.is_empty()
    }

    /// The data of a saved run: its own files and options, wherever these arguments name no others.
    pub fn load_for(&self, saved: &SavedRun) -> Result<Dataset> {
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
        source.reading.format = source.reading.format.or(saved.reading().and_then(|reading| reading.format));
        source.load_with(saved.options(&self.reading.options()), saved.is_class())
    }

    /// These arguments, with this built-in data set if they name no data.
    pub fn or_named(&self, name: Option<&str>) -> Self {
        if self.is_given() { self.clone() } else { Self { data: name.map(str::to_owned), ..self.clone() } }
    }
}
