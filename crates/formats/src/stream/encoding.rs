//! Turning bytes into text: UTF-8, UTF-16 and Windows-1252.

use std::io::{self, Cursor, Read};

use super::{Problem, read_up_to};
use crate::Encoding;

const SAVE_AS_UTF8: &str = "Save the file as UTF-8";

/// The stream as bytes in which ASCII is itself, and whether it was UTF-16. `start` was already taken from `rest`.
pub fn ascii_compatible<'a>(start: Vec<u8>, rest: Box<dyn Read + 'a>) -> Result<(Box<dyn Read + 'a>, bool), Problem> {
    if start.starts_with(b"\xff\xfe\0\0") || start.starts_with(b"\0\0\xfe\xff") {
        return Err(format!("the file is in UTF-32. {SAVE_AS_UTF8}").into());
    }
    let zeros = |offset: usize| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let big_endian = match start.as_slice() {
        [0xff, 0xfe, ..] => Some(false),
        [0xfe, 0xff, ..] => Some(true),
        _ if zeros(1) > start.len() / 8 && zeros(0) * 8 < zeros(1) => Some(false),
        _ if zeros(0) > start.len() / 8 && zeros(1) * 8 < zeros(0) => Some(true),
        _ => None,
    };
    let source = Box::new(Cursor::new(start).chain(rest));
    Ok(match big_endian {
        Some(big_endian) => (Box::new(Utf16 { source, big_endian, raw: Vec::new(), text: Cursor::default() }), true),
        None => (source, false),
    })
}

/// Reads UTF-16 as UTF-8.
struct Utf16<'a> {
    source: Box<dyn Read + 'a>,
    big_endian: bool,
    /// Bytes that are not decoded yet.
    raw: Vec<u8>,
    text: Cursor<String>,
}

impl Utf16<'_> {
    fn decode_more(&mut self) -> io::Result<()> {
        const CHUNK: usize = 1 << 16;
        let at_end = read_up_to(&mut *self.source, &mut self.raw, CHUNK)? < CHUNK;
        let unit = if self.big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
        let mut units: Vec<u16> = self.raw.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        units.pop_if(|last| !at_end && (0xd800..0xdc00).contains(last));
        self.raw.drain(..units.len() * 2);
        let text = String::from_utf16(&units).ok().filter(|_| !at_end || self.raw.is_empty());
        self.text = Cursor::new(text.ok_or(io::Error::new(io::ErrorKind::InvalidData, "not valid UTF-16"))?);
        Ok(())
    }
}

impl Read for Utf16<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.text.position() == self.text.get_ref().len() as u64 {
            self.decode_more()?;
        }
        self.text.read(buffer)
    }
}

/// Decodes lines as UTF-8, and those that are not as Windows-1252.
#[derive(Debug, Clone, Default)]
pub struct LineDecoder {
    pub declared: Option<Encoding>,
    /// The first line for which Windows-1252 had to be assumed.
    pub first_guess: Option<u64>,
    scratch: String,
}

impl LineDecoder {
    pub fn new(declared: Option<Encoding>) -> Self {
        Self { declared, ..Self::default() }
    }

    pub fn decode<'a>(&'a mut self, bytes: &'a [u8], line: u64) -> Result<&'a str, Problem> {
        // Files that were joined keep their byte-order marks, and DOS ends a file with Ctrl-Z.
        let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
        let bytes = bytes.strip_suffix(b"\x1a").unwrap_or(bytes);
        match (self.declared, std::str::from_utf8(bytes)) {
            (Some(Encoding::Latin1), _) => {}
            (_, Ok(text)) => return Ok(text),
            (Some(Encoding::Utf8), Err(_)) => return Err(Problem::at(line, "this line is not valid UTF-8")),
            // Western words never have four accented letters in a row; words in other code pages nearly always do.
            (None, Err(_)) if bytes.split(u8::is_ascii).any(|run| run.len() > 3 && str::from_utf8(run).is_err()) => {
                let message = format!(
                    "the encoding is neither UTF-8 nor, by the look of it, Latin-1. {SAVE_AS_UTF8}, or set the encoding"
                );
                return Err(Problem::at(line, message));
            }
            (None, Err(_)) => _ = self.first_guess.get_or_insert(line),
        }
        self.scratch.clear();
        if self.declared.is_some() {
            self.scratch.extend(bytes.iter().copied().map(windows_1252));
        } else {
            // One stray byte must not spoil the UTF-8 around it.
            for chunk in bytes.utf8_chunks() {
                self.scratch.push_str(chunk.valid());
                self.scratch.extend(chunk.invalid().iter().copied().map(windows_1252));
            }
        }
        Ok(&self.scratch)
    }
}

fn windows_1252(byte: u8) -> char {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    match byte {
        0x80..0xa0 => FROM_0X80.chars().nth(usize::from(byte - 0x80)).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ => char::from(byte),
    }
}
