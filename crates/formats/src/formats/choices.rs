//! A table with one row for each user, whose items are listed in one cell (`Up; Heat`, as a form saves its check boxes)
//! or in numbered columns (`Favourite 1`, `Favourite 2`). An item may carry its rating, as in `12:5,14:3`.

use std::collections::HashSet;

use advir_data::Task;
use advir_data::wording::quoted;

use super::{FileFormat, FormatReader, Lines, Problem, Reader, Start, Summary, titles};
use crate::collect::Interaction;
use crate::parsed::Values;
use crate::table::cells::{Row, Syntax};
use crate::table::columns::{chosen, is_code, is_date, is_fraction, is_number, is_on_a_scale, is_prose};
use crate::table::headings::{DOCUMENT, GRADE, ITEM, PERSON, QUERY, QUESTION, RATING, TITLE, USER, is_heading};
use crate::table::layout::Layout;
use crate::table::{clean_id, for_each_row, number};

pub(super) const FORMAT: FormatReader = FormatReader { name: Some(FileFormat::Adjacency), recognises, read };

/// Columns that together list a user's items.
struct List {
    columns: Vec<usize>,
    /// What divides the items within a cell.
    separator: Option<char>,
}

impl List {
    fn items<'a>(&self, row: &'a Row) -> Vec<&'a str> {
        let mut items = Vec::new();
        for cell in self.columns.iter().map(|&column| row.get(column)) {
            // pandas writes a list as `['Up', 'Heat']`.
            let inside = cell.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
            let is_edge = |sign: char| sign.is_whitespace() || inside.is_some() && "'\"".contains(sign);
            let pieces = inside.unwrap_or(cell).split(|sign| Some(sign) == self.separator);
            items.extend(pieces.map(|piece| piece.trim_matches(is_edge)).filter(|item| !number::is_missing(item)));
        }
        items
    }

    fn first_items<'a>(&self, layout: &'a Layout) -> Vec<&'a str> {
        layout.sample.iter().flat_map(|row| self.items(row)).collect()
    }

    /// Whether every cell has the same number of pieces, as an id with several parts has.
    fn is_one_id(&self, layout: &Layout) -> bool {
        let lengths: HashSet<usize> = layout.sample.iter().map(|row| self.items(row).len()).collect();
        self.separator.is_some()
            && lengths.len() == 1
            && self.first_items(layout).into_iter().any(|item| rated(item).is_none())
    }

    /// Items are ids, or names that several users give. The pieces of a sentence are neither.
    fn holds_items(&self, layout: &Layout) -> bool {
        let items = self.first_items(layout);
        let are_ids = items.iter().all(|item| is_code(item));
        let recur = items.iter().collect::<HashSet<_>>().len() * 4 <= items.len() * 3;
        let is_value = |item: &&str| is_fraction(item) || is_date(item);
        let is_rating = |item: &&str| is_on_a_scale(item) || number::rating(item).is_ok() && !is_number(item);
        (recur || are_ids && self.separator.is_some()) && !items.iter().any(is_value) && !items.iter().all(is_rating)
    }
}

/// An item with its rating, as in `12:4.5`.
fn rated(item: &str) -> Option<(&str, f32)> {
    let (id, rating) = item.split_once(':').filter(|(id, _)| is_code(id))?;
    Some((id, number::parse_f32(rating)?))
}

fn list_in_one_cell(layout: &Layout, column: usize) -> Option<List> {
    // A comma may also stand in one name, as in "Matrix, The", or in one number.
    let fits = |separator: &char| {
        let lengths =
            || layout.cells(column).filter(|cell| !is_number(cell)).map(|cell| cell.split(*separator).count());
        lengths().filter(|&length| length > 1).count() * 3 > layout.cells(column).count()
            && (*separator != ',' || lengths().any(|length| length > 2))
    };
    Some(List { columns: vec![column], separator: Some([';', '|', ','].into_iter().find(fits)?) })
}

/// The list that starts in this column, and goes on in those with the same stem: the heading without its digits.
fn list_in_columns(layout: &Layout, stems: &[String], first: usize) -> Option<List> {
    let stem = stems.get(first).filter(|stem| !stem.is_empty() && !stems[..first].contains(stem))?;
    let columns: Vec<usize> = (first..stems.len()).filter(|&column| stems[column] == *stem).collect();
    let is_shared = |cell: &str| layout.cells(columns[1]).any(|other| other == cell);
    (columns.len() > 1 && layout.cells(first).any(is_shared)).then_some(List { columns, separator: None })
}

