//! Cutting lines into the cells of a row: separated values with quotes, or JSON Lines.

use serde_json::Value;

use super::Problem;
use crate::data::LIMITS;
use crate::data::wording::{grouped, quoted};

/// Separates the members of a JSON array within one cell.
pub(super) const LIST: char = '\u{1f}';

/// What surrounds a file that was copied from a Markdown page.
pub(super) const FENCE: &str = "```";

/// Whether a line is empty, a comment or a fence.
pub(super) fn is_aside(text: &str) -> bool {
    let text = text.trim_start();
    text.is_empty() || ["#", "//", FENCE].iter().any(|start| text.starts_with(start))
}

/// The cells of one row, in one reused allocation.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Row {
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
        let start = if column == 0 { 0 } else { self.ends[column - 1] };
        self.text[start..end].trim_matches(|character: char| character.is_whitespace() || character == '\u{200b}')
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
    }
}

/// How a line is cut into cells.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Syntax {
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

/// Gathers rows from lines. A quoted cell may span several.
pub(super) struct Cutter<'a> {
    syntax: &'a Syntax,
    row: Row,
    in_quotes: bool,
}

impl<'a> Cutter<'a> {
    pub fn new(syntax: &'a Syntax) -> Self {
        Self { syntax, row: Row::default(), in_quotes: false }
    }

    /// Takes the next line, and gives the row that it completes.
    pub fn feed(&mut self, text: &str, line: u64) -> Result<Option<&Row>, Problem> {
        if self.in_quotes {
            self.row.text.push('\n');
            if self.row.text.len() as u64 > LIMITS.line_bytes {
                self.finish()?;
            }
        } else {
            self.row.restart(line);
        }
        match self.syntax {
            Syntax::Json(keys) => {
                json_cells(text, keys, &mut self.row).map_err(|message| Problem::at(line, message))?
            }
            Syntax::Spaces if !self.in_quotes => self.separated_cells(text.trim())?,
            _ => self.separated_cells(text)?,
        }
        Ok((!self.in_quotes).then_some(&self.row))
    }

    /// Checks that the file did not end inside a row.
    pub fn finish(&self) -> Result<(), Problem> {
        if self.in_quotes { Err(Problem::at(self.row.line, "a quote opens here and is never closed")) } else { Ok(()) }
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
                let message = format!("the row has more than the limit of {} columns", grouped(LIMITS.features));
                return Err(Problem::at(self.row.line, message));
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

/// The object on one line of JSON Lines.
pub(super) fn json_object(text: &str) -> Result<serde_json::Map<String, Value>, String> {
    match serde_json::from_str(text) {
        Ok(Value::Object(object)) => Ok(object),
        Ok(_) => Err("each line of JSON Lines must be one object".into()),
        Err(error) => {
            Err(format!("not valid JSON at character {}. Each line must be one whole object", error.column()))
        }
    }
}

fn json_cells(text: &str, keys: &[String], row: &mut Row) -> Result<(), String> {
    if is_aside(text) {
        return Ok(());
    }
    let object = json_object(text)?;
    for key in keys {
        push_json(object.get(key).unwrap_or(&Value::Null), &mut row.text);
        row.end_cell();
    }
    Ok(())
}

fn push_json(value: &Value, cell: &mut String) {
    match value {
        Value::Null => {}
        Value::String(text) => cell.push_str(text),
        Value::Bool(truth) => cell.push_str(if *truth { "true" } else { "false" }),
        Value::Number(number) => cell.push_str(&number.to_string()),
        // SQuAD and its like wrap a text as {"text": …}.
        Value::Object(object) => push_json(object.get("text").unwrap_or(&Value::Null), cell),
        Value::Array(members) => {
            for (index, member) in members.iter().enumerate() {
                cell.extend((index > 0).then_some(LIST));
                push_json(member, cell);
            }
        }
    }
}
