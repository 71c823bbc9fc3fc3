//! What can go wrong in reading, as values. The command line words them with its flags, and the page with its fields.

use std::io;

use advir_data::SplitError;
use serde::Serialize;

use crate::options::FileFormat;

/// A result with this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// Why some files cannot be read.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{}{message}", self.place())]
pub struct Error {
    /// What kind of fault it is.
    pub kind: Kind,
    /// The file, unless the fault lies in the options or in the data as a whole.
    pub file: Option<String>,
    /// The line, from 1.
    pub line: Option<u64>,
    /// The cause and what to do. It names neither a flag nor a field.
    pub message: String,
    /// The options that would settle it.
    pub controls: &'static [Control],
}

/// The kinds of [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// The system cannot open or read the file.
    Io,
    /// The file is damaged or cut short.
    Damaged,
    /// The file is of a kind that is not read, such as a workbook.
    Unsupported,
    /// The bytes are not text in the file's encoding.
    Encoding,
    /// One of the [limits](crate::LIMITS) is passed.
    Limit,
    /// The caller cancelled the reading.
    Cancelled,
    /// There are no rows to use.
    Empty,
    /// A row does not have the form that its format asks for.
    Malformed,
    /// A file that the others need was not given.
    MissingFile,
    /// The files do not belong together.
    Mismatch,
    /// No column holds users: these are titles, or one person's ratings.
    NoUsers,
    /// The file can be read in more than one way, so the user must choose.
    Ambiguous,
    /// An option is wrong, or does not fit the file.
    BadOption,
    /// The rows were read, but cannot be split as asked.
    Unusable,
}

/// An option that the user can set: a flag of the command line, or a field of the page.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Control {
    /// The column of users, queries or questions.
    QueryColumn,
    /// The column of items, documents or answers.
    DocumentColumn,
    /// The column of ratings or labels.
    RatingColumn,
    /// The role of any column.
    Role,
    /// Which of several rows of headings names the columns.
    HeaderRow,
    /// The choice of this format.
    Format(FileFormat),
    /// What the files hold.
    Task,
    /// The text encoding.
    Encoding,
    /// The lowest value that is a positive.
    Threshold,
    /// How the test part is held out.
    Split,
}

impl Control {
    /// The columns of the query and of the document.
    pub(crate) const PAIR: &[Control] = &[Control::QueryColumn, Control::DocumentColumn];

    fn flag(&self) -> String {
        match self {
            Control::QueryColumn => "--query-column",
            Control::DocumentColumn => "--document-column",
            Control::RatingColumn => "--rating-column",
            Control::Role => "--column NAME=ROLE",
            Control::HeaderRow => "--header-row",
            Control::Format(format) => return format!("--format {format:?}").to_lowercase(),
            Control::Task => "--task",
            Control::Encoding => "--encoding",
            Control::Threshold => "--threshold",
            Control::Split => "--split",
        }
        .into()
    }
}

/// The flags of these controls in brackets, to end a sentence with. A browser has no flags, so there it is empty.
pub(crate) fn flags(controls: &[Control]) -> String {
    if controls.is_empty() || cfg!(target_arch = "wasm32") {
        return String::new();
    }
    format!(" ({})", controls.iter().map(Control::flag).collect::<Vec<_>>().join(", "))
}

impl Kind {
    pub(crate) fn error(self, message: impl Into<String>) -> Error {
        Error { kind: self, file: None, line: None, message: message.into(), controls: &[] }
    }
}

impl Error {
    pub(crate) fn at(self, line: u64) -> Self {
        Self { line: self.line.or(Some(line)), ..self }
    }

    pub(crate) fn in_file(self, file: &str) -> Self {
        Self { file: self.file.or(Some(file.into())), ..self }
    }

    pub(crate) fn settled_by(self, controls: &'static [Control]) -> Self {
        Self { controls, ..self }
    }

    fn place(&self) -> String {
        let line = self.line.map(|line| format!(", line {line}")).unwrap_or_default();
        self.file.as_ref().map(|file| format!("{file}{line}: ")).unwrap_or_default()
    }
}

/// Most faults are rows of the wrong form.
impl From<String> for Error {
    fn from(message: String) -> Self {
        Kind::Malformed.error(message)
    }
}

impl From<&str> for Error {
    fn from(message: &str) -> Self {
        Kind::Malformed.error(message)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        match error.kind() {
            UnexpectedEof | InvalidInput | InvalidData => {
                Kind::Damaged.error(format!("the file is damaged or cut short ({error})"))
            }
            _ => Kind::Io.error(format!("cannot be read: {error}")),
        }
    }
}

impl From<advir_data::Error> for Error {
    fn from(error: advir_data::Error) -> Self {
        Kind::BadOption.error(error.to_string())
    }
}

impl From<SplitError> for Error {
    fn from(error: SplitError) -> Self {
        let kind = if error.is_usage() { Kind::BadOption } else { Kind::Unusable };
        let is_threshold = matches!(error, SplitError::NoPositive { .. });
        kind.error(error.to_string()).settled_by(if is_threshold { &[Control::Threshold] } else { &[Control::Split] })
    }
}

impl From<Error> for advir_data::Error {
    fn from(Error { kind, file, line, message, controls }: Error) -> Self {
        let message = message + &flags(controls);
        match (file, kind) {
            (Some(file), _) => Self::Read { file, line, message },
            (None, Kind::Unusable) => Self::Data(message),
            (None, _) => Self::Usage(message),
        }
    }
}
