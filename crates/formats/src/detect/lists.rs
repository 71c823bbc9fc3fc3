//! One row for each user, which lists the items: as the rest of the line, in one cell, or in numbered columns.

use std::collections::HashSet;

use advir_data::Task;

use super::companions::may_be_titles;
use super::roles::Roles;
use super::sample::{Context, Sample};
use super::table::Table;
use crate::error::{Control, Kind, flags};
use crate::options::FileFormat;
use crate::read::interactions::ids;
use crate::schema::{Content, FileSchema, Reason, Role, Values};
use crate::table::cell::{self, is_code, is_date, is_fraction, is_number, is_on_a_scale, is_prose, rated};
use crate::table::headings::{DOCUMENT, GRADE, ITEM, PERSON, QUERY, QUESTION, RATING, TITLE, USER, is_heading};
use crate::table::record::Row;
use crate::table::{Separator, number, time};

/// CiteULike's lines. Lines of one length could be a table about one user, unless an earlier file has shown otherwise.
pub fn counted(sample: &Sample, context: &Context) -> Option<FileSchema> {
    let fits = || {
        let rows: Vec<Vec<&str>> = sample.rows().map(ids).filter(|ids| !ids.is_empty()).collect();
        let is_counted =
            |row: &Vec<&str>| row[0].parse() == Ok(row.len() - 1) && row.iter().all(|id| id.parse::<u64>().is_ok());
        let is_ragged = rows.iter().any(|row| row.len() != rows[0].len());
        let are_many = rows.len() > 20 && rows[0].len() > 1 && sample.rows().all(|text| !text.contains([',', '\t']));
        sample.is_open_to(Task::Recommendation)
            && rows.iter().all(is_counted)
            && (is_ragged || are_many || context.previous() == Some(Content::Citeulike))
    };
    sample.is_format(FileFormat::Citeulike, fits).then(|| sample.lines_of(Content::Citeulike))
}

fn is_headings(ids: &[&str]) -> bool {
    ids.first().is_some_and(|first| is_heading(first, USER) && first.len() > 1)
}

/// Adjacency lists, as LightGCN, NGCF and KGAT publish them.
pub fn adjacency(sample: &Sample, context: &Context) -> Option<FileSchema> {
    let rows: Vec<Vec<&str>> = sample.rows().map(ids).collect();
    let is_chosen = sample.choices.format.is_some();
    let is_title = |row: &&Vec<&str>| if is_chosen { is_headings(row) } else { !row.iter().any(|id| is_code(id)) };
    let (titles, rows) = rows.split_at(rows.iter().take_while(is_title).count());
    if !sample.is_format(FileFormat::Adjacency, || are_lists(sample, titles, rows, context.previous())) {
        return None;
    }
    let mut file = sample.lines_of(Content::Adjacency);
    file.dialect.header_rows = titles.len().max(usize::from(sample.options.header == Some(true)));
    let repeats_ratings = |row: &&Vec<&str>| {
        let ratings = || row.iter().skip(1);
        ratings().all(|id| is_on_a_scale(id)) && ratings().collect::<HashSet<_>>().len() * 2 < row.len() - 1
    };
    let has_gaps = |text: &&str| [",,", ";;", "\t\t"].iter().any(|gap| text.trim_end_matches([',', ';']).contains(gap));
    let like_matrix = rows.iter().filter(repeats_ratings).count().max(sample.rows().filter(has_gaps).count());
    if !is_chosen && !sample.mode.is_legacy() && like_matrix * 2 > rows.len() {
        let message = "these lines may hold the ratings of a matrix, or the ids in lists of items. Choose the format";
        let formats = &[Control::Format(FileFormat::Matrix), Control::Format(FileFormat::Adjacency)];
        file.question = Some(Kind::Ambiguous.error(message).settled_by(formats));
    }
    Some(file)
}

