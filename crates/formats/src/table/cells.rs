//! Cutting lines into the cells of a row: separated values with quotes, or JSON Lines.

use advir_data::wording::{grouped, quoted};
use serde_json::Value;

use super::json;
use crate::LIMITS;
use crate::stream::Problem;

/// What surrounds a file that was copied from a Markdown page.
pub const FENCE: &str = "```";

/// Whether a line is empty, a comment or a fence.
pub fn is_aside(text: &str) -> bool {
    let text = text.trim_start();
    text.is_empty() || ["#", "//", FENCE].iter().any(|start| text.starts_with(start))
}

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
    fn take_plain_line(&mut self, text: &str, separator: u8) -> bool {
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

/// How a line is cut into cells.
#[derive(Debug, Clone, PartialEq)]
pub enum Syntax {
    Separated(char),
    /// MovieLens's `::`, which knows no quotes.
    DoubleColon,
    /// Runs of spaces or tabs.
    Spaces,
    /// One object for each line, whose values for these keys are the cells.
    Json(Vec<String>),
}

impl Syntax {
    pub fn named(name: &str) -> Result<Self, String> {
        let mut characters = name.chars();
        match (name, characters.next(), characters.next()) {
            ("::", ..) => Ok(Syntax::DoubleColon),
            ("tab" | "\\t", ..) => Ok(Syntax::Separated('\t')),
            ("space" | " ", ..) => Ok(Syntax::Spaces),
            (_, Some(separator), None) if separator != '"' => Ok(Syntax::Separated(separator)),
            _ => {
                Err(format!("the separator must be one character, \"::\", \"tab\" or \"space\", not {}", quoted(name)))
            }
        }
    }

    pub fn words(&self) -> String {
        match self {
            Syntax::Separated(',') => "separated by commas".into(),
            Syntax::Separated(';') => "separated by semicolons".into(),
            Syntax::Separated('\t') => "separated by tabs".into(),
            Syntax::Separated(other) => format!("separated by \"{other}\""),
            Syntax::DoubleColon => "separated by \"::\"".into(),
            Syntax::Spaces => "separated by spaces".into(),
            Syntax::Json(_) => "as JSON Lines".into(),
        }
    }

    /// The text up to the next separator, and what follows that separator.
    fn cut<'a>(&self, text: &'a str) -> (&'a str, Option<&'a str>) {
        let halves = match self {
            Syntax::Separated(separator) => text.split_once(*separator),
            Syntax::Spaces => text.split_once([' ', '\t']).map(|(cell, rest)| (cell, rest.trim_start())),
            Syntax::DoubleColon | Syntax::Json(_) => text.split_once("::"),
        };
        halves.map_or((text, None), |(cell, rest)| (cell, Some(rest)))
    }
}

/// Is given each row that is complete.
type TakeRow<'a> = &'a mut dyn FnMut(&Row) -> Result<(), Problem>;

/// Gathers rows from lines. A quoted cell may span several.
///
/// Most tab-separated files know no quoting, so there a quote is an ordinary character if the line is a whole row only
/// when it is read so.
pub struct Cutter<'a> {
    syntax: &'a Syntax,
    /// How many cells a row should have.
    width: usize,
    row: Row,
    in_quotes: bool,
    /// A line that has all its cells, yet leaves a quote open. The next line shows whether it is a whole row.
    doubtful_line: Option<String>,
}

impl<'a> Cutter<'a> {
    pub fn new(syntax: &'a Syntax, width: usize) -> Self {
        Self { syntax, width, row: Row::default(), in_quotes: false, doubtful_line: None }
    }

