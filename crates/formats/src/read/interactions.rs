//! Users and items, and the items' titles.

use advir_data::wording::{counted, quoted};

use super::rows::{cell, for_each_row, id};
use crate::collect::{Collector, Interaction};
use crate::error::{Kind, Result};
use crate::schema::{Content, FileSchema, Role, Values};
use crate::stream::Lines;
use crate::table::cell::{clean_id, ends_with_year, is_code, items, matrix_rating, rated, unquoted};
use crate::table::headings::{is_summary, item_in};
use crate::table::json::LIST;
use crate::table::number;

/// A table with a user and one or more items in each row. Without a column of users, they are numbered from 1.
pub fn table(
    file: &FileSchema,
    values: Values,
    list: Option<char>,
    lines: &mut Lines,
    collector: &mut Collector,
) -> Result<u64> {
    let [user, rating, time, title] =
        [Role::Query, Role::Rating, Role::Time, Role::Title].map(|role| file.column(role));
    let (first, columns): (_, Vec<_>) = (file.required(Role::Document)?, file.all(Role::Document).collect());
    let has_lists = list.is_some() || columns.len() > 1;
    let (ratings, mut count) = (collector.ratings_of(file, values)?, 0);
    for_each_row(lines, file, [user, rating, Some(first).filter(|_| !has_lists)], &mut |row| {
        count += 1;
        let user = &*user.map_or_else(|| count.to_string().into(), |column| clean_id(row.get(column)));
        let value = rating.map_or(Ok(Some(1.0)), |column| number::rating(row.get(column)))?;
        let interaction =
            Interaction { user, item: "", value, time: time.map(|column| row.get(column)), line: row.line };
        if !has_lists && !row.get(first).contains(LIST) {
            let item = &clean_id(row.get(first));
            ratings.add(&Interaction { item, ..interaction })?;
            return ratings.set_title(item, cell(row, title));
        }
        columns.iter().flat_map(|&column| items(row.get(column), list)).try_for_each(|item| {
            let (item, value) = match rating.is_none() && values != Values::Absent {
                _ if item == "..." => return Err("the list is cut short by \"...\", as NumPy prints a long one".into()),
                true => rated(&item)
                    .map(|(id, value)| (id, Some(value)))
                    .ok_or_else(|| format!("{} is not written as item:rating", quoted(&item)))?,
                false => (&*item, value),
            };
            ratings.add(&Interaction { item: &clean_id(item), value, ..interaction })
        })
    })
}

/// An empty cell or a 0 is an item that the user has not rated. One that repeats its heading is ticked.
pub fn matrix(file: &FileSchema, is_transposed: bool, lines: &mut Lines, collector: &mut Collector) -> Result<u64> {
    let (id_column, has_headings) =
        (file.column(Role::Query).or(file.column(Role::Document)), file.dialect.header_rows > 0);
    let name = |(column, number): (usize, usize)| match &*file.columns[column].heading {
        "" => (column, number.to_string()),
        heading => (column, clean_id(item_in(heading)).into_owned()),
    };
    let names: Vec<(usize, String)> = file.all(Role::Rating).zip(1..).map(name).collect();
    let ratings = collector.ratings_of(file, Values::Ratings)?;
    names.iter().filter(|_| !is_transposed).try_for_each(|(_, item)| ratings.add_item(item))?;
    let (mut count, mut words, mut first_words, mut summary_line) = (0, 0, None, None);
    let rows = for_each_row(lines, file, [file.all(Role::Rating).last().filter(|_| !has_headings)], &mut |row| {
        count += 1;
        let id = match id_column.map(|column| clean_id(row.get(column))) {
            None => count.to_string().into(),
            Some(id) if id.is_empty() => format!("row {count}").into(),
            Some(id) => id,
        };
        if is_summary(&id) || is_summary(row.get(0)) {
            summary_line.get_or_insert(row.line);
            return Ok(());
        }
        for (column, name) in &names {
            let (cell, (user, item)) =
                (row.get(*column), if is_transposed { (&**name, &*id) } else { (&*id, &**name) });
            match matrix_rating(cell).or((cell == file.columns[*column].heading).then_some(1.0)) {
                Some(0.0) => {}
                None => {
                    words += 1;
                    first_words.get_or_insert_with(|| format!("{} on line {}", quoted(cell), row.line));
                }
                value => ratings.add(&Interaction { user, item, value, time: None, line: row.line })?,
            }
        }
        Ok(())
    })?;
    let totals = summary_line.map(|line| format!("rows of totals are left out, such as line {line}."));
    let words = first_words
        .map(|first| format!("words count as not rated, such as {first}; they are in {}.", counted(words, "cell")));
    totals.into_iter().chain(words).for_each(|note| collector.note(file, note));
    Ok(rows)
}

