//! A stream as numbered lines of text, with any line end.

use std::io::Read;

use advir_data::wording::grouped;

use super::encoding::{LineDecoder, ascii_compatible};
use super::{Meter, Problem, read_up_to};
use crate::limits::{make_room, within};
use crate::{Encoding, LIMITS};

const CHUNK: usize = 1 << 18;
/// The most lines that a format is recognised from.
const HEAD_LINES: usize = 200;

/// Is given each line and its number, from 1.
pub type Visit<'a> = &'a mut dyn FnMut(&str, u64) -> Result<(), Problem>;

pub struct Lines<'a, 'm> {
    source: Box<dyn Read + 'a>,
    /// `None` once the whole file is in the buffer.
    meter: Option<&'a mut Meter<'m>>,
    decoder: LineDecoder,
    buffer: Vec<u8>,
    at_end: bool,
    was_utf16: bool,
    /// Whether only the start of the file is wanted, so that [`Lines::for_each`] visits nothing.
    pub is_preview: bool,
}

impl<'a, 'm> Lines<'a, 'm> {
    /// `start` was already taken from `rest`.
    pub fn new(
        start: Vec<u8>,
        rest: Box<dyn Read + 'a>,
        encoding: Option<Encoding>,
        meter: &'a mut Meter<'m>,
    ) -> Result<Self, Problem> {
        let has_utf8_mark = start.starts_with(b"\xef\xbb\xbf");
        let (source, was_utf16) = ascii_compatible(start, rest)?;
        let decoder = LineDecoder::new(encoding.filter(|_| !was_utf16 && !has_utf8_mark));
        Ok(Self {
            source,
            meter: Some(meter),
            decoder,
            buffer: Vec::new(),
            at_end: false,
            was_utf16,
            is_preview: false,
        })
    }

    /// The start of the text, however long its lines are. It stays in the stream.
    pub fn start(&mut self) -> Result<String, Problem> {
        if self.buffer.is_empty() {
            self.fill()?;
        }
        let start = String::from_utf8_lossy(&self.buffer[..self.buffer.len().min(1 << 16)]);
        Ok(start.trim_start_matches('\u{feff}').to_owned())
    }

    /// All of the text, for a format that is not made of lines.
    pub fn whole_text(&mut self) -> Result<String, Problem> {
        self.fill_up_to(LIMITS.text_bytes)?;
        within(self.buffer.len() as u64, LIMITS.text_bytes, "bytes in one JSON document")?;
        let (bytes, mut text) = (std::mem::take(&mut self.buffer), String::new());
        for (line, number) in bytes.split_inclusive(|&byte| byte == b'\n').zip(1..) {
            text.push_str(self.decoder.decode(line, number)?);
        }
        Ok(text)
    }

    /// The first lines, which stay in the stream.
    pub fn head(&mut self) -> Result<Vec<String>, Problem> {
        let has_few_lines = |bytes: &[u8]| memchr::memchr2_iter(b'\n', b'\r', bytes).nth(8).is_none();
        while !self.at_end && has_few_lines(&self.buffer) && self.buffer.len() as u64 <= LIMITS.line_bytes + 1 {
            self.fill()?;
        }
        if let Some(position) = self.buffer.iter().take(4096).position(|&byte| byte == 0) {
            let line = memchr::memchr_iter(b'\n', &self.buffer[..position]).count() as u64 + 1;
            return Err(Problem::at(line, "there is a zero byte here, so this is not a text file"));
        }
        let (mut head, mut rest, mut decoder) = (Vec::new(), self.buffer.as_slice(), self.decoder.clone());
        while let Some(line) = take_line(&mut rest, self.at_end).filter(|_| head.len() < HEAD_LINES) {
            head.push(decoder.decode(line, head.len() as u64 + 1)?.to_owned());
        }
        if head.len() < 2 {
            check_length(rest.len(), head.len() as u64 + 1)?;
        }
        Ok(head)
    }

    pub fn for_each(&mut self, visit: Visit) -> Result<(), Problem> {
        let mut number = 0;
        while !self.is_preview {
            let mut rest = self.buffer.as_slice();
            while let Some(line) = take_line(&mut rest, self.at_end) {
                number += 1;
                check_length(line.len(), number)?;
                visit(self.decoder.decode(line, number)?, number)?;
            }
            if self.at_end {
                break;
            }
            check_length(rest.len(), number + 1)?;
            let used = self.buffer.len() - rest.len();
            self.buffer.drain(..used);
            self.fill()?;
        }
        Ok(())
    }

    /// The encoding's name, once every line has been read.
    pub fn encoding(&self) -> &'static str {
        let is_latin = self.decoder.first_guess.is_some() || self.decoder.declared == Some(Encoding::Latin1);
        match (self.was_utf16, is_latin) {
            (true, _) => "UTF-16",
            (_, true) => "Latin-1",
            _ => "UTF-8",
        }
    }

    pub fn note(&self) -> Option<String> {
        self.decoder.first_guess.map(|line| {
            format!("line {line} is not UTF-8, so Latin-1 is assumed. If names look wrong, save the file as UTF-8.")
        })
    }

    /// Takes the whole file into memory, so that it can be read after the others, unless it is over `most` bytes.
    pub fn set_aside(&mut self, most: u64) -> Result<Option<Lines<'static, 'static>>, Problem> {
        self.fill_up_to(most)?;
        Ok(self.at_end.then(|| Lines {
            source: Box::new(std::io::empty()),
            meter: None,
            decoder: self.decoder.clone(),
            buffer: std::mem::take(&mut self.buffer),
            at_end: true,
            was_utf16: self.was_utf16,
            is_preview: self.is_preview,
        }))
    }

    fn fill_up_to(&mut self, most: u64) -> Result<(), Problem> {
        while !self.at_end && self.buffer.len() as u64 <= most {
            let wanted = self.buffer.len() + CHUNK;
            make_room(&mut self.buffer, wanted)?;
            self.fill()?;
        }
        Ok(())
    }

    fn fill(&mut self) -> Result<(), Problem> {
        let length = read_up_to(&mut *self.source, &mut self.buffer, CHUNK)?;
        self.at_end = length < CHUNK;
        self.meter.as_mut().map_or(Ok(()), |meter| meter.advance(length))
    }
}

fn check_length(bytes: usize, line: u64) -> Result<(), Problem> {
    if bytes as u64 <= LIMITS.line_bytes {
        return Ok(());
    }
    Err(Problem::at(line, format!("the line is longer than the limit of {} bytes", grouped(LIMITS.line_bytes))))
}

/// Takes a whole line off the front of `rest`.
fn take_line<'a>(rest: &mut &'a [u8], at_end: bool) -> Option<&'a [u8]> {
    let Some(end) = memchr::memchr2(b'\n', b'\r', rest) else {
        return (at_end && !rest.is_empty()).then(|| std::mem::take(rest));
    };
    let ending = match rest[end..] {
        [b'\r'] | [b'\r', b'\r'] if !at_end => return None,
        [b'\r', b'\r', b'\n', ..] => 3,
        [b'\r', b'\n', ..] => 2,
        _ => 1,
    };
    let line = &rest[..end];
    *rest = &rest[end + ending..];
    Some(line)
}
