//! The ratings-only files of Amazon's 2018 reviews, which have the item before the user and no headings.

use advir_data::Task;

use super::{FileFormat, FormatReader, Lines, Problem, Reader, Start, Summary, table};
use crate::table::roles::Roles;
use crate::{Columns, Options};

pub(super) const FORMAT: FormatReader = FormatReader { name: Some(FileFormat::Amazon), recognises, read };

fn is_capitals_and_digits(cell: &str) -> bool {
    cell.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
}

/// An ASIN. That of a book is its ISBN.
fn is_product(cell: &str) -> bool {
    cell.len() == 10
        && is_capitals_and_digits(cell)
        && cell.starts_with(|first: char| first == 'B' || first.is_ascii_digit())
}

fn is_reviewer(cell: &str) -> bool {
    cell.len() >= 10 && is_capitals_and_digits(cell) && cell.starts_with('A')
}

fn recognises(start: &Start, _: &Reader) -> bool {
    let Columns { query, document, .. } = &start.options.columns;
    let is_free = start.may_be(Task::Recommendation) && query.is_none() && document.is_none();
    is_free
        && start.layout().is_ok_and(|layout| {
            layout.headings.is_empty() && layout.mostly(0, is_product) && layout.mostly(1, is_reviewer)
        })
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let layout = start.layout()?;
    let columns = Columns { query: Some("2".into()), document: Some("1".into()), ..start.options.columns.clone() };
    let options = Options { task: Some(Task::Recommendation), columns, ..start.options.clone() };
    let note = "took column 1 as the item and column 2 as the user, as Amazon's ratings have them. \
        Choose the columns if that is wrong (--query-column and --document-column).";
    let roles = Roles { note: Some(note.into()), ..Roles::assign(layout, &options, None)? };
    table::read_with(&roles, start, layout, lines, reader)
}
