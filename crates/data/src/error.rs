//! The error type of the library, and that of a split.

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

/// Why some rows cannot be split as was asked. The words name no flag, so that each front end can add its own.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SplitError {
    /// The threshold is above every value.
    #[error(
        "no row is a positive: the highest rating or label is {highest}, and the threshold is {threshold}. \
         Lower the threshold"
    )]
    NoPositive {
        /// The highest rating or label.
        highest: f32,
        /// The lowest that would be a positive.
        threshold: f32,
    },
    /// Every positive is held out.
    #[error("the training part has no positive. Change the split or the threshold")]
    NoTrainingPositive,
    /// A split by query was asked of ratings.
    #[error(
        "ratings cannot be split by query, because the model knows nothing of a user it has not trained on. \
         Split at random, by time or by leaving one out"
    )]
    RatingsByQuery,
    /// A split by time was asked of rows without times.
    #[error("a split by time needs a column of times")]
    NoTimes,
    /// The rows have times, but this is wrong with them.
    #[error("cannot split by time: {0}")]
    UnusableTimes(String),
    /// A split by files was asked of training files alone.
    #[error("a split by files needs a test file or a validation file")]
    NoHeldOutFile,
    /// The test file shares no user, or no item, with the training file. The text says which, with examples.
    #[error(
        "no {0}. Give both files the same ids and columns, or choose the split: \"random\" pools them, and \"files\" \
         confirms this one"
    )]
    ForeignIds(String),
}

impl SplitError {
    /// Whether the fault is in what was asked, and not in the data.
    pub fn is_usage(&self) -> bool {
        matches!(self, Self::RatingsByQuery | Self::NoTimes | Self::NoHeldOutFile | Self::ForeignIds(_))
    }
}

impl From<SplitError> for Error {
    fn from(error: SplitError) -> Self {
        if error.is_usage() { Self::Usage(error.to_string()) } else { Self::Data(error.to_string()) }
    }
}
