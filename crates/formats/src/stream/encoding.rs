//! Turning bytes into text: UTF-8, UTF-16 and Windows-1252.

use std::io::{self, Cursor, Read};

use serde::{Deserialize, Serialize};

use crate::error::{Control, Kind, Result};
use crate::options::Encoding;

/// How a file's bytes are decoded.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Charset {
    /// UTF-8, with Windows-1252 for the bytes that are not valid as that.
    #[default]
    #[serde(rename = "utf-8-or-latin-1")]
    Lenient,
    /// UTF-8 alone.
    #[serde(rename = "utf-8")]
    Utf8,
    /// Windows-1252, which contains Latin-1.
    #[serde(rename = "latin-1")]
    Latin1,
    /// UTF-16, little-endian.
    #[serde(rename = "utf-16le")]
    Utf16Le,
    /// UTF-16, big-endian.
    #[serde(rename = "utf-16be")]
    Utf16Be,
}

impl Charset {
    /// The encoding of a file that starts so. A byte-order mark overrules the user's choice.
    pub(crate) fn detect(start: &[u8], chosen: Option<Encoding>) -> Result<Self> {
        let zeros = |offset: usize| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
        let has_zeros_at = |offset: usize| zeros(offset) > start.len() / 8 && zeros(1 - offset) * 8 < zeros(offset);
        Ok(match (start, chosen) {
            ([0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..], _) => {
                return Err(Kind::Encoding.error("the file is in UTF-32. Save it as UTF-8"));
            }
            ([0xff, 0xfe, ..], _) => Charset::Utf16Le,
            ([0xfe, 0xff, ..], _) => Charset::Utf16Be,
            _ if has_zeros_at(1) => Charset::Utf16Le,
            _ if has_zeros_at(0) => Charset::Utf16Be,
            ([0xef, 0xbb, 0xbf, ..], _) | (_, None) => Charset::Lenient,
            (_, Some(Encoding::Utf8)) => Charset::Utf8,
            (_, Some(Encoding::Latin1)) => Charset::Latin1,
        })
    }

    /// The stream as bytes in which ASCII is itself.
    pub(super) fn ascii_compatible<'a>(self, source: impl Read + 'a) -> Box<dyn Read + 'a> {
        let unit = match self {
            Charset::Utf16Le => u16::from_le_bytes,
            Charset::Utf16Be => u16::from_be_bytes,
            _ => return Box::new(source),
        };
        Box::new(Utf16 { source, unit, raw: Vec::new(), text: Cursor::default() })
    }
}

/// Reads UTF-16 as UTF-8.
struct Utf16<R> {
    source: R,
    unit: fn([u8; 2]) -> u16,
    /// Bytes that are not decoded yet.
    raw: Vec<u8>,
    text: Cursor<String>,
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const CHUNK: usize = 1 << 16;
        if self.text.position() == self.text.get_ref().len() as u64 {
            let at_end = self.source.by_ref().take(CHUNK as u64).read_to_end(&mut self.raw)? < CHUNK;
            let mut units: Vec<u16> = self.raw.as_chunks().0.iter().map(|&pair| (self.unit)(pair)).collect();
            units.pop_if(|last| !at_end && (0xd800..0xdc00).contains(last));
            self.raw.drain(..units.len() * 2);
            let text = String::from_utf16(&units).ok().filter(|_| !at_end || self.raw.is_empty());
            self.text = Cursor::new(text.ok_or(io::Error::new(io::ErrorKind::InvalidData, "not valid UTF-16"))?);
        }
        self.text.read(buffer)
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct LineDecoder {
    pub charset: Charset,
    /// The first line for which Windows-1252 had to be assumed.
    pub first_fallback: Option<u64>,
    pub scratch: String,
}

impl LineDecoder {
    pub fn decode<'a>(&'a mut self, bytes: &'a [u8], line: u64) -> Result<&'a str> {
        // Files that were joined keep their byte-order marks, and DOS ends a file with Ctrl-Z.
        let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
        let bytes = bytes.strip_suffix(b"\x1a").unwrap_or(bytes);
        self.scratch.clear();
        match (self.charset, str::from_utf8(bytes)) {
            (Charset::Latin1, _) => self.scratch.extend(bytes.iter().map(windows_1252)),
            (_, Ok(text)) => return Ok(text),
            (Charset::Utf8, _) => return Err(Kind::Encoding.error("this line is not valid UTF-8").at(line)),
            // Western words never have four accented letters in a row; words in other code pages nearly always do.
            _ if bytes.split(u8::is_ascii).any(|run| run.len() > 3 && str::from_utf8(run).is_err()) => {
                let message = "the encoding is neither UTF-8 nor, by the look of it, Latin-1. Save the file as UTF-8, \
                    or set the encoding";
                return Err(Kind::Encoding.error(message).at(line).settled_by(&[Control::Encoding]));
            }
            _ => {
                self.first_fallback.get_or_insert(line);
                // One stray byte must not spoil the UTF-8 around it.
                for chunk in bytes.utf8_chunks() {
                    self.scratch.push_str(chunk.valid());
                    self.scratch.extend(chunk.invalid().iter().map(windows_1252));
                }
            }
        }
        Ok(&self.scratch)
    }
}

fn windows_1252(&byte: &u8) -> char {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    byte.checked_sub(0x80).and_then(|at| FROM_0X80.chars().nth(at.into())).unwrap_or(byte.into())
}
