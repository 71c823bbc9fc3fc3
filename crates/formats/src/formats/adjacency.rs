//! Adjacency lists, as LightGCN, NGCF and KGAT publish them: on each line a user, and then that user's items.

use std::collections::HashSet;

use advir_data::Task;

use super::reader::{for_each_line, preview_of};
use super::{FileFormat, FormatReader, Lines, Problem, Reader, Start, Summary};
use crate::collect::Interaction;
use crate::parsed::Values;
use crate::table::cells::Syntax;
use crate::table::columns::{is_code, is_on_a_scale};
use crate::table::headings::{USER, is_heading};
use crate::table::layout::Layout;
use crate::table::{clean_id, time};

pub(super) const FORMAT: FormatReader = FormatReader { name: Some(FileFormat::Adjacency), recognises, read };

/// The ids on a line. Spaces separate them too, unless other separators do and some id is a name.
pub(super) fn ids(text: &str) -> Vec<&str> {
    let is_separator = |character| matches!(character, '\t' | ',' | ';' | '|');
    let cut = |at_spaces: bool| -> Vec<&str> {
        let pieces = text.split(|character: char| is_separator(character) || at_spaces && character.is_whitespace());
        let trim = |piece| str::trim_matches(piece, |edge: char| edge.is_whitespace() || "\"[]:".contains(edge));
        pieces.map(trim).filter(|piece| !piece.is_empty()).collect()
    };
    let words = cut(true);
    if !text.contains(is_separator) || words.iter().skip(1).all(|word| is_code(word)) { words } else { cut(false) }
}

fn is_headings(ids: &[&str]) -> bool {
    ids.first().is_some_and(|first| is_heading(first, USER) && first.len() > 1)
}

/// Each user has one line, and the lines differ in length. A table's rows may be ragged too, but only a few of them.
fn recognises(start: &Start, reader: &Reader) -> bool {
    if !start.may_be(Task::Recommendation) || start.has_chosen_columns() || start.options.header.is_some() {
        return false;
    }
    let mut rows: Vec<Vec<&str>> = start.rows().map(ids).collect();
    let titles = rows.iter().take(3).take_while(|row| !row.iter().any(|id| is_code(id)));
    let (title_lines, has_columns) =
        (titles.clone().count(), titles.clone().any(|row| is_headings(row) && row.len() > 2));
    rows.drain(..title_lines);
    let is_id = |id: &&str| is_code(id) && !id.contains(['.', ':', '/', '{']);
    let users: HashSet<_> = rows.iter().filter_map(|row| row.first()).collect();
    if has_columns || rows.is_empty() || users.len() < rows.len() || !rows.iter().flatten().all(is_id) {
        return false;
    }
    if reader.last_format == Some(FileFormat::Adjacency) {
        return true;
    }
    let ends_in_time = |row: &Vec<&str>| (3..=4).contains(&row.len()) && time::looks_like_time(row[row.len() - 1]);
    let with_length = |length: usize| rows.iter().filter(|row| row.len() == length).count();
    let commonest = rows.iter().map(|row| with_length(row.len())).max().unwrap_or(0);
    let longest = rows.iter().map(Vec::len).max().unwrap_or(0);
    let has_empty_cells = start.head.iter().any(|text| text.ends_with(['\t', ',', ';', '|']));
    let is_ragged = commonest * 5 <= rows.len() * 4 && longest > if has_empty_cells { 3 } else { 2 };
    let has_no_repeats = |row: &Vec<&str>| row.iter().skip(1).collect::<HashSet<_>>().len() + 1 == row.len();
    let has_ratings = rows.iter().all(|row| row.get(2).is_some_and(|cell| is_on_a_scale(cell)));
    let are_long_lists = longest > 5 && !has_ratings && rows.iter().all(has_no_repeats) && title_lines == 0;
    // The same number of items for each user, who are counted off. A third column of ratings would be on a scale.
    let are_counted_off = |layout: &Layout| {
        layout.syntax == Syntax::Spaces && layout.numbers_rows(0) && longest > 2 && !layout.mostly(2, is_on_a_scale)
    };
    let are_short_lists = reader.last_format.is_none()
        && title_lines == 0
        && rows.iter().all(has_no_repeats)
        && start.layout().is_ok_and(|layout| are_counted_off(layout) && !layout.mostly(3, is_on_a_scale));
    (is_ragged || are_long_lists || are_short_lists) && (longest > 4 || !rows.iter().any(ends_in_time))
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let is_title = |text: &&str| match start.file.format {
        Some(_) => is_headings(&ids(text)),
        None => !ids(text).into_iter().any(is_code),
    };
    let title_lines = start.rows().take_while(is_title).count().max(usize::from(start.options.header == Some(true)));
    let rows = read_lists(start, lines, reader, title_lines, |ids, _| Ok(ids[0].to_owned()))?;
    Ok(Summary::new("users with their items, as adjacency lists", rows))
}

/// Reads lines of ids. All but the first are items, and `user_of` is given them with the line's number among the rows.
pub(super) fn read_lists(
    start: &Start,
    lines: &mut Lines,
    reader: &mut Reader,
    title_lines: usize,
    user_of: fn(&[&str], usize) -> Result<String, String>,
) -> Result<u64, Problem> {
    let shown = start.rows().skip(title_lines).map(ids).filter(|ids| !ids.is_empty()).enumerate();
    let cells = |(row, ids): (usize, Vec<&str>)| [user_of(&ids, row).unwrap_or_default(), ids[1..].join(" ")];
    reader.show(|| preview_of(["user", "items"], shown.map(cells)));
    let ratings = reader.collector.ratings()?;
    ratings.start_file(&start.file.name, start.file.part, Values::Absent)?;
    let (mut skipped, mut rows) = (0, 0);
    for_each_line(lines, &mut |text, line| {
        let ids = ids(text);
        if skipped < title_lines {
            skipped += 1;
        } else if !ids.is_empty() {
            let user = user_of(&ids, rows)?;
            let user = &*clean_id(&user);
            rows += 1;
            for item in &ids[1..] {
                ratings.add(&Interaction { user, item: &clean_id(item), value: Some(1.0), time: None, line })?;
            }
        }
        Ok(())
    })?;
    Ok(rows as u64)
}