/// MIND lists the news that were read before, and those that were shown, each with `-1` if it was clicked and `-0` if not.
pub fn mind(file: &FileSchema, lines: &mut Lines, collector: &mut Collector) -> Result<u64> {
    let (user, ratings) = (file.required(Role::Query)?, collector.ratings_of(file, Values::Absent)?);
    for_each_row(lines, file, file.all(Role::Document).map(Some), &mut |row| {
        let news = file.all(Role::Document).flat_map(|column| row.get(column).split_whitespace());
        let mut read =
            news.filter_map(|news| news.strip_suffix("-1").or(Some(news).filter(|news| !news.contains('-'))));
        read.try_for_each(|item| ratings.add(&Interaction::click(row.get(user), item, row.line)))
    })
}

/// The ids on a line. Spaces separate them too, unless other separators do and some id is a name.
pub fn ids(text: &str) -> Vec<&str> {
    let is_separator = |character| matches!(character, '\t' | ',' | ';' | '|');
    let cut = |at_spaces: bool| -> Vec<&str> {
        let pieces = text.split(|character: char| is_separator(character) || at_spaces && character.is_whitespace());
        let trim = |piece| str::trim_matches(piece, |edge: char| edge.is_whitespace() || "\"[]:".contains(edge));
        pieces.map(trim).filter(|piece| !piece.is_empty()).collect()
    };
    let words = cut(true);
    if !text.contains(is_separator) || words.iter().skip(1).all(|word| is_code(word)) { words } else { cut(false) }
}

/// Lines that start with the user, or with the number of items. CiteULike's users are numbered from 0.
pub fn lists(file: &FileSchema, lines: &mut Lines, collector: &mut Collector) -> Result<u64> {
    let (ratings, mut rows) = (collector.ratings_of(file, Values::Absent)?, 0);
    lines.for_each_filled(file.dialect.header_rows, &mut |text, line| {
        let [first, items @ ..] = &*ids(text) else { return Ok(()) };
        let user = match file.content {
            Content::Adjacency => clean_id(first),
            _ if first.parse() == Ok(items.len()) => rows.to_string().into(),
            _ => {
                return Err(format!(
                    "the line starts with {}, but lists {}",
                    quoted(first),
                    counted(items.len(), "item")
                )
                .into());
            }
        };
        rows += 1;
        items.iter().try_for_each(|item| ratings.add(&Interaction::click(&user, &clean_id(item), line)))
    })?;
    Ok(rows)
}

/// Row (the user), column (the item), value and time. Comments start with `%`. KONECT may leave out a weight of 1.
pub fn sparse(
    file: &FileSchema,
    values: Values,
    has_sizes: bool,
    lines: &mut Lines,
    collector: &mut Collector,
) -> Result<u64> {
    let (ratings, mut promised, mut rows) = (collector.ratings_of(file, values)?, None, 0);
    let least = if has_sizes && values != Values::Absent { 3 } else { 2 };
    lines.for_each_filled(0, &mut |text, line| {
        let cells: Vec<&str> = text.split_whitespace().collect();
        if text.starts_with('%') {
            Ok(())
        } else if has_sizes && promised.is_none() {
            let count = cells.get(2).and_then(|count| count.parse::<usize>().ok());
            promised = Some(count.ok_or("expected the numbers of rows, columns and entries")?);
            Ok(())
        } else if (least..=4).contains(&cells.len()) {
            rows += 1;
            let value = match cells.get(2).filter(|_| values != Values::Absent) {
                Some(value) => number::rating(value)?,
                None => Some(1.0).filter(|_| values != Values::Ratings),
            };
            ratings.add(&Interaction { user: cells[0], item: cells[1], value, time: cells.get(3).copied(), line })
        } else {
            Err(format!("the entry has {} where {least} to 4 are expected", counted(cells.len(), "value")).into())
        }
    })?;
    match promised.filter(|&promised| promised != rows) {
        Some(promised) => Err(Kind::Damaged
            .error(format!("the file promises {}, but has {rows}. Is it whole?", counted(promised, "entry")))),
        None => Ok(rows as u64),
    }
}

