//! A stream as numbered lines of text, with any line end. The elements of a JSON array count as its lines.

use std::io::Read;

use advir_data::wording::grouped;

use super::encoding::{Charset, LineDecoder};
use super::meter::Meter;
use crate::error::{Kind, Result};
use crate::limits::{LIMITS, make_room, within};

const CHUNK: usize = 1 << 18;
/// The most lines that a format is recognised from.
const HEAD_LINES: usize = 200;

/// Is given each line and its number, from 1.
type Visit<'a> = &'a mut dyn FnMut(&str, u64) -> Result<()>;

/// Whether a line is empty, a comment, or the fence around a file that was copied from a Markdown page.
pub fn is_aside(text: &str) -> bool {
    let text = text.trim_start();
    text.is_empty() || ["#", "//", "```"].iter().any(|start| text.starts_with(start))
}

pub struct Lines<'a, 'm> {
    source: Box<dyn Read + 'a>,
    meter: &'a mut Meter<'m>,
    decoder: LineDecoder,
    splitter: Splitter,
    buffer: Vec<u8>,
    at_end: bool,
}

impl<'a, 'm> Lines<'a, 'm> {
    pub fn new(source: impl Read + 'a, charset: Charset, meter: &'a mut Meter<'m>) -> Self {
        let (source, decoder) = (charset.ascii_compatible(source), LineDecoder { charset, ..LineDecoder::default() });
        Self { source, meter, decoder, splitter: Splitter::default(), buffer: Vec::new(), at_end: false }
    }

    pub fn charset(&self) -> Charset {
        self.decoder.charset
    }

    /// The first line that was not UTF-8, and so was read as Latin-1.
    pub fn first_fallback(&self) -> Option<u64> {
        self.decoder.first_fallback
    }

    /// Says that the text is one JSON array.
    pub fn split_array(&mut self) {
        self.splitter.array = Some(Array::Before);
    }

    /// The start of the text, however long its lines are. It stays in the stream.
    pub fn start(&mut self) -> Result<String> {
        self.fill()?;
        let start = String::from_utf8_lossy(&self.buffer[..self.buffer.len().min(1 << 16)]);
        Ok(start.trim_start_matches('\u{feff}').to_owned())
    }

    /// The first lines, which stay in the stream.
    pub fn head(&mut self) -> Result<Vec<String>> {
        if let Some(position) = self.buffer.iter().take(4096).position(|&byte| byte == 0) {
            let line = memchr::memchr_iter(b'\n', &self.buffer[..position]).count() as u64 + 1;
            return Err(Kind::Unsupported.error("there is a zero byte here, so this is not a text file").at(line));
        }
        loop {
            let (mut head, mut rest) = (Vec::new(), self.buffer.as_slice());
            let (mut splitter, mut decoder) = (self.splitter, self.decoder.clone());
            while head.len() < HEAD_LINES
                && let Some((line, number)) = splitter.take(&mut rest, self.at_end)?
            {
                head.push(decoder.decode(line, number)?.to_owned());
            }
            if self.at_end || head.len() > 8 || head.len() > 1 && self.buffer.len() as u64 > LIMITS.line_bytes {
                return Ok(head);
            }
            check_length(rest.len(), splitter.lines + 1)?;
            self.fill()?;
        }
    }

    /// All of the text, for a format that is not made of lines.
    pub fn whole_text(&mut self) -> Result<String> {
        while !self.at_end {
            let wanted = self.buffer.len() + CHUNK;
            make_room(&mut self.buffer, wanted)?;
            self.fill()?;
            within(self.buffer.len() as u64, LIMITS.text_bytes, "bytes in one JSON document")?;
        }
        let (bytes, mut text) = (std::mem::take(&mut self.buffer), String::new());
        for (line, number) in bytes.split_inclusive(|&byte| byte == b'\n').zip(1..) {
            text.push_str(self.decoder.decode(line, number)?);
        }
        Ok(text)
    }

    /// Visits each line. An error gets the line's number, unless it has one.
    pub fn for_each(&mut self, visit: Visit) -> Result<()> {
        loop {
            let mut rest = self.buffer.as_slice();
            while let Some((line, number)) = self.splitter.take(&mut rest, self.at_end)? {
                check_length(line.len(), number)?;
                visit(self.decoder.decode(line, number)?, number).map_err(|error| error.at(number))?;
            }
            if self.at_end {
                return Ok(());
            }
            check_length(rest.len(), self.splitter.lines + 1)?;
            self.buffer.drain(..self.buffer.len() - rest.len());
            self.fill()?;
        }
    }