/// Each user has one line, and the lines differ in length. A table's rows may be ragged too, but only a few of them.
fn are_lists(sample: &Sample, titles: &[Vec<&str>], rows: &[Vec<&str>], previous: Option<Content>) -> bool {
    let is_id = |id: &&str| is_code(id) && !id.contains(['.', ':', '/', '{']);
    let has_columns = titles.len() > 3 || titles.iter().any(|row| is_headings(row) && row.len() > 2);
    let spans_lines = sample.rows().any(|text| text.matches('"').count() % 2 == 1);
    let is_open = sample.is_open_to(Task::Recommendation) && sample.options.header.is_none();
    let users: HashSet<_> = rows.iter().filter_map(|row| row.first()).collect();
    if !is_open || has_columns || spans_lines || users.len() < rows.len().max(1) || !rows.iter().flatten().all(is_id) {
        return false;
    }
    let ends_in_time = |row: &Vec<&str>| (3..=4).contains(&row.len()) && time::is_time(row[row.len() - 1]);
    let with_length = |row: &Vec<&str>| rows.iter().filter(|other| other.len() == row.len()).count();
    let (commonest, longest) = (rows.iter().map(with_length).max(), rows.iter().map(Vec::len).max().unwrap_or(0));
    let has_empty_cells = sample.head.iter().any(|text| text.ends_with(['\t', ',', ';', '|']));
    let is_ragged = commonest <= Some(rows.len() * 4 / 5) && longest > if has_empty_cells { 3 } else { 2 };
    let are_sets =
        titles.is_empty() && rows.iter().all(|row| row[1..].iter().collect::<HashSet<_>>().len() + 1 == row.len());
    let are_long = longest > 5 && !rows.iter().all(|row| row.get(2).is_some_and(|cell| is_on_a_scale(cell)));
    // The same number of items for each user, who are counted off. A third column of ratings would be on a scale.
    let are_counted_off = |table: &Table| {
        let has_ratings = (2..4).any(|column| table.mostly(column, is_on_a_scale));
        table.dialect.separator == Separator::Spaces && table.numbers_rows(0) && longest > 2 && !has_ratings
    };
    let fit = is_ragged || are_sets && (are_long || previous.is_none() && sample.table().is_ok_and(are_counted_off));
    previous == Some(Content::Adjacency) || fit && (longest > 4 || !rows.iter().any(ends_in_time))
}

/// Columns that together list a user's items, and what divides the items within a cell.
struct List(Vec<usize>, Option<char>);

impl List {
    /// `Up; Heat`, as a form saves its check boxes.
    fn in_one_cell(table: &Table, column: usize) -> Option<List> {
        // A comma may also stand in one name, as in "Matrix, The", or in one number.
        let fits = |separator: &char| {
            let lengths =
                || table.cells(column).filter(|cell| !is_number(cell)).map(|cell| cell.split(*separator).count());
            lengths().filter(|&length| length > 1).count() * 3 > table.cells(column).count()
                && (*separator != ',' || lengths().any(|length| length > 2))
        };
        Some(List(vec![column], Some([';', '|', ','].into_iter().find(fits)?)))
    }

    /// `Favourite 1` and `Favourite 2`. A stem is a heading without its digits.
    fn in_columns(table: &Table, stems: &[String], first: usize) -> Option<List> {
        let stem = stems.get(first).filter(|stem| !stem.is_empty() && !stems[..first].contains(stem))?;
        let columns: Vec<usize> = (first..stems.len()).filter(|&column| stems[column] == *stem).collect();
        let is_shared = |cell: &str| table.any(columns[1], |other| other == cell);
        (columns.len() > 1 && table.any(first, is_shared)).then_some(List(columns, None))
    }

    fn items(&self, row: &Row) -> Vec<String> {
        self.0.iter().flat_map(|&column| cell::items(row.get(column), self.1)).map(String::from).collect()
    }

    fn are_rated(&self, table: &Table) -> bool {
        table.rows.iter().flat_map(|row| self.items(row)).all(|item| rated(&item).is_some())
    }

