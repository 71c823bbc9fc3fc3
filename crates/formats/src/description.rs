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
    pub name: String,
    pub part: Part,
    /// What it holds and how it is written, in words.
    pub layout: String,
    pub rows: u64,
}

/// The start of the first file that holds labels.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Preview {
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
    pub value: f32,
    pub rows: usize,
}

/// The format, counts and first rows of some files, and what was assumed in reading them.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Description {
    pub format: Format,
    pub task: Task,
    pub queries: usize,
    /// Distinct items or answers; rows for LETOR.
    pub documents: usize,
    pub positives: usize,
    /// The number of features; 0 unless the format is LETOR.
    pub features: usize,
    /// The rows that were kept.
    pub rows: usize,
    /// The lowest rating or label that is a positive; none where every row is one.
    pub threshold: Option<f32>,
    /// The rows for each rating or label, ascending; empty where there are none or very many.
    pub values: Vec<ValueCount>,
    pub scaling: Option<Scaling>,
    /// The splits that these data allow, with the default first.
    pub splits: Vec<Split>,
    pub files: Vec<FileSummary>,
    pub preview: Preview,
    pub notes: Vec<String>,
}
