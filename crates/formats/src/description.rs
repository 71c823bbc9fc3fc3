//! What the reader understood, for showing to the user before training.

use advir_data::{Part, Scaling, Split, Task};
use serde::Serialize;

use crate::options::Columns;

/// The kind of data that files hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// A table of user and item, with or without rating and time.
    Interactions,
    /// LETOR, MSLR or SVMlight rows.
    Letor,
    /// Questions with their answers.
    Pairs,
}

/// One file that was read.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct FileSummary {
    /// Its name, as it was given.
    pub name: String,
    /// The part of the split that it holds.
    pub part: Part,
    /// What it holds and how it is written, in words.
    pub layout: String,
    /// The number of rows that were read.
    pub rows: u64,
}

/// The start of the first file that holds labels.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Preview {
    /// One heading for each column.
    pub headings: Vec<String>,
    /// The first rows, with long values cut short.
    pub rows: Vec<Vec<String>>,
    /// The numbers of the columns in use, where the file is a table.
    pub columns: Option<Columns>,
}

/// How many rows have one rating or label.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ValueCount {
    /// The rating or label.
    pub value: f32,
    /// The number of rows that have it.
    pub rows: usize,
}

/// The format, counts and first rows of some files, and what was assumed in reading them.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Description {
    /// The kind of data.
    pub format: Format,
    /// The task that they are for.
    pub task: Task,
    /// Distinct users, search queries or questions.
    pub queries: usize,
    /// Distinct items or answers; rows for LETOR.
    pub documents: usize,
    /// The rows at or above the threshold.
    pub positives: usize,
    /// The number of features; 0 unless the format is LETOR.
    pub features: usize,
    /// The rows that were kept.
    pub rows: usize,
    /// The lowest rating or label that is a positive; none where every row is one.
    pub threshold: Option<f32>,
    /// The rows for each rating or label, ascending; empty where there are none or very many.
    pub values: Vec<ValueCount>,
    /// How the features were scaled; none for other tasks than search.
    pub scaling: Option<Scaling>,
    /// The splits that these data allow, with the default first.
    pub splits: Vec<Split>,
    /// Every file that was read.
    pub files: Vec<FileSummary>,
    /// The first rows.
    pub preview: Preview,
    /// What was assumed or changed, in words for the user.
    pub notes: Vec<String>,
}