    /// Items are ids, or names that several users give. The pieces of a sentence are neither. Outside a survey,
    /// `shop|7` in every row is one id.
    fn holds_items(&self, table: &Table, is_survey: bool) -> bool {
        let rows: Vec<Vec<String>> = table.rows.iter().map(|row| self.items(row)).collect();
        let items = || rows.iter().flatten().map(String::as_str);
        let recur = items().collect::<HashSet<_>>().len() * 4 <= items().count() * 3;
        let is_one_id = self.1.is_some() && rows.iter().all(|row| row.len() == rows[0].len()) && !self.are_rated(table);
        (recur || self.1.is_some() && items().all(is_code))
            && !items().any(|item| is_fraction(item) || is_date(item))
            && !items().all(|item| is_on_a_scale(item) || number::rating(item).is_ok() && !is_number(item))
            && (is_survey || !is_one_id)
    }
}

/// A table that lists each user's items in one cell or in numbered columns.
pub fn in_cells(sample: &Sample, table: &Table, context: &Context) -> Option<FileSchema> {
    let (mut roles, known) = (Roles::of(sample, table), &table.known);
    let may_list = sample.may_be_format(FileFormat::Adjacency)
        && sample.may_be(Task::Recommendation)
        && roles.is_open(Role::Rating)
        && !known.has_any(&[RATING, GRADE, QUESTION, QUERY])
        && !table.dialect.separator.is_json()
        && (table.filled_width() == 2 || !table.headings.is_empty());
    let follows_pairs = context.first_table.is_some()
        && !matches!(context.previous(), Some(Content::Interactions { list: Some(',' | ';' | '|'), .. }))
        && context.files.iter().all(|file| file.all(Role::Document).count() < 2);
    if !may_list || follows_pairs || context.has_several_files && may_be_titles(sample) {
        return None;
    }
    roles.assign(Role::Query, known.id_of(USER).or(known.id_of(PERSON)), Reason::Heading);
    roles.assign(Role::Query, Some(0).filter(|_| !table.mostly(0, is_date)), Reason::Values);
    let user = roles.get(Role::Query);
    if user.is_some_and(|user| table.repeats(user) * 4 > table.rows.len() || table.mostly(user, is_prose)) {
        return None;
    }
    let is_person = |column: usize| is_heading(table.heading(column), PERSON);
    let named = [ITEM, DOCUMENT, TITLE].iter().find_map(|names| known.id_of(names)).filter(|&at| !is_person(at));
    let others = || table.columns().filter(|&column| Some(column) != user && !table.mostly(column, is_date));
    // Outside a survey, a list further right describes the item.
    let is_survey = user.is_none_or(is_person);
    let items = roles.get(Role::Document).or(named).or_else(|| others().next().filter(|_| !is_survey));
    let stems: Vec<String> =
        table.headings.iter().map(|name| name.replace(|sign: char| sign.is_ascii_digit(), "")).collect();
    let lists: Vec<List> = others()
        .filter(|&column| items.map_or(roles.is_free(column), |items| items == column))
        .filter_map(|column| List::in_one_cell(table, column).or_else(|| List::in_columns(table, &stems, column)))
        .filter(|list| list.holds_items(table, is_survey))
        .collect();
    let list = lists.first()?;
    let names = lists.iter().map(|list| table.name(list.0[0])).collect::<Vec<_>>().join(" and ");
    if lists.len() > 1 {
        let message = format!("{names} each hold a list. Choose the one of liked items");
        roles.ask(Kind::Ambiguous.error(message).settled_by(&[Control::DocumentColumn]));
    }
    roles.add(Role::Document, list.0.clone(), Reason::Values);
    let users = user.map_or("numbered from 1".into(), |column| format!("named in {}", table.name(column)));
    let place = list.1.map_or(" and the columns like it".into(), |separator| format!(", cut at each \"{separator}\""));
    let flags = flags(&[Control::Format(FileFormat::Table)]);
    let advice = format!("If that is wrong, choose the format{flags}.");
    roles.notes.push(format!("each row is a user, {users}, whose items are in {names}{place}. {advice}"));
    let values = if list.are_rated(table) { Values::Ratings } else { Values::Absent };
    Some(roles.finish(Content::Interactions { values, list: list.1 }))
}
