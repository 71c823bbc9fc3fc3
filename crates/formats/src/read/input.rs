//! A file to be read.

use std::io::{Cursor, Read, Seek, SeekFrom};

use advir_data::Part;

use super::memory::Memory;
use crate::FileFormat;
use crate::stream::{Problem, check_size};

pub(super) trait Source: Read + Seek {}

impl<T: Read + Seek> Source for T {}

pub(super) enum Content<'a> {
    Bytes(Box<dyn Source + 'a>),
    Memory(Memory<'a>),
}

/// A named stream of bytes, or rows in memory. Only a zip archive needs seeking to succeed.
pub struct Input<'a> {
    pub(super) name: String,
    pub(super) part: Part,
    pub(super) format: Option<FileFormat>,
    pub(super) content: Content<'a>,
}

impl<'a> Input<'a> {
    /// `name` stands for the file in messages.
    pub fn new(name: impl Into<String>, source: impl Read + Seek + 'a) -> Self {
        Self::of(name, Content::Bytes(Box::new(source)))
    }

    pub(super) fn of(name: impl Into<String>, content: Content<'a>) -> Self {
        Self { name: name.into(), part: Part::Train, format: None, content }
    }

    /// A file that is already in memory.
    pub fn bytes(name: impl Into<String>, bytes: impl AsRef<[u8]> + 'a) -> Self {
        Self::new(name, Cursor::new(bytes))
    }

    /// A file on disk.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn open(path: impl AsRef<std::path::Path>) -> advir_data::Result<Self> {
        let path = path.as_ref();
        let name = path.display().to_string();
        let refuse = |message: String| Problem::from(message).in_file(&name);
        if path.is_dir() {
            return Err(refuse("this is a folder. Name the files in it".into()));
        }
        let file = std::fs::File::open(path).map_err(|error| refuse(format!("cannot be opened: {error}")))?;
        Ok(Self::new(name, file))
    }

    /// The data files of a folder on disk, each with its part. They are chosen as from a zip of that folder.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn folder(path: impl AsRef<std::path::Path>, options: &crate::Options) -> advir_data::Result<Vec<Self>> {
        let (root, mut files) = (path.as_ref(), Vec::new());
        let in_folder = |problem: Problem| problem.in_file(&root.display().to_string());
        list_files(root, "", &mut files).map_err(|error| in_folder(error.into()))?;
        files.sort();
        let chosen =
            super::choice::choose(&files, options.fold, "folder").map_err(|message| in_folder(message.into()))?;
        chosen.into_iter().map(|(file, part)| Ok(Self::open(root.join(file))?.part(part))).collect()
    }

    /// Marks the file as holding one part of a split.
    pub fn part(self, part: Part) -> Self {
        Self { part, ..self }
    }

    /// Overrules the format that the reader would recognise. `None` leaves it to the reader.
    pub fn format(self, format: impl Into<Option<FileFormat>>) -> Self {
        Self { format: format.into(), ..self }
    }
}

/// The size of all files that can tell theirs.
pub(super) fn total_size(inputs: &mut [Input]) -> advir_data::Result<u64> {
    let mut total = 0u64;
    for input in inputs {
        if let Content::Bytes(source) = &mut input.content
            && let Ok(size) = source.seek(SeekFrom::End(0))
        {
            total = total.saturating_add(size);
            let rewound = source.rewind().map_err(Problem::from);
            rewound.and_then(|()| check_size(total, "")).map_err(|problem| problem.in_file(&input.name))?;
        }
    }
    Ok(total)
}

/// The files in a folder and in its folders, as paths from `root`. Data sets are not nested more deeply.
#[cfg(not(target_arch = "wasm32"))]
fn list_files(root: &std::path::Path, folder: &str, files: &mut Vec<String>) -> std::io::Result<()> {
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
