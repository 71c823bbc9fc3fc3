//! Tables: how lines are cut into cells, what the headings mean, and which column is which.

pub mod cells;
pub mod columns;
pub mod headings;
pub mod json;
pub mod layout;
pub mod number;
mod role_checks;
pub mod roles;
pub mod time;
pub mod verdicts;

use std::borrow::Cow;

use advir_data::tokens::narrow;
use advir_data::wording::counted;
use cells::{Cutter, Row, Syntax};
use layout::{Layout, is_comment};

use crate::stream::{Lines, Problem};

/// Visits each row of data, and returns how many there were. Each row must reach all of the `needed` columns.
pub fn for_each_row(
    lines: &mut Lines,
    layout: &Layout,
    needed: impl IntoIterator<Item = usize>,
    visit: &mut dyn FnMut(&Row) -> Result<(), String>,
) -> Result<u64, Problem> {
    let least_width = needed.into_iter().max().map_or(0, |last| last + 1);
    let is_json = matches!(layout.syntax, Syntax::Json(_));
    let mut count = 0;
    let mut take = |row: &Row| {
        let filled = row.filled();
        if filled == 0 || !is_json && (is_comment(row, layout.width) || is_header(row, layout)) {
            return Ok(());
        }
        if row.len() < least_width || filled > layout.width {
            return Err(Problem::at(row.line, wrong_width(row, layout)));
        }
        count += 1;
        visit(row).map_err(|message| Problem::at(row.line, message))
    };
    let mut cutter = Cutter::new(&layout.syntax, layout.width);
    lines.for_each(&mut |text, line| {
        if line < layout.first_line { Ok(()) } else { cutter.feed(text, line, &mut take) }
    })?;
    cutter.finish(&mut take)?;
    Ok(count)
}

/// Files that were joined repeat their headings.
fn is_header(row: &Row, layout: &Layout) -> bool {
    !layout.headings.is_empty()
        && layout.headings.iter().enumerate().all(|(column, heading)| row.get(column) == heading)
}

fn wrong_width(row: &Row, layout: &Layout) -> String {
    let mut advice = String::new();
    if row.len() > layout.width {
        advice.push_str(". Put quotes around a value that contains the separator");
    }
    if layout.headings.is_empty() {
        advice.push_str(". If each line lists a user's items, choose that format (--format adjacency)");
    }
    format!(
        "the row has {} where the table has {}, {}{advice}",
        counted(row.len(), "value"),
        counted(layout.width, "column"),
        layout.syntax.words()
    )
}

/// The id in a column, which must not be empty.
pub fn id<'a>(row: &'a Row, column: usize, what: &str) -> Result<Cow<'a, str>, String> {
    match row.get(column) {
        "" => Err(format!("the {what} in column {} is empty", column + 1)),
        id => Ok(clean_id(id)),
    }
}

/// An id as it is spelled, but for hard spaces and full-width digits, which editors put in unseen.
pub fn clean_id(id: &str) -> Cow<'_, str> {
    match id {
        id if id.is_ascii() => id.into(),
        id if id.chars().all(|digit| narrow(digit).is_ascii_digit()) => id.chars().map(narrow).collect(),
        id => id.replace('\u{a0}', " ").into(),
    }
}
