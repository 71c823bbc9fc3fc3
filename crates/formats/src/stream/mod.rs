//! Bytes as lines of text: unpacking, decoding, and counting against the limits. It knows no format.

mod encoding;
mod forecast;
mod gzip;
mod lines;
mod meter;

use std::io::{self, Read};

use advir_data::Error;
pub use forecast::Forecast;
pub use gzip::{GZIP, Gunzip};
pub use lines::Lines;
pub use meter::{Meter, Progress, check_size, check_unpacked};

/// Appends `most` bytes, or fewer if the stream ends first. Returns how many.
pub fn read_up_to(source: &mut dyn Read, bytes: &mut Vec<u8>, most: usize) -> io::Result<usize> {
    source.take(most as u64).read_to_end(bytes)
}

/// Something wrong in a file, before the file's name is put to it.
#[derive(Debug, Clone, PartialEq)]
pub struct Problem {
    line: Option<u64>,
    message: String,
}

impl Problem {
    pub fn at(line: u64, message: impl Into<String>) -> Self {
        Self { line: Some(line), message: message.into() }
    }

    pub fn in_file(self, file: &str) -> Error {
        Error::Read { file: file.into(), line: self.line, message: self.message }
    }
}

impl From<String> for Problem {
    fn from(message: String) -> Self {
        Self { line: None, message }
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        match error.kind() {
            UnexpectedEof | InvalidInput | InvalidData => format!("the file is damaged or cut short ({error})").into(),
            _ => format!("cannot be read: {error}").into(),
        }
    }
}
