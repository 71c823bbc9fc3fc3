//! How a table is written, worked out from its first lines: separator, headings, and where the rows begin.

use std::collections::{HashMap, HashSet};

use advir_data::wording::{quoted, shortened};

use super::cells::{Cutter, FENCE, Row, Syntax, is_aside, too_wide};
use super::headings::{Headings, known_headings};
use super::json::{self, LIST};
use super::{number, time};
use crate::stream::Problem;
use crate::{LIMITS, Options, Preview};

/// In order of preference, where several fit equally well.
const SEPARATORS: [Syntax; 5] = [
    Syntax::DoubleColon,
    Syntax::Separated('\t'),
    Syntax::Separated(';'),
    Syntax::Separated(','),
    Syntax::Separated('|'),
];
/// How far down the headings may stand.
const PREAMBLE_ROWS: usize = 20;
pub const PREVIEW_ROWS: usize = 5;

#[derive(Debug)]
pub struct Layout {
    pub syntax: Syntax,
    /// Empty where the table has none.
    pub headings: Vec<String>,
    /// The headings, for looking up the known ones.
    pub known: Headings,
    pub width: usize,
    /// The line of the headings, or of the first row.
    pub first_line: u64,
    /// The first line that was passed over as a title.
    pub title_line: Option<u64>,
    /// The first rows of data.
    pub sample: Vec<Row>,
}

impl Layout {
    pub fn detect(head: &[String], options: &Options) -> Result<Self, Problem> {
        let (whole, line) =
            head.iter().map(String::as_str).zip(1..).find(|(text, _)| !is_aside(text)).unwrap_or(("", 1));
        let first = whole.trim();
        if first.starts_with('{') {
            return Self::of_json(head, line);
        }
        if first == "[" || first.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{')) {
            return Err(Problem::at(line, "this is one JSON array. Save it as JSON Lines, one object on each line"));
        }
        if ["<!doctype", "<html", "<?xml"].iter().any(|start| first.to_ascii_lowercase().starts_with(start)) {
            return Err(Problem::at(line, "this is a web page or XML, not a data file. Was the download refused?"));
        }
        // Excel's hint, as in `sep=;`.
        let hint = whole.trim_matches('"').strip_prefix("sep=").filter(|hint| hint.chars().count() == 1);
        let skipped = if hint.is_some() { line as usize } else { 0 };
        let syntax = match options.separator.as_deref().or(hint) {
            Some(name) => Syntax::named(name)?,
            None => best_syntax(head),
        };
        let (rows, problem) = rows_of(head, skipped, &syntax);
        Self::of_rows(syntax, rows, options.header).ok_or_else(|| {
            let is_too_wide = first.split([' ', '\t', ';', '|']).count() as u64 > LIMITS.features;
            problem.or(is_too_wide.then(|| too_wide(line))).unwrap_or(Problem::at(
                line,
                "the format is not recognised. Expected a table of user and item, a table of question and answer, \
                 or LETOR rows such as \"1 qid:7 1:0.5\"",
            ))
        })
    }

    fn of_json(head: &[String], line: u64) -> Result<Self, Problem> {
        json::object(&head[line as usize - 1]).map_err(|message| Problem::at(line, message))?;
        let mut union = serde_json::Map::new();
        head.iter().filter_map(|text| json::object(text).ok()).for_each(|object| union.extend(object));
        let headings: Vec<String> = union.keys().take(LIMITS.features as usize).cloned().collect();
        let syntax = Syntax::Json(headings.clone());
        let (sample, _) = rows_of(head, 0, &syntax);
        let known = Headings::new(headings.iter().map(String::as_str));
        Ok(Self { syntax, width: headings.len(), headings, known, first_line: line, title_line: None, sample })
    }

