//! A table with one pair in each row: user and item, or question and answer.

use super::reader::FirstTable;
use super::{FileFormat, FormatReader, Lines, Problem, Reader, Start, Summary};
use crate::Options;
use crate::collect::Interaction;
use crate::parsed::Values;
use crate::table::columns::{chosen, is_number};
use crate::table::json::{LIST, members, texts_in};
use crate::table::layout::Layout;
use crate::table::roles::Roles;
use crate::table::{clean_id, for_each_row, number};

pub(super) const FORMAT: FormatReader = FormatReader { name: Some(FileFormat::Table), recognises: |_, _| true, read };

pub(super) fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let layout = start.layout()?;
    let mut options = start.options.clone();
    if reader.collector.labels_are_optional {
        ignore_absent_rating_column(&mut options, layout);
    }
    match Roles::assign(layout, &options, reader.first_table.as_ref().map(|first| first.has_row_numbers)) {
        Ok(roles) => read_with(&roles, start, layout, lines, reader),
        Err(message) => {
            reader.show_table(start, layout, Some(Default::default()));
            Err(message.into())
        }
    }
}

/// The options of a saved run may name a column of labels that new rows do not have.
pub(super) fn ignore_absent_rating_column(options: &mut Options, layout: &Layout) {
    options.columns.rating.take_if(|choice| chosen(&Some(choice.clone()), layout).is_err());
}

/// Reads a table whose columns are known.
pub(super) fn read_with(
    roles: &Roles,
    start: &Start,
    layout: &Layout,
    lines: &mut Lines,
    reader: &mut Reader,
) -> Result<Summary, Problem> {
    reader.show_table(start, layout, Some(roles.columns()));
    let has_numbered_items = layout.mostly(roles.document, is_number);
    let first = reader.first_table.get_or_insert_with(|| FirstTable {
        headings: layout.headings.clone(),
        has_row_numbers: roles.skips_row_numbers,
        has_numbered_items,
    });
    let has_only_words = layout.mostly(roles.document, |cell| !cell.contains(|letter: char| letter.is_ascii_digit()));
    if roles.is_guess && !roles.are_texts && first.has_numbered_items && has_only_words {
        return Err(format!(
            "{} holds words, but the items of an earlier file are numbers. Leave this file out if it does not hold \
             users and items, or choose the columns (--query-column and --document-column)",
            layout.name(roles.document)
        )
        .into());
    }
    roles.note.iter().for_each(|note| reader.collector.note(&start.file.name, note));
    let (what, rows) = match (roles.are_texts, roles.rating) {
        (true, _) => ("questions and answers", read_texts(roles, start, layout, lines, reader)?),
        (false, Some(_)) => ("ratings", read_ratings(roles, start, layout, lines, reader)?),
        (false, None) => ("users and items", read_ratings(roles, start, layout, lines, reader)?),
    };
    Ok(Summary::of_table(what, layout, rows))
}

fn read_ratings(
    roles: &Roles,
    start: &Start,
    layout: &Layout,
    lines: &mut Lines,
    reader: &mut Reader,
) -> Result<u64, Problem> {
    let values = match roles.rating {
        None => Values::Absent,
        Some(_) if roles.graded => Values::Grades,
        Some(_) => Values::Ratings,
    };
    let ratings = reader.collector.ratings()?;
    ratings.start_file(&start.file.name, start.file.part, values)?;
    ratings.has_guessed_columns |= roles.is_guess;
    let is_list = |cell: &str| cell.contains(LIST) || listed_numbers(cell).is_some_and(|items| items.len() > 2);
    let has_lists = layout.cells(roles.document).any(is_list)
        && layout
            .cells(roles.document)
            .all(|cell| is_list(cell) || !cell.contains(' ') || listed_numbers(cell).is_some());
    for_each_row(lines, layout, roles.needed(), &mut |row| {
        let (user, cell) = (&*clean_id(row.get(roles.query)), row.get(roles.document));
        let value = roles.rating.map_or(Ok(Some(1.0)), |column| number::rating(row.get(column)))?;
        let time = roles.time.map(|column| row.get(column));
        let mut add =
            |item: &str| ratings.add(&Interaction { user, item: &clean_id(item), value, time, line: row.line });
        if has_lists || cell.contains(LIST) {
            return listed_numbers(cell).unwrap_or_else(|| members(cell).collect()).into_iter().try_for_each(add);
        }
        add(cell)?;
        roles.title.map_or(Ok(()), |column| ratings.set_title(&clean_id(cell), row.get(column)))
    })
}

/// The items of a cell such as `4 8 15` or `[4, 8, 15]`. A number in groups, such as `1,234,567`, is one id.
fn listed_numbers(cell: &str) -> Option<Vec<&str>> {
    let items: Vec<&str> = cell.split([' ', ',', '[', ']']).filter(|item| !item.is_empty()).collect();
    let are_numbers = items.iter().all(|item| item.bytes().all(|byte| byte.is_ascii_digit()));
    (are_numbers && (items.len() < 2 || number::parse(cell).is_none() || cell.contains(' '))).then_some(items)
}

fn read_texts(
    roles: &Roles,
    start: &Start,
    layout: &Layout,
    lines: &mut Lines,
    reader: &mut Reader,
) -> Result<u64, Problem> {
    let needs_labels = !reader.collector.labels_are_optional;
    let texts = reader.collector.texts()?;
    for_each_row(lines, layout, roles.needed(), &mut |row| {
        let rating = roles.rating.filter(|_| needs_labels);
        let label = rating.map(|column| number::rating(row.get(column))).transpose()?;
        let (question, answers) = (row.get(roles.query), texts_in(row.get(roles.document)));
        if question.is_empty() || needs_labels && (label == Some(None) || answers.is_empty()) {
            texts.skip_row();
            return Ok(());
        }
        let query = texts.question(question, roles.id.map_or("", |column| row.get(column)), start.file.part)?;
        for answer in &answers {
            let document = texts.answer(answer)?;
            texts.judge(query, document, label.flatten())?;
        }
        for answer in roles.wrong.iter().flat_map(|&column| texts_in(row.get(column))) {
            let document = texts.answer(&answer)?;
            texts.add_wrong(query, document)?;
        }
        Ok(())
    })
}
