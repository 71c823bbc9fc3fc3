//! The files to read, with what the user has said about each, and how to get at their text.

mod archive;
pub(crate) mod downloads;
mod source;

use std::fmt::Display;
use std::io::{Cursor, Read, Seek};

use advir_data::Part;
pub(crate) use archive::{entries, open};
use source::Source;

use crate::error::{Kind, Result};
use crate::options::FileFormat;
use crate::schema::{FileSchema, Role};
use crate::stream::check_size;

type Rows<'a, Row> = Box<dyn Iterator<Item = Row> + 'a>;

pub(crate) enum Data<'a> {
    Bytes(Source<'a>),
    Interactions(Rows<'a, (String, String, Option<f32>)>),
    Features(Vec<String>, Rows<'a, (String, f32, Vec<f32>, String)>),
    Answers(Rows<'a, (String, String, Option<f32>)>),
}

/// What the user has said about a file, beyond the [`Options`](crate::Options). Each overrules a guess.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Choices {
    /// The format.
    pub format: Option<FileFormat>,
    /// Columns with their roles. A column is a heading, a number from 1 in the files of labels, or `FILE:NUMBER`.
    pub roles: Vec<(String, Role)>,
    /// Which of several rows of headings names the columns, from 1.
    pub header_row: Option<u32>,
}

/// A named stream of bytes, or rows in memory. Only a zip archive needs seeking to succeed.
pub struct Input<'a> {
    pub(crate) name: String,
    pub(crate) part: Part,
    pub(crate) choices: Choices,
    pub(crate) data: Data<'a>,
}

impl<'a> Input<'a> {
    fn of(name: impl Into<String>, data: Data<'a>) -> Self {
        Self { name: name.into(), part: Part::Train, choices: Choices::default(), data }
    }

    /// `name` stands for the file in messages.
    pub fn new(name: impl Into<String>, source: impl Read + Seek + 'a) -> Self {
        Self::of(name, Data::Bytes(Source::new(source)))
    }

    /// A file that is already in memory.
    pub fn bytes(name: impl Into<String>, bytes: impl AsRef<[u8]> + 'a) -> Self {
        Self::new(name, Cursor::new(bytes))
    }

    /// Rows of user, item and rating. Without ratings, every row is a positive. `name` stands for them in messages.
    pub fn interactions(
        name: impl Into<String>,
        rows: impl IntoIterator<Item = (impl Display, impl Display, Option<f32>), IntoIter: 'a>,
    ) -> Self {
        let rows = rows.into_iter().map(|(user, item, rating)| (user.to_string(), item.to_string(), rating));
        Self::of(name, Data::Interactions(Box::new(rows)))
    }

    /// Rows of query id, label, features and document id. A feature that is NaN is missing.
    /// `feature_names` may be empty: the features are then numbered from 1.
    pub fn features(
        name: impl Into<String>,
        feature_names: &[&str],
        rows: impl IntoIterator<Item = (impl Display, f32, impl AsRef<[f32]>, Option<String>), IntoIter: 'a>,
    ) -> Self {
        let rows = rows.into_iter().map(|(query, label, features, document)| {
            (query.to_string(), label, features.as_ref().to_vec(), document.unwrap_or_default())
        });
        Self::of(name, Data::Features(feature_names.iter().map(|&name| name.into()).collect(), Box::new(rows)))
    }

    /// Rows of question, answer and label, where 0 marks a wrong answer. An answer without a label is right.
    pub fn answers(
        name: impl Into<String>,
        rows: impl IntoIterator<Item = (impl Display, impl Display, Option<f32>), IntoIter: 'a>,
    ) -> Self {
        let rows = rows.into_iter().map(|(question, answer, label)| (question.to_string(), answer.to_string(), label));
        Self::of(name, Data::Answers(Box::new(rows)))
    }

    /// Marks the file as holding one part of a split.
    pub fn part(self, part: Part) -> Self {
        Self { part, ..self }
    }

    /// Overrules the format that the reader would recognise. `None` leaves it to the reader.
    pub fn format(mut self, format: impl Into<Option<FileFormat>>) -> Self {
        self.choices.format = format.into();
        self
    }

    /// Gives a column its role. It is named by its heading, by its number from 1, or as `FILE:NUMBER`.
    pub fn column(mut self, column: impl Into<String>, role: Role) -> Self {
        self.choices.roles.push((column.into(), role));
        self
    }

    /// Says which of several rows of headings names the columns, from 1.
    pub fn header_row(mut self, row: u32) -> Self {
        self.choices.header_row = Some(row);
        self
    }

    #[doc(hidden)]
    pub fn choices(self, choices: Choices) -> Self {
        Self { choices, ..self }
    }
}

/// The stored size of all files that can tell theirs.
pub(crate) fn total_size(inputs: &mut [Input], files: &[FileSchema]) -> Result<u64> {
    files.iter().try_fold(0u64, |total, file| {
        let mut size = || match (inputs.get_mut(file.input).map(|input| &mut input.data), &file.entry) {
            (None, _) => Err(Kind::MissingFile.error("this file was not given")),
            (Some(Data::Bytes(source)), None) => Ok(source.size()),
            (Some(Data::Bytes(source)), Some(entry)) => Ok(source.zip()?.0.by_name(entry)?.compressed_size()),
            _ => Ok(0),
        };
        let total = size().map(|size| total.saturating_add(size));
        total.and_then(|total| check_size(total, "").map(|()| total)).map_err(|error| error.in_file(&file.name))
    })
}

#[cfg(not(target_arch = "wasm32"))]
impl Input<'_> {
    /// A file on disk.
    pub fn open(path: impl AsRef<std::path::Path>) -> advir_data::Result<Self> {
        let (path, name) = (path.as_ref(), path.as_ref().display().to_string());
        let refuse = |message: String| Kind::Io.error(message).in_file(&name);
        if path.is_dir() {
            return Err(refuse("this is a folder. Name the files in it".into()).into());
        }
        let file = std::fs::File::open(path).map_err(|error| refuse(format!("cannot be opened: {error}")))?;
        Ok(Self::new(name, file))
    }

    /// The data files of a folder on disk, each with its part. They are chosen as from a zip of that folder.
    pub fn folder(
        path: impl AsRef<std::path::Path>,
        options: &crate::options::Options,
    ) -> advir_data::Result<Vec<Self>> {
        let (root, mut files) = (path.as_ref(), Vec::new());
        let in_folder = |error: crate::error::Error| error.in_file(&root.display().to_string());
        list_files(root, "", &mut files).map_err(in_folder)?;
        files.sort();
        let input = |(file, part): (&str, Part)| {
            Self::of(root.join(file).display().to_string(), Data::Bytes(Source::Path(root.join(file)))).part(part)
        };
        Ok(downloads::choose(&files, options.fold, "folder").map_err(in_folder)?.into_iter().map(input).collect())
    }
}

/// The files in a folder and in its folders, as paths from `root`. Data sets are not nested more deeply.
#[cfg(not(target_arch = "wasm32"))]
fn list_files(root: &std::path::Path, folder: &str, files: &mut Vec<String>) -> Result<()> {
    for entry in std::fs::read_dir(root.join(folder))? {
        let path = format!("{folder}{}", entry?.file_name().to_string_lossy());
        if !root.join(&path).is_dir() {
            files.push(path);
        } else if folder.is_empty() && !path.starts_with('.') {
            list_files(root, &format!("{path}/"), files)?;
        }
    }
    Ok(())
}