    fn of_rows(syntax: Syntax, mut rows: Vec<Row>, header: Option<bool>) -> Option<Self> {
        let usual = usual_width(&rows).0;
        let named = header_position(&rows, usual).filter(|_| header != Some(false));
        let start = named.or_else(|| rows.iter().position(|row| row.filled() > 1 && !is_comment(row, usual)))?;
        let title_line = rows[..start].iter().find(|row| !is_comment(row, usual)).map(|row| row.line);
        let mut sample = rows.split_off(start);
        let first_line = sample[0].line;
        let has_header = header.unwrap_or(named.is_some() || stands_out(&sample));
        let headings: Vec<String> =
            if has_header { sample.remove(0).cells().map(String::from).collect() } else { Vec::new() };
        let width = if has_header { headings.len() } else { usual.max(2) };
        sample.retain(|row| !is_comment(row, width));
        let known = Headings::new(headings.iter().map(String::as_str));
        Some(Self { syntax, headings, known, width, first_line, title_line, sample })
    }

    /// A column's first values, without the empty ones.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.sample.iter().map(move |row| row.get(column)).filter(|cell| !cell.is_empty())
    }

    /// Whether more than half of a column's first values pass `test`.
    pub fn mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        self.passing(column, &test) * 2 > self.passing(column, &|_| true)
    }

    /// One copy of this loop serves every test, which keeps the wasm module small.
    #[inline(never)]
    fn passing(&self, column: usize, test: &dyn Fn(&str) -> bool) -> usize {
        self.cells(column).filter(|cell| test(cell)).count()
    }

    /// How many of a column's first values have occurred before.
    pub fn repeats(&self, column: usize) -> usize {
        self.sample.len() - self.sample.iter().map(|row| row.get(column)).collect::<HashSet<_>>().len()
    }

    /// Whether rows that agree in the column `key` also agree in `column`.
    pub fn determines(&self, key: usize, column: usize) -> bool {
        let mut seen = HashMap::new();
        self.sample.iter().all(|row| *seen.entry(row.get(key)).or_insert(row.get(column)) == row.get(column))
    }

    /// The width without the empty columns that a separator at the end of each line makes.
    pub fn filled_width(&self) -> usize {
        self.sample.iter().map(Row::filled).max().unwrap_or(0)
    }

    pub fn text_bytes(&self, column: usize) -> usize {
        self.cells(column).map(str::len).sum()
    }

    /// The number that a column starts with, if it then counts up by one.
    pub fn first_row_number(&self, column: usize) -> Option<u32> {
        let first: u32 = self.sample.first()?.get(column).parse().ok()?;
        let counts =
            self.sample.iter().zip(u64::from(first)..).all(|(row, number)| row.get(column).parse() == Ok(number));
        (counts && self.sample.len() > 2).then_some(first)
    }

    /// Whether a column counts up from 0 or 1.
    pub fn numbers_rows(&self, column: usize) -> bool {
        self.first_row_number(column).is_some_and(|first| first <= 1)
    }

    /// Whether a column has no heading where others have one. pandas calls such a column `Unnamed: 0`.
    pub fn is_unnamed(&self, column: usize) -> bool {
        self.headings.get(column).is_some_and(|heading| heading.is_empty() || heading.starts_with("Unnamed: "))
    }

    /// A column as messages call it.
    pub fn name(&self, column: usize) -> String {
        let heading = self.headings.get(column).filter(|heading| !heading.is_empty());
        heading.map_or(format!("column {}", column + 1), |heading| quoted(heading))
    }

    pub fn preview(&self) -> Preview {
        let heading = |column: usize| match self.headings.get(column).filter(|heading| !heading.is_empty()) {
            Some(heading) => shortened(heading, 40),
            None => format!("column {}", column + 1),
        };
        let cells =
            |row: &Row| (0..self.width).map(|column| shortened(&row.get(column).replace(LIST, ", "), 80)).collect();
        Preview {
            headings: (0..self.width).map(heading).collect(),
            rows: self.sample.iter().take(PREVIEW_ROWS).map(cells).collect(),
            columns: None,
        }
    }
}

/// A Markdown fence, or a line that starts with `#` unless it has the shape of a row whose id does.
pub fn is_comment(row: &Row, width: usize) -> bool {
    let first = row.get(0);
    first.starts_with(FENCE) && row.len() == 1
        || first.starts_with('#')
            && (row.len() != width || row.filled() == 1 || first == "#" || first.starts_with("# "))
}

