//! Going through the rows of a table whose layout is known.

use super::Problem;
use super::cells::{Cutter, Row, Syntax};
use super::layout::{Layout, is_comment};
use super::lines::Lines;
use super::roles::Roles;
use crate::data::wording::counted;

/// Visits each row of data, and returns how many there were.
pub(super) fn for_each_row(
    lines: &mut Lines,
    layout: &Layout,
    roles: &Roles,
    visit: &mut dyn FnMut(&Row) -> Result<(), String>,
) -> Result<u64, Problem> {
    let last_feature = roles.features.last().copied();
    let needed =
        [roles.rating, last_feature].into_iter().flatten().fold(roles.query.max(roles.document), usize::max) + 1;
    let is_json = matches!(layout.syntax, Syntax::Json(_));
    let mut cutter = Cutter::new(&layout.syntax);
    let mut count = 0;
    lines.for_each(&mut |text, line| {
        if line < layout.first_line {
            return Ok(());
        }
        let Some(row) = cutter.feed(text, line)? else { return Ok(()) };
        let filled = row.filled();
        if filled == 0 || !is_json && (is_comment(row, layout.width) || is_header(row, layout)) {
            return Ok(());
        }
        if row.len() < needed || filled > layout.width {
            return Err(Problem::at(row.line, wrong_width(row, layout)));
        }
        count += 1;
        visit(row).map_err(|message| Problem::at(row.line, message))
    })?;
    cutter.finish()?;
    Ok(count)
}

/// Files that were joined repeat their headings.
fn is_header(row: &Row, layout: &Layout) -> bool {
    !layout.headings.is_empty()
        && layout.headings.iter().enumerate().all(|(column, heading)| row.get(column) == heading)
}

fn wrong_width(row: &Row, layout: &Layout) -> String {
    let advice = if row.len() > layout.width { ". Put quotes around a value that contains the separator" } else { "" };
    format!(
        "the row has {} where the table has {}, {}{advice}",
        counted(row.len(), "value"),
        counted(layout.width, "column"),
        layout.syntax.words()
    )
}
