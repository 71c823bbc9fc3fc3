//! A matrix with a row for each user and a column for each item, such as a pivot table or a class survey.
//! An empty cell or a 0 is an item that the user has not rated.

mod shape;

use advir_data::Task;
use advir_data::wording::{counted, quoted};
use shape::{Shape, rating};

use super::{FileFormat, FormatReader, Lines, Problem, Reader, Start, Summary};
use crate::Options;
use crate::collect::Interaction;
use crate::parsed::Values;
use crate::table::columns::chosen;
use crate::table::headings::is_summary;
use crate::table::layout::Layout;
use crate::table::{clean_id, for_each_row};

pub(super) const FORMAT: FormatReader = FormatReader { name: Some(FileFormat::Matrix), recognises, read };

/// The layout with the first row as headings, where those are numbers and so passed for data.
fn with_numbered_headings(start: &Start) -> Option<Layout> {
    let layout = start.layout().ok().filter(|layout| layout.headings.is_empty() && start.options.header.is_none())?;
    let options = Options { header: Some(true), ..start.options.clone() };
    shape::starts_with_item_ids(layout).then(|| Layout::detect(&start.head, &options).ok()).flatten()
}

fn recognises(start: &Start, reader: &Reader) -> bool {
    let (Ok(layout), true) = (start.layout(), start.may_be(Task::Recommendation) && !start.has_chosen_columns()) else {
        return false;
    };
    let numbered = with_numbered_headings(start);
    let layout = numbered.as_ref().unwrap_or(layout);
    Shape::of(layout, None, false).is_convincing(layout, reader.last_format == Some(FileFormat::Matrix))
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let numbered = with_numbered_headings(start);
    let layout = numbered.as_ref().map_or_else(|| start.layout(), Ok)?;
    reader.show_table(start, layout, None);
    let shape = Shape::of(layout, chosen(&start.options.columns.query, layout)?, start.file.format.is_some());
    if shape.rated.is_empty() {
        return Err(String::from("no column of this matrix holds ratings").into());
    }
    let name_of = |(position, &column): (usize, &usize)| match layout.headings.get(column) {
        Some(heading) => clean_id(shape::name_in(heading)).into_owned(),
        None => (position + 1).to_string(),
    };
    let names: Vec<String> = shape.rated.iter().enumerate().map(name_of).collect();

    let ratings = reader.collector.ratings()?;
    ratings.start_file(&start.file.name, start.file.part, Values::Ratings)?;
    if !shape.has_items_in_rows {
        names.iter().try_for_each(|item| ratings.add_item(item))?;
    }
    let (mut number, mut words, mut first_words, mut summary_line) = (0, 0, None, None);
    let needed = shape.rated.last().copied().filter(|_| layout.headings.is_empty());
    let rows = for_each_row(lines, layout, needed, &mut |row| {
        number += 1;
        let id = shape.id.map(|column| clean_id(row.get(column))).filter(|id| !id.is_empty());
        let id =
            id.unwrap_or_else(|| if shape.id.is_some() { format!("row {number}") } else { number.to_string() }.into());
        if is_summary(&id) || is_summary(row.get(0)) {
            summary_line.get_or_insert(row.line);
            return Ok(());
        }
        for (&column, name) in shape.rated.iter().zip(&names) {
            let (user, item) = if shape.has_items_in_rows { (&**name, &*id) } else { (&*id, &**name) };
            match rating(row.get(column)) {
                Some(0.0) => {}
                Some(value) => {
                    ratings.add(&Interaction { user, item, value: Some(value), time: None, line: row.line })?
                }
                None => {
                    words += 1;
                    first_words.get_or_insert_with(|| format!("{} on line {}", quoted(row.get(column)), row.line));
                }
            }
        }
        Ok(())
    })?;

    let mut note = shape.in_words(layout);
    note.extend(summary_line.map(|line| format!(" Rows of totals are left out, such as line {line}.")));
    note.extend(
        first_words.map(|first| {
            format!(" Words count as not rated, such as {first}; they are in {}.", counted(words, "cell"))
        }),
    );
    reader.collector.note(&start.file.name, note);
    Ok(Summary::of_table("ratings in a matrix", layout, rows))
}