/// The rows that are not empty, up to the first that cannot be cut.
fn rows_of(head: &[String], skipped: usize, syntax: &Syntax) -> (Vec<Row>, Option<Problem>) {
    let widths: Vec<usize> = head.iter().map(|text| text.split('\t').count()).filter(|&width| width > 1).collect();
    let usual = widths.iter().rev().max_by_key(|&width| widths.iter().filter(|&other| other == width).count());
    let (mut cutter, mut rows) = (Cutter::new(syntax, usual.copied().unwrap_or(0)), Vec::new());
    let mut take = |row: &Row| {
        rows.extend((row.filled() > 0).then(|| row.clone()));
        Ok(())
    };
    let fed = head.iter().zip(1..).skip(skipped).try_for_each(|(text, line)| cutter.feed(text, line, &mut take));
    let problem = fed.and_then(|()| cutter.finish(&mut take)).err();
    (rows, problem)
}

/// The commonest number of cells above one, and how many rows have it. The first such row settles a tie.
fn usual_width(rows: &[Row]) -> (usize, usize) {
    let count = |width: usize| rows.iter().filter(|row| row.len() == width).count();
    let widths = rows.iter().rev().map(Row::len).filter(|&width| width > 1);
    widths.map(|width| (width, count(width))).max_by_key(|entry| entry.1).unwrap_or((0, 0))
}

/// The row with the most known headings, if it has at least two and stands above any row of numbers.
fn header_position(rows: &[Row], width: usize) -> Option<usize> {
    let is_data = |row: &Row| row.len() == width && row.filled() == width && row.cells().all(is_value);
    let candidates = rows.iter().take(PREAMBLE_ROWS).take_while(|row| !is_data(row)).map(known_headings).enumerate();
    let best = candidates.filter(|candidate| candidate.1 >= 2).min_by_key(|candidate| std::cmp::Reverse(candidate.1));
    best.map(|candidate| candidate.0)
}

fn is_value(cell: &str) -> bool {
    number::parse(cell).is_some() || time::looks_like_time(cell)
}

/// Whether the first row is all words, and either names a role or has a word above a column of numbers.
fn stands_out(rows: &[Row]) -> bool {
    let Some((first, rest)) = rows.split_first() else { return false };
    let heads_numbers = |column: usize| {
        !number::is_missing(first.get(column))
            && rest.iter().filter(|row| is_value(row.get(column))).count() * 2 > rest.len()
    };
    let names_a_role = known_headings(first) > 0 && rest.iter().all(|row| known_headings(row) == 0);
    // pandas heads unnamed columns 0, 1, 2.
    let is_numbering = first.len() > 3 && first.cells().zip(0..).all(|(cell, number)| cell.parse() == Ok(number));

    is_numbering || !first.cells().any(is_value) && (names_a_role || (0..first.len()).any(heads_numbers))
}

fn best_syntax(head: &[String]) -> Syntax {
    let fit = |syntax: &Syntax| {
        let (mut rows, _) = rows_of(head, 0, syntax);
        let header = header_position(&rows, usual_width(&rows).0);
        let known = header.map_or(0, |position| known_headings(&rows[position]));
        rows.retain(|row| !row.get(0).starts_with('#'));
        let (_, count) = usual_width(&rows[header.unwrap_or(0).min(rows.len())..]);
        (count * 2 >= rows.len() && count > 0 || known > 0).then_some((known, count))
    };
    let best =
        SEPARATORS.into_iter().rev().filter_map(|syntax| Some((fit(&syntax)?, syntax))).max_by_key(|entry| entry.0);
    match best {
        Some((_, syntax)) => syntax,
        None if fit(&Syntax::Spaces).is_some() && !is_prose(head) => Syntax::Spaces,
        None => Syntax::Separated(','),
    }
}

/// Whether lines that only spaces divide are sentences rather than rows.
fn is_prose(head: &[String]) -> bool {
    let (rows, _) = rows_of(head, 0, &Syntax::Spaces);
    usual_width(&rows).0 > 2 && !rows.iter().any(|row| row.cells().any(is_value))
}
