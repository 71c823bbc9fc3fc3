//! Going through the rows of a table.

use std::borrow::Cow;

use advir_data::wording::counted;

use crate::error::{Control, Error, Kind, Result};
use crate::options::FileFormat;
use crate::schema::FileSchema;
use crate::stream::Lines;
use crate::table::cell::clean_id;
use crate::table::record::{RecordParser, Row};

/// Visits each row of data, and returns how many there were. Each row must reach all of the `needed` columns.
pub fn for_each_row(
    lines: &mut Lines,
    file: &FileSchema,
    needed: impl IntoIterator<Item = Option<usize>>,
    visit: &mut dyn FnMut(&Row) -> Result<()>,
) -> Result<u64> {
    let (dialect, width) = (file.dialect, file.columns.len());
    let least_width = needed.into_iter().flatten().max().map_or(0, |last| last + 1);
    let headings: Vec<String> = file.columns.iter().map(|column| column.heading.clone()).collect();
    let (mut count, mut header_rows) = (0, dialect.header_rows);
    let mut take = |row: &Row| {
        let filled = row.filled();
        if filled > 0 && header_rows > 0 {
            header_rows -= 1;
            return Ok(());
        }
        // Files that were joined repeat their headings.
        let is_header = || dialect.header_rows > 0 && headings.iter().enumerate().all(|(at, name)| row.get(at) == name);
        if filled == 0 || !dialect.separator.is_json() && (row.is_comment(width) || is_header()) {
            return Ok(());
        }
        count += 1;
        let outcome = if row.len() < least_width || filled > width { Err(wrong_width(row, file)) } else { visit(row) };
        outcome.map_err(|error| error.at(row.line))
    };
    let mut parser = RecordParser::new(dialect.separator, &headings, width);
    lines.for_each(&mut |text, line| {
        if line < dialect.first_line { Ok(()) } else { parser.feed(text, line, &mut take) }
    })?;
    parser.finish(&mut take)?;
    Ok(count)
}

fn wrong_width(row: &Row, file: &FileSchema) -> Error {
    let (values, columns) = (counted(row.len(), "value"), counted(file.columns.len(), "column"));
    let mut message = format!("the row has {values} where the table has {columns}, {}", file.dialect.separator.words());
    if row.len() > file.columns.len() {
        message += ". Put quotes around a value that contains the separator";
    }
    if file.dialect.header_rows > 0 {
        return message.into();
    }
    message += ". If each line lists a user's items, choose that format";
    Kind::Malformed.error(message).settled_by(&[Control::Format(FileFormat::Adjacency)])
}

/// The id in a column, which must not be empty.
pub fn id<'a>(row: &'a Row, column: usize, what: &str) -> Result<Cow<'a, str>> {
    match row.get(column) {
        "" => Err(format!("the {what} in column {} is empty", column + 1).into()),
        id => Ok(clean_id(id)),
    }
}

/// A cell, or nothing where the table has no such column.
pub fn cell(row: &Row, column: Option<usize>) -> &str {
    column.map_or("", |column| row.get(column))
}
