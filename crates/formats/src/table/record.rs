//! Cutting lines into the cells of a row: separated values with quotes, or JSON.

use advir_data::wording::{grouped, quoted};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::json::{self, Key, Object};
use crate::error::{Error, Kind, Result};
use crate::limits::LIMITS;
use crate::stream::is_aside;

/// The cells of one row, in one reused allocation.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Row {
    /// One byte follows each cell, so that a plain line can be copied whole.
    text: String,
    ends: Vec<usize>,
    /// The line on which the row starts.
    pub line: u64,
}

impl Row {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// A cell without the space around it; empty if the row is too short.
    pub fn get(&self, column: usize) -> &str {
        let Some(&end) = self.ends.get(column) else { return "" };
        let start = if column == 0 { 0 } else { self.ends[column - 1] + 1 };
        let cell = &self.text[start..end];
        match cell.as_bytes() {
            // Most cells have nothing to trim, and decoding their ends as characters costs a tenth of the reading.
            [only] if only.is_ascii_graphic() => cell,
            [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => cell,
            _ => cell.trim_matches(|character: char| character.is_whitespace() || character == '\u{200b}'),
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|column| self.get(column))
    }

    /// The number of cells up to the last that is not empty.
    pub fn filled(&self) -> usize {
        (0..self.len()).rposition(|column| !self.get(column).is_empty()).map_or(0, |last| last + 1)
    }

    /// A Markdown fence, or a line that starts with `#` unless it has the shape of a row whose id does.
    pub fn is_comment(&self, width: usize) -> bool {
        let first = self.get(0);
        first.starts_with("```") && self.len() == 1
            || first.starts_with('#')
                && (self.len() != width || self.filled() == 1 || first == "#" || first.starts_with("# "))
    }

    /// The row with the cells of these columns.
    pub fn rearranged(&self, columns: &[usize]) -> Row {
        let mut row = Row { line: self.line, ..Row::default() };
        for &column in columns {
            row.text.push_str(self.get(column));
            row.end_cell();
        }
        row
    }

    fn restart(&mut self, line: u64) {
        self.text.clear();
        self.ends.clear();
        self.line = line;
    }

    fn end_cell(&mut self) {
        self.ends.push(self.text.len());
        self.text.push(' ');
    }

    /// Fills an empty row with the cells of a line, unless the line has a quote or too many cells.
    fn take_plain(&mut self, text: &str, separator: u8) -> bool {
        for (at, byte) in text.bytes().enumerate() {
            if byte == separator || byte == b'"' {
                self.ends.push(at);
                if byte == b'"' || self.ends.len() as u64 >= LIMITS.features {
                    self.ends.clear();
                    return false;
                }
            }
        }
        self.text.push_str(text);
        self.end_cell();
        true
    }
}

/// How a table is written.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Dialect {
    /// What divides the cells.
    pub separator: Separator,
    /// The line on which the headings or the rows start. What stands above it is a title.
    pub first_line: u64,
    /// How many rows hold headings.
    pub header_rows: usize,
}

/// What divides the cells of a row.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Separator {
    /// One character. A cell may be quoted.
    Character(char),
    /// MovieLens's `::`, which knows no quotes.
    DoubleColon,
    /// Runs of spaces or tabs.
    #[default]
    Spaces,
    /// Each line is a JSON object, whose keys are the headings.
    JsonLines,
    /// The file is one JSON array of such objects, or of arrays.
    JsonArray,
}

impl Separator {
    pub(crate) fn named(name: &str) -> Result<Self> {
        match (name, name.parse()) {
            ("::", _) => Ok(Separator::DoubleColon),
            ("tab" | "\\t", _) => Ok(Separator::Character('\t')),
            ("space" | " ", _) => Ok(Separator::Spaces),
            (_, Ok(character)) if character != '"' => Ok(Separator::Character(character)),
            _ => Err(Kind::BadOption.error(format!(
                "the separator must be one character, \"::\", \"tab\" or \"space\", not {}",
                quoted(name)
            ))),
        }
    }

    pub(crate) fn is_json(self) -> bool {
        matches!(self, Separator::JsonLines | Separator::JsonArray)
    }

    pub(crate) fn words(self) -> String {
        match self {
            Separator::Character(',') => "separated by commas".into(),
            Separator::Character(';') => "separated by semicolons".into(),
            Separator::Character('\t') => "separated by tabs".into(),
            Separator::Character(other) => format!("separated by \"{other}\""),
            Separator::DoubleColon => "separated by \"::\"".into(),
            Separator::Spaces => "separated by spaces".into(),
            Separator::JsonLines => "as JSON Lines".into(),
            Separator::JsonArray => "as a JSON array".into(),
        }
    }

    /// The text up to the next separator, and what follows that separator.
    fn cut(self, text: &str) -> (&str, Option<&str>) {
        let halves = match self {
            Separator::Character(separator) => text.split_once(separator),
            Separator::Spaces => text.split_once([' ', '\t']).map(|(cell, rest)| (cell, rest.trim_start())),
            _ => text.split_once("::"),
        };
        halves.map_or((text, None), |(cell, rest)| (cell, Some(rest)))
    }
}

/// Is given each row that is complete.
type TakeRow<'a> = &'a mut dyn FnMut(&Row) -> Result<()>;

/// Gathers rows from lines. A quoted cell may span several.
///
/// Most tab-separated files know no quoting, so there a quote is an ordinary character if the line is a whole row only
/// when it is read so.
pub struct RecordParser<'a> {
    separator: Separator,
    /// The keys of JSON objects.
    headings: &'a [String],
    /// The most cells that a row may have.
    pub most_cells: usize,
    /// How many cells a row should have.
    width: usize,
    row: Row,
    in_quotes: bool,
    /// A line that has all its cells, yet leaves a quote open. The next line shows whether it is a whole row.
    pending_line: Option<String>,
}

