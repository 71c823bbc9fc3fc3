//! The one error type of the library.

/// What went wrong, in words meant for the user.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file cannot be read.
    #[error("{file}{}: {message}", line.map(|line| format!(", line {line}")).unwrap_or_default())]
    Read {
        /// Its name, as it was given.
        file: String,
        /// The line, counted from 1, if the fault has one.
        line: Option<u64>,
        /// What is wrong.
        message: String,
    },
    /// The data were read but cannot be used for what was asked.
    #[error("{0}")]
    Data(String),
    /// A setting, an option or a name is wrong.
    #[error("{0}")]
    Usage(String),
    /// A saved run cannot be opened.
    #[error("{0}")]
    Saved(String),
    /// Training left the range of usable numbers. After the first epoch, the last good model was kept.
    #[error("training diverged in epoch {epoch}: lower {setting} (now {value}){}", if *epoch > 1 { ". The last good model was kept" } else { "" })]
    Diverged {
        /// The epoch in which it happened.
        epoch: u32,
        /// The setting to lower.
        setting: &'static str,
        /// That setting's value.
        value: f64,
    },
}

/// A result with this library's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;
