//! MIND's `behaviors.tsv`: a number, the user, a time, the news that were read before, and the news that were shown,
//! each with `-1` if it was clicked and `-0` if not. Its `news.tsv` has an id, two categories, and then the title.

use super::{FormatReader, Lines, Problem, Reader, Start, Summary, base_name};
use crate::Options;
use crate::collect::Interaction;
use crate::parsed::Values;
use crate::table::for_each_row;
use crate::table::layout::Layout;

pub(super) const FORMAT: FormatReader = FormatReader { name: None, recognises, read };
pub(super) const TITLES: FormatReader = FormatReader { name: None, recognises: recognises_titles, read: read_titles };

const USER: usize = 1;
const HISTORY: usize = 3;
const SHOWN: usize = 4;
/// In the table of news.
const TITLE: usize = 3;

fn is_id(cell: &str, letter: char) -> bool {
    cell.strip_prefix(letter).is_some_and(|rest| rest.starts_with(|first: char| first.is_ascii_digit()))
}

fn recognises(start: &Start, _: &Reader) -> bool {
    start.file.format.is_none()
        && !start.has_chosen_columns()
        && start.layout().is_ok_and(|layout| {
            layout.filled_width() == SHOWN + 1
                && layout.mostly(USER, |cell| is_id(cell, 'U'))
                && layout.mostly(SHOWN, |cell| cell.split(' ').all(|news| is_id(news, 'N')))
        })
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let layout = start.layout()?;
    reader.show_table(start, layout, None);
    let ratings = reader.collector.ratings()?;
    ratings.start_file(&start.file.name, start.file.part, Values::Absent)?;
    let rows = for_each_row(lines, layout, [SHOWN], &mut |row| {
        let clicked = row.get(SHOWN).split(' ').filter_map(|news| news.strip_suffix("-1"));
        row.get(HISTORY).split_whitespace().chain(clicked).try_for_each(|item| {
            ratings.add(&Interaction { user: row.get(USER), item, value: Some(1.0), time: None, line: row.line })
        })
    })?;
    let note = "the positives are each user's earlier news and clicks. They are ranked among all news here. \
        MIND's published figures rank only the news that were shown, so the two cannot be compared.";
    reader.collector.note(&start.file.name, note);
    Ok(Summary::of_table("users with their news, as MIND has them", layout, rows))
}

/// Nothing is left to a guess, because a row with the category `video` looks like a row of headings.
fn layout_of_news(start: &Start) -> Result<Layout, Problem> {
    Layout::detect(&start.head, &Options { separator: Some("tab".into()), header: Some(false), ..Options::default() })
}

fn recognises_titles(start: &Start, _: &Reader) -> bool {
    base_name(&start.file.name) == "news.tsv"
        && layout_of_news(start).is_ok_and(|layout| {
            let is_category = |column: usize| layout.mostly(column, |cell| cell.starts_with(char::is_lowercase));
            layout.cells(0).all(|cell| is_id(cell, 'N'))
                && layout.repeats(0) == 0
                && (1..TITLE).all(is_category)
                && layout.mostly(TITLE, |cell| cell.contains(' '))
        })
}

fn read_titles(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let (layout, ratings) = (layout_of_news(start)?, reader.collector.ratings()?);
    let rows = for_each_row(lines, &layout, [TITLE], &mut |row| ratings.set_title(row.get(0), row.get(TITLE)))?;
    Ok(Summary::of_table("titles, as MIND has them", &layout, rows))
}