impl<'a> RecordParser<'a> {
    pub fn new(separator: Separator, headings: &'a [String], width: usize) -> Self {
        let most_cells = width.max(LIMITS.features as usize);
        Self { separator, headings, most_cells, width, row: Row::default(), in_quotes: false, pending_line: None }
    }

    /// Takes the next line, and hands over the rows that it completes.
    pub fn feed(&mut self, text: &str, line: u64, take: TakeRow) -> Result<()> {
        if self.pending_line.is_some() && !text.trim().is_empty() {
            if self.is_row_without_quoting(text) {
                self.take_pending_line(take)?;
            }
            self.pending_line = None;
        }
        let continues = self.in_quotes;
        if continues {
            self.row.text.push('\n');
            if self.row.text.len() as u64 > LIMITS.line_bytes {
                return Err(self.open_quote());
            }
        } else {
            self.row.restart(line);
        }
        match self.separator {
            Separator::JsonLines | Separator::JsonArray => self.json_cells(text)?,
            Separator::Spaces if !continues => self.separated_cells(text.trim())?,
            Separator::Character(mark) if !continues && mark.is_ascii() && self.row.take_plain(text, mark as u8) => {}
            _ => self.separated_cells(text)?,
        }
        if !continues && (self.in_quotes || self.row.len() < self.width) && self.is_row_without_quoting(text) {
            if !self.in_quotes {
                self.cut_without_quoting(text);
            } else if self.row.len() == 0 || !text.starts_with('"') {
                // A program that quotes the first cell quotes them all, and means its quotes.
                self.pending_line = Some(text.into());
            }
        }
        if self.in_quotes { Ok(()) } else { take(&self.row) }
    }

    /// Checks that the file did not end inside a row.
    pub fn finish(&mut self, take: TakeRow) -> Result<()> {
        self.take_pending_line(take)?;
        if self.in_quotes { Err(self.open_quote()) } else { Ok(()) }
    }

    fn open_quote(&self) -> Error {
        Error::from("a quote opens here and is never closed").at(self.row.line)
    }

    fn is_row_without_quoting(&self, text: &str) -> bool {
        self.separator == Separator::Character('\t') && text.split('\t').count() == self.width
    }

    fn take_pending_line(&mut self, take: TakeRow) -> Result<()> {
        let Some(text) = self.pending_line.take() else { return Ok(()) };
        self.cut_without_quoting(&text);
        take(&self.row)
    }

    fn cut_without_quoting(&mut self, text: &str) {
        self.row.restart(self.row.line);
        self.in_quotes = false;
        let mut next = Some(text);
        while let Some(text) = next {
            next = self.plain_cell(text);
        }
    }

    fn separated_cells(&mut self, text: &str) -> Result<()> {
        let mut next = Some(text);
        while let Some(text) = next {
            let inside = match text.trim_start_matches(' ').strip_prefix('"') {
                _ if self.in_quotes => Some(text),
                inside => inside.filter(|_| self.separator != Separator::DoubleColon),
            };
            next = match inside {
                Some(inside) => self.quoted_cell(text, inside)?,
                None => self.plain_cell(text),
            };
            if self.row.len() > self.most_cells {
                return Err(too_wide().at(self.row.line));
            }
        }
        Ok(())
    }

    fn plain_cell<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        let (cell, rest) = self.separator.cut(text);
        self.row.text.push_str(cell);
        self.row.end_cell();
        rest
    }

    /// Reads a cell from just inside its opening quote, or from the start of a line that continues it.
    fn quoted_cell<'t>(&mut self, whole: &'t str, mut inside: &'t str) -> Result<Option<&'t str>> {
        let (start, continues) = (self.row.text.len(), self.in_quotes);
        self.in_quotes = false;
        while let Some((piece, after)) = inside.split_once('"') {
            self.row.text.push_str(piece);
            if let Some(rest) = after.strip_prefix('"') {
                self.row.text.push('"');
                inside = rest;
                continue;
            }
            let (trailing, rest) = self.separator.cut(after);
            if trailing.trim().is_empty() {
                self.row.end_cell();
                return Ok(rest);
            }
            if continues {
                return Err(
                    Error::from("a quote opens here and is not closed at the end of its value").at(self.row.line)
                );
            }
            // Text after the closing quote, as in `"Heat" (1995)`: the quotes are part of the value.
            self.row.text.truncate(start);
            return Ok(self.plain_cell(whole));
        }
        self.row.text.push_str(inside);
        self.in_quotes = true;
        Ok(None)
    }

    fn json_cells(&mut self, text: &str) -> Result<()> {
        let mended = &mut String::new();
        let values: Vec<Option<&RawValue>> = if is_aside(text) {
            Vec::new()
        } else if self.headings.iter().all(String::is_empty) {
            json::parse(text, mended)?
        } else {
            let object: Object = json::parse(text, mended)?;
            self.headings.iter().map(|key| object.get(&Key(key.into())).copied()).collect()
        };
        for value in values {
            let pushed = value.map_or(Ok(()), |value| json::push_value(value, &mut self.row.text));
            pushed.map_err(|_| "a text has an escape that is not valid in JSON")?;
            self.row.end_cell();
        }
        Ok(())
    }
}

pub fn too_wide() -> Error {
    Kind::Limit.error(format!("the row has more than the limit of {} columns", grouped(LIMITS.features)))
}