    /// Takes the next line, and hands over the rows that it completes.
    pub fn feed(&mut self, text: &str, line: u64, take: TakeRow) -> Result<(), Problem> {
        if self.doubtful_line.is_some() && !text.trim().is_empty() {
            if self.is_row_without_quoting(text) {
                self.take_doubtful_line(take)?;
            }
            self.doubtful_line = None;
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
        match self.syntax {
            Syntax::Json(keys) => {
                json_cells(text, keys, &mut self.row).map_err(|message| Problem::at(line, message))?
            }
            Syntax::Spaces if !continues => self.separated_cells(text.trim())?,
            &Syntax::Separated(mark) if !continues && mark.is_ascii() && self.row.take_plain_line(text, mark as u8) => {
            }
            _ => self.separated_cells(text)?,
        }
        if !continues && (self.in_quotes || self.row.len() < self.width) && self.is_row_without_quoting(text) {
            if !self.in_quotes {
                self.cut_without_quoting(text);
            } else if self.row.len() == 0 || !text.starts_with('"') {
                // A program that quotes the first cell quotes them all, and means its quotes.
                self.doubtful_line = Some(text.into());
            }
        }
        if self.in_quotes { Ok(()) } else { take(&self.row) }
    }

    /// Checks that the file did not end inside a row.
    pub fn finish(&mut self, take: TakeRow) -> Result<(), Problem> {
        self.take_doubtful_line(take)?;
        if self.in_quotes { Err(self.open_quote()) } else { Ok(()) }
    }

    fn open_quote(&self) -> Problem {
        Problem::at(self.row.line, "a quote opens here and is never closed")
    }

    fn is_row_without_quoting(&self, text: &str) -> bool {
        *self.syntax == Syntax::Separated('\t') && text.split('\t').count() == self.width
    }

    fn take_doubtful_line(&mut self, take: TakeRow) -> Result<(), Problem> {
        let Some(text) = self.doubtful_line.take() else { return Ok(()) };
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

    fn separated_cells(&mut self, text: &str) -> Result<(), Problem> {
        let mut next = Some(text);
        while let Some(text) = next {
            let inside = match text.trim_start_matches(' ').strip_prefix('"') {
                _ if self.in_quotes => Some(text),
                inside => inside.filter(|_| *self.syntax != Syntax::DoubleColon),
            };
            next = match inside {
                Some(inside) => self.quoted_cell(text, inside)?,
                None => self.plain_cell(text),
            };
            if self.row.len() as u64 > LIMITS.features {
                return Err(too_wide(self.row.line));
            }
        }
        Ok(())
    }

    fn plain_cell<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        let (cell, rest) = self.syntax.cut(text);
        self.row.text.push_str(cell);
        self.row.end_cell();
        rest
    }

    /// Reads a cell from just inside its opening quote, or from the start of a line that continues it.
    fn quoted_cell<'t>(&mut self, whole: &'t str, mut inside: &'t str) -> Result<Option<&'t str>, Problem> {
        let (start, continues) = (self.row.text.len(), self.in_quotes);
        self.in_quotes = false;
        while let Some((piece, after)) = inside.split_once('"') {
            self.row.text.push_str(piece);
            if let Some(rest) = after.strip_prefix('"') {
                self.row.text.push('"');
                inside = rest;
                continue;
            }
            let (trailing, rest) = self.syntax.cut(after);
            if trailing.trim().is_empty() {
                self.row.end_cell();
                return Ok(rest);
            }
            if continues {
                return Err(Problem::at(self.row.line, "a quote opens here and is not closed at the end of its value"));
            }
            // Text after the closing quote, as in `"Heat" (1995)`: the quotes are part of the value.
            self.row.text.truncate(start);
            return Ok(self.plain_cell(whole));
        }
        self.row.text.push_str(inside);
        self.in_quotes = true;
        Ok(None)
    }
}

pub fn too_wide(line: u64) -> Problem {
    Problem::at(line, format!("the row has more than the limit of {} columns", grouped(LIMITS.features)))
}

fn json_cells(text: &str, keys: &[String], row: &mut Row) -> Result<(), String> {
    if is_aside(text) {
        return Ok(());
    }
    let object = json::object(text)?;
    for key in keys {
        json::push_value(object.get(key).unwrap_or(&Value::Null), &mut row.text);
        row.end_cell();
    }
    Ok(())
}