    /// Visits each line that is no aside, without the space around it, after the first `skipped`. Returns how many.
    pub fn for_each_filled(&mut self, skipped: usize, visit: Visit) -> Result<u64> {
        let mut count = 0;
        self.for_each(&mut |text, line| {
            count += usize::from(!is_aside(text));
            if is_aside(text) || count <= skipped { Ok(()) } else { visit(text.trim(), line) }
        })?;
        Ok(count.saturating_sub(skipped) as u64)
    }

    fn fill(&mut self) -> Result<()> {
        let length = self.source.by_ref().take(CHUNK as u64).read_to_end(&mut self.buffer)?;
        self.at_end = length < CHUNK;
        self.meter.advance(length)
    }
}

fn check_length(bytes: usize, line: u64) -> Result<()> {
    if bytes as u64 <= LIMITS.line_bytes {
        return Ok(());
    }
    let message = format!("the line is longer than the limit of {} bytes", grouped(LIMITS.line_bytes));
    Err(Kind::Limit.error(message).at(line))
}

/// Where the reading stands in a JSON array.
#[derive(Clone, Copy, PartialEq)]
enum Array {
    Before,
    Inside,
    After,
}

#[derive(Clone, Copy, Default)]
struct Splitter {
    /// The line ends that have been passed.
    lines: u64,
    array: Option<Array>,
}

impl Splitter {
    /// Takes a whole line off the front of `rest`, and gives it with its number.
    fn take<'a>(&mut self, rest: &mut &'a [u8], at_end: bool) -> Result<Option<(&'a [u8], u64)>> {
        if self.array.is_some() {
            return self.take_element(rest, at_end);
        }
        let end = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let ending = match rest[end..] {
            [] | [b'\r'] | [b'\r', b'\r'] if !at_end || rest.is_empty() => return Ok(None),
            [] => 0,
            [b'\r', b'\r', b'\n', ..] => 3,
            [b'\r', b'\n', ..] => 2,
            _ => 1,
        };
        let line = &rest[..end];
        (*rest, self.lines) = (&rest[end + ending..], self.lines + 1);
        Ok(Some((line, self.lines)))
    }

    fn take_element<'a>(&mut self, rest: &mut &'a [u8], at_end: bool) -> Result<Option<(&'a [u8], u64)>> {
        while let [byte, after @ ..] = *rest {
            match (self.array, byte) {
                (_, b'\n') => self.lines += 1,
                (Some(Array::Before | Array::After), b'[') => self.array = Some(Array::Inside),
                (Some(Array::Inside), b']') => self.array = Some(Array::After),
                (Some(Array::Inside), b'{' | b'[') => {
                    let Some(length) = length_of_element(rest) else { break };
                    let (element, line) = (&rest[..length], self.lines + 1);
                    self.lines += memchr::memchr_iter(b'\n', element).count() as u64;
                    *rest = &rest[length..];
                    return Ok(Some((element, line)));
                }
                (Some(Array::Before), _) | (_, b',' | b' ' | b'\t' | b'\r' | b'\x1a') => {}
                _ => return Err(Kind::Malformed.error("the JSON array must hold only objects").at(self.lines + 1)),
            }
            *rest = after;
        }
        if at_end && self.array != Some(Array::After) {
            return Err(Kind::Damaged.error("the JSON array is cut short").at(self.lines + 1));
        }
        Ok(None)
    }
}

/// The length of the object or array that these bytes start with, if it ends within them.
fn length_of_element(bytes: &[u8]) -> Option<usize> {
    let (mut depth, mut in_string, mut at) = (0, false, 0);
    while depth > 0 || at == 0 {
        match (bytes.get(at)?, in_string) {
            (b'\\', true) => at += 1,
            (b'"', _) => in_string = !in_string,
            (b'[' | b'{', false) => depth += 1,
            (b']' | b'}', false) => depth -= 1,
            _ => {}
        }
        at += 1;
    }
    Some(at)
}