/// The column of users, unless they are only numbered, and each list that may hold their items.
fn shape(start: &Start, layout: &Layout) -> Option<(Option<usize>, Vec<List>)> {
    let (known, choices) = (&layout.known, &start.options.columns);
    let [user, items] = [&choices.query, &choices.document].map(|choice| chosen(choice, layout).ok());
    let first = || Some(0).filter(|&first| !layout.mostly(first, is_date));
    let user = user?.unwrap_or_else(|| known.id_of(USER).or(known.id_of(PERSON)).or_else(first));
    if user.is_some_and(|user| layout.repeats(user) * 4 > layout.sample.len() || layout.mostly(user, is_prose)) {
        return None;
    }
    let named = || [ITEM, DOCUMENT, TITLE].iter().find_map(|names| known.id_of(names));
    let is_person = |column: usize| is_heading(&layout.headings[column], PERSON);
    let items = items?.flatten().or_else(|| named().filter(|&column| !is_person(column)));
    let others = || (0..layout.width).filter(|&column| Some(column) != user && !layout.mostly(column, is_date));
    // Outside a survey, a list further right describes the item, and `shop|7` in every row is one id.
    let is_survey = user.is_none_or(|user| !layout.headings.is_empty() && is_person(user));
    let items = items.or_else(|| others().next().filter(|_| !is_survey));
    let is_list = |list: &List| list.holds_items(layout) && (is_survey || !list.is_one_id(layout));
    let stems: Vec<String> =
        layout.headings.iter().map(|heading| heading.replace(|sign: char| sign.is_ascii_digit(), "")).collect();
    let lists = others()
        .filter(|&column| items.is_none_or(|items| items == column))
        .filter_map(|column| list_in_one_cell(layout, column).or_else(|| list_in_columns(layout, &stems, column)));
    Some((user, lists.filter(is_list).collect()))
}

fn recognises(start: &Start, reader: &Reader) -> bool {
    let Ok(layout) = start.layout() else { return false };
    let has_other_roles = [RATING, GRADE, QUESTION, QUERY].iter().any(|names| layout.known.id_of(names).is_some());
    let is_free = start.may_be(Task::Recommendation) && start.options.columns.rating.is_none() && !has_other_roles;
    is_free
        && reader.first_table.is_none()
        && !matches!(layout.syntax, Syntax::Json(_))
        && (layout.filled_width() == 2 || !layout.headings.is_empty())
        && !(reader.has_several_files && titles::may_be(start))
        && shape(start, layout).is_some_and(|(_, lists)| !lists.is_empty())
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let layout = start.layout()?;
    let (user, lists) = shape(start, layout).unwrap_or_default();
    let name = |list: &List| layout.name(list.columns[0]);
    let [list] = lists.as_slice() else {
        reader.show_table(start, layout, Some(Default::default()));
        let names = lists.iter().map(name).collect::<Vec<_>>().join(" and ");
        return Err(format!("{names} each hold a list. Choose the one of liked items (--document-column)").into());
    };
    reader.show_table(start, layout, None);
    let has_ratings = list.first_items(layout).into_iter().all(|item| rated(item).is_some());
    let ratings = reader.collector.ratings()?;
    ratings.start_file(
        &start.file.name,
        start.file.part,
        if has_ratings { Values::Ratings } else { Values::Absent },
    )?;
    let mut number = 0;
    let rows = for_each_row(lines, layout, user, &mut |row| {
        number += 1;
        let user = user.map_or_else(|| number.to_string().into(), |column| clean_id(row.get(column)));
        list.items(row).into_iter().try_for_each(|item| {
            let (item, value) = match has_ratings {
                true => rated(item).ok_or_else(|| format!("{} is not written as item:rating", quoted(item)))?,
                false => (item, 1.0),
            };
            let item = &clean_id(item);
            ratings.add(&Interaction { user: &user, item, value: Some(value), time: None, line: row.line })
        })
    })?;

    let users = user.map_or("numbered from 1".into(), |column| format!("named in {}", layout.name(column)));
    let place = match list.separator {
        Some(separator) => format!("{}, cut at each \"{separator}\"", name(list)),
        None => format!("{} and the columns like it", name(list)),
    };
    let note = format!(
        "each row is a user, {users}, whose items are in {place}. If that is wrong, choose the format (--format table)."
    );
    reader.collector.note(&start.file.name, note);
    Ok(Summary::of_table("users with lists of items", layout, rows))
}
