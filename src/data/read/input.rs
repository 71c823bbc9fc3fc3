//! A file to be read.

use std::io::{Cursor, Read, Seek};

use crate::data::Part;

pub(super) trait Source: Read + Seek {}

impl<T: Read + Seek> Source for T {}

/// A named stream of bytes. Only a zip archive needs seeking to succeed.
pub struct Input<'a> {
    pub(super) name: String,
    pub(super) part: Part,
    pub(super) source: Box<dyn Source + 'a>,
}

impl<'a> Input<'a> {
    /// `name` stands for the file in messages.
    pub fn new(name: impl Into<String>, source: impl Read + Seek + 'a) -> Self {
        Self { name: name.into(), part: Part::Train, source: Box::new(source) }
    }

    /// A file that is already in memory.
    pub fn bytes(name: impl Into<String>, bytes: impl AsRef<[u8]> + 'a) -> Self {
        Self::new(name, Cursor::new(bytes))
    }

    /// A file on disk.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn open(path: impl AsRef<std::path::Path>) -> crate::Result<Self> {
        let path = path.as_ref();
        let name = path.display().to_string();
        let refuse = |message: String| super::Problem::from(message).in_file(&name);
        if path.is_dir() {
            return Err(refuse("this is a folder. Name the files in it".into()));
        }
        let file = std::fs::File::open(path).map_err(|error| refuse(format!("cannot be opened: {error}")))?;
        Ok(Self::new(name, file))
    }

    /// Marks the file as holding one part of a split.
    pub fn part(self, part: Part) -> Self {
        Self { part, ..self }
    }
}

/// Appends `most` bytes, or fewer if the stream ends first. Returns how many.
pub(super) fn read_up_to(source: &mut dyn Read, bytes: &mut Vec<u8>, most: usize) -> std::io::Result<usize> {
    source.take(most as u64).read_to_end(bytes)
}
