//! MIND's `behaviors.tsv`: a number, the user, a time, the news that were read before, and the news that were shown,
//! each with `-1` if it was clicked and `-0` if not. Its `news.tsv` has an id, two categories, and then the title.

use super::{FormatReader, Lines, Problem, Reader, Start, Summary};
use crate::data::collect::Interaction;
use crate::data::parsed::Values;
use crate::data::table::for_each_row;
use crate::data::table::layout::Layout;

pub(super) const FORMAT: FormatReader = FormatReader { name: None, recognises, read };

const USER: usize = 1;
const HISTORY: usize = 3;
const SHOWN: usize = 4;

fn is_id(cell: &str, letter: char) -> bool {
    cell.strip_prefix(letter).is_some_and(|rest| rest.starts_with(|first: char| first.is_ascii_digit()))
}

/// The columns of the id and of the title, if this is the table of news.
pub(super) fn title_columns(layout: &Layout) -> Option<(usize, usize)> {
    let is_category = |column: usize| layout.mostly(column, |cell| cell.starts_with(char::is_lowercase));
    let is_news = layout.mostly(0, |cell| is_id(cell, 'N')) && layout.repeats(0) == 0;
    (is_news && is_category(1) && is_category(2) && layout.mostly(3, |cell| cell.contains(' '))).then_some((0, 3))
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
