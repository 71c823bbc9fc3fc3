//! The one error type of the library.

/// What went wrong, in words meant for the user.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file cannot be read. `line` counts from 1.
    #[error("{file}{}: {message}", line.map(|line| format!(", line {line}")).unwrap_or_default())]
    Read { file: String, line: Option<u64>, message: String },
    /// The data were read but cannot be used for what was asked.
    #[error("{0}")]
    Data(String),
    /// A setting, an option or a name is wrong.
    #[error("{0}")]
    Usage(String),
    /// A saved run cannot be opened.
    #[error("{0}")]
    Saved(String),
    /// Training left the range of usable numbers; the last good model was kept.
    #[error("training diverged in epoch {epoch}: lower {setting} (now {value}). The last good model was kept")]
    Diverged { epoch: u32, setting: &'static str, value: f64 },
}

/// A result with this library's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;
