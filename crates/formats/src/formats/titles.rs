//! A table of the items' titles, by id, beside a file of ratings.

use advir_data::{Part, Task};

use super::{FormatReader, Lines, Problem, Reader, Start, Summary, base_name};
use crate::table::columns::{is_number, is_on_a_scale};
use crate::table::headings::{ID, ITEM, QUERY, QUESTION, RATING, TITLE, USER, YEAR};
use crate::table::layout::Layout;
use crate::table::{for_each_row, id, time};

pub(super) const FORMAT: FormatReader = FormatReader { name: None, recognises, read };

/// The columns of the id and of the title.
type TitleColumns = (usize, usize);

fn ends_with_year(title: &str) -> bool {
    matches!(title.as_bytes(), [.., b'(', b'1' | b'2', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b')'])
}

fn names_queries(layout: &Layout) -> bool {
    [USER, QUESTION, QUERY].iter().any(|names| layout.known.id_of(names).is_some())
}

/// A column of items, and another that is headed `id`. In goodbooks, the ratings' `book_id` is the titles' `id`.
fn two_ids(layout: &Layout) -> Option<(usize, usize)> {
    let (known, title) = (&layout.known, layout.known.exactly(TITLE)?);
    Some((known.id_of(ITEM).filter(|&id| id != title)?, known.exactly(ID)?)).filter(|_| !names_queries(layout))
}

/// Whether it takes the ratings to tell which column holds the items' ids.
pub(super) fn has_two_ids(start: &Start) -> bool {
    start.layout().is_ok_and(|layout| two_ids(layout).is_some() && certain(start, layout).is_some())
}

/// The columns where the file's name, its headings or its years leave no doubt.
fn certain(start: &Start, layout: &Layout) -> Option<TitleColumns> {
    if layout.headings.is_empty() {
        let name = base_name(&start.file.name);
        let is_named_so = name.starts_with("u.item") || name.starts_with("movies.");
        let has_ratings = layout.width > 2 && layout.mostly(2, is_number);
        let has_titles = match is_named_so {
            true => !layout.mostly(1, is_number),
            false => layout.mostly(1, ends_with_year) && layout.repeats(0) == 0,
        };
        return (has_titles && !has_ratings).then_some((0, 1));
    }
    let (known, title) = (&layout.known, layout.known.exactly(TITLE)?);
    let id = known.id_of(ITEM).filter(|&id| id != title).or(known.exactly(ID))?;
    (!names_queries(layout) && (layout.repeats(id) == 0 || known.exactly(RATING).is_none())).then_some((id, title))
}

/// The columns that would hold titles: ids that do not repeat, and words. It takes the ratings to tell.
fn possible(start: &Start) -> Option<Vec<TitleColumns>> {
    let layout = start.layout().ok().filter(|layout| !names_queries(layout))?;
    let has_ratings = layout.headings.is_empty() && layout.width > 2 && layout.mostly(2, is_on_a_scale);
    if has_ratings || start.file.part != Part::Train || !start.may_be(Task::Recommendation) {
        return None;
    }
    let has_words = |&column: &usize| {
        layout.repeats(column) * 2 < layout.sample.len()
            && layout.mostly(column, |cell| !is_number(cell) && !time::looks_like_time(cell))
    };
    let named = layout
        .known
        .all(|heading| ["name", "title", "titel", "titre", "titulo", "nom"].iter().any(|word| heading.contains(word)));
    let titles: Vec<usize> = named.chain(0..layout.width).filter(has_words).collect();
    let is_id = |&column: &usize| layout.repeats(column) == 0 && layout.cells(column).all(|cell| !cell.contains(' '));
    let ids = layout.known.id_of(ITEM).into_iter().chain(0..layout.headings.len().clamp(1, 3)).filter(is_id);
    let pairs = ids.filter(|&id| !layout.is_unnamed(id) || layout.width == 2);
    Some(pairs.filter_map(|id| Some((id, *titles.iter().find(|&&title| title != id)?))).collect())
}

pub(super) fn may_be(start: &Start) -> bool {
    possible(start).is_some_and(|columns| !columns.is_empty())
}

/// In a table of titles the ids are those of items, the words are not, and the headings are not those of the ratings.
fn columns(start: &Start, reader: &Reader) -> Option<TitleColumns> {
    let layout = start.layout().ok().filter(|_| start.file.format.is_none() || reader.has_several_files)?;
    let items_in = |column: usize| layout.cells(column).filter(|cell| reader.collector.has_item(cell)).count();
    let is_named_item =
        |id: usize| layout.known.id_of(ITEM) == Some(id) && reader.collector.task() == Some(Task::Recommendation);
    let other_id = two_ids(layout).filter(|&(named, other)| items_in(named) * 2 < items_in(other)).map(|ids| ids.1);
    certain(start, layout).map(|(id, title)| (other_id.unwrap_or(id), title)).or_else(|| {
        if !layout.headings.is_empty()
            && reader.first_table.as_ref().is_some_and(|first| first.headings == layout.headings)
        {
            return None;
        }
        let fits =
            |&(id, title): &TitleColumns| items_in(id) > items_in(title) || is_named_item(id) && items_in(title) == 0;
        possible(start)?.into_iter().rev().filter(fits).max_by_key(|&(id, _)| items_in(id))
    })
}

fn recognises(start: &Start, reader: &Reader) -> bool {
    columns(start, reader).is_some()
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let layout = start.layout()?;
    let (id_column, title_column) = columns(start, reader).unwrap_or((0, 1));
    let year_column = layout.known.exactly(YEAR);
    let ratings = reader.collector.ratings()?;
    let rows = for_each_row(lines, layout, [id_column, title_column], &mut |row| {
        let (item, title) = (&*id(row, id_column, "item")?, row.get(title_column));
        match year_column.map(|column| row.get(column)).filter(|year| year.len() == 4 && year.parse::<u16>().is_ok()) {
            Some(year) if !ends_with_year(title) => ratings.set_title(item, &format!("{title} ({year})")),
            _ => ratings.set_title(item, title),
        }
    })?;
    Ok(Summary::of_table("titles", layout, rows))
}