/// A line such as `17:` names a film.
pub fn netflix_film(text: &str) -> Option<&str> {
    text.trim_end_matches(',').strip_suffix(':').filter(|id| id.parse::<u64>().is_ok())
}

/// The lines below it hold user, rating and date.
pub fn netflix_rating(text: &str) -> Option<[&str; 3]> {
    let mut cells = text.split(',').map(str::trim);
    Some([cells.next()?, cells.next()?, cells.next()?]).filter(|_| cells.next().is_none())
}

pub fn netflix(file: &FileSchema, lines: &mut Lines, collector: &mut Collector) -> Result<u64> {
    let (ratings, mut item, mut films) = (collector.ratings_of(file, Values::Ratings)?, String::new(), 0);
    let rows = lines.for_each_filled(0, &mut |text, line| {
        if let Some(id) = netflix_film(text) {
            (item, films) = (id.into(), films + 1);
            return Ok(());
        }
        let [user, rating, time] =
            netflix_rating(text).ok_or("expected a film, as in \"17:\", or user, rating and date")?;
        ratings.add(&Interaction { user, item: &item, value: number::rating(rating)?, time: Some(time), line })
    })?;
    Ok(rows - films)
}

/// A film's id, and its title with the year. Commas in it are not quoted, unless a spreadsheet has saved the file.
pub fn netflix_title(text: &str) -> Option<(&str, String)> {
    let (id, rest) = text.split_once(',').filter(|(id, _)| id.parse::<u64>().is_ok())?;
    let (year, title) = rest.trim_end_matches(',').split_once(',')?;
    let title = unquoted(title);
    match is_year(year) {
        true => Some((id, format!("{title} ({year})"))),
        false => number::is_missing(year).then_some((id, title)),
    }
}

fn is_year(cell: &str) -> bool {
    cell.len() == 4 && cell.parse::<u16>().is_ok()
}

pub fn netflix_titles(lines: &mut Lines, collector: &mut Collector) -> Result<u64> {
    let ratings = collector.ratings()?;
    lines.for_each_filled(0, &mut |text, _| {
        let (item, title) = netflix_title(text).ok_or("expected a film's id, year and title")?;
        ratings.set_title(item, &title)
    })
}

pub fn titles(file: &FileSchema, lines: &mut Lines, collector: &mut Collector) -> Result<u64> {
    let (item, title, year) = (file.required(Role::Document)?, file.column(Role::Title), file.column(Role::Year));
    let ratings = collector.ratings()?;
    for_each_row(lines, file, [Some(item), title], &mut |row| match (cell(row, title), cell(row, year)) {
        (title, year) if is_year(year) && !ends_with_year(title) => {
            ratings.set_title(&id(row, item, "item")?, &format!("{title} ({year})"))
        }
        (title, _) => ratings.set_title(&id(row, item, "item")?, title),
    })
}

/// NCF's `(user,item)`, and then the negatives that this test item is ranked among.
pub fn test_negatives(text: &str) -> Option<(&str, &str, Vec<&str>)> {
    let (pair, rest) = text.trim_start_matches('"').strip_prefix('(')?.split_once(')')?;
    let (user, item) = pair.split_once(',')?;
    let [user, item] = [user, item].map(|id| id.trim().trim_matches('\''));
    (is_code(user) && is_code(item)).then(|| (user, item, ids(rest)))
}

pub fn ncf(lines: &mut Lines, collector: &mut Collector) -> Result<u64> {
    let ratings = collector.ratings()?;
    lines.for_each_filled(0, &mut |text, _| {
        let (user, item, negatives) =
            test_negatives(text).ok_or("a line of test negatives must start with (user,item)")?;
        ratings.add_pool(user, item, &negatives)
    })
}
