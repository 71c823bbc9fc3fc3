//! A matrix with a row for each user and a column for each item, such as a pivot table or a class survey.

use advir_data::Task;

use super::roles::Roles;
use super::sample::{Context, Sample};
use super::table::Table;
use crate::error::{Control, Kind, flags};
use crate::options::{Columns, FileFormat};
use crate::schema::{Content, FileSchema, Reason, Role};
use crate::table::cell::{is_date, is_fraction, is_number, is_on_a_scale, matrix_rating as rating};
use crate::table::headings::{
    GRADE, ITEM, LABEL, PERSON, QUERY, QUESTION, RATING, TIME, TITLE, USER, is_heading, is_summary,
};
use crate::table::number;

/// Headings of numbers that say something else about a person.
const NOT_AN_ITEM: &str = "id no nr age year class group semester gender sex count";
/// What Jester and many surveys write for "not rated".
const NOT_RATED: f32 = 99.0;

pub fn guess(sample: &Sample, table: &Table, context: &Context) -> Option<FileSchema> {
    let is_chosen = sample.choices.format == Some(FileFormat::Matrix);
    let has_pairs =
        sample.options.columns != Columns::default() || Roles::of(sample, table).get(Role::Document).is_some();
    if !sample.is_format(FileFormat::Matrix, || sample.may_be(Task::Recommendation) && !has_pairs) {
        return None;
    }
    let has_ids_on_top = table.headings.is_empty() && sample.options.header.is_none() && starts_with_item_ids(table);
    let numbered = has_ids_on_top.then(|| table.clone().with_headings(1, 0));
    let table = numbered.as_ref().unwrap_or(table);
    let mut roles = Roles::of(sample, table);
    let shape = Shape::of(&mut roles, is_chosen, sample.mode.is_legacy());
    if !is_chosen && !shape.is_convincing(table, matches!(context.previous(), Some(Content::Matrix { .. }))) {
        return None;
    }
    // pandas puts the name of the columns in the corner, and that of the rows on a line of its own below it.
    let names_columns = table.rows.first().is_some_and(|row| row.filled() == 1 && is_heading(row.get(0), USER));
    let names_items = |id| [ITEM, TITLE, PERSON].map(|names| is_heading(table.heading(id), names));
    let has_items = shape.id.map(names_items).is_some_and(|[item, title, person]| (item || title) && !person);
    let is_transposed =
        roles.get(Role::Document).is_some() || has_items && !names_columns && roles.is_open(Role::Query);
    let (row, column) = if is_transposed { ("item", "user") } else { ("user", "item") };
    let reason = if shape.id == named_id(table) { Reason::Heading } else { Reason::Values };
    roles.add(if is_transposed { Role::Document } else { Role::Query }, shape.id, reason);
    roles.add(Role::Rating, shape.rated, Reason::Values);
    if roles.get(Role::Rating).is_none() {
        roles.ask(Kind::Empty.error("no column of this matrix holds ratings").settled_by(&[Control::Role]));
    }
    let ids = shape.id.map_or("numbered from 1".into(), |id| format!("named in {}", table.name(id)));
    let mut note = format!("read as a matrix, with a row for each {row}, {ids}, and a column for each {column}.");
    let unused: Vec<String> = roles.free(|_| true).take(6).map(|column| table.name(column)).collect();
    if !unused.is_empty() {
        let more = if unused.len() > 5 { " and others" } else { "" };
        note += &format!(" Not used: {}{more}.", unused[..unused.len().min(5)].join(", "));
    }
    let flags = flags(&[Control::Format(FileFormat::Table)]);
    roles.notes.push(format!("{note} If it is not a matrix, choose the format{flags}."));
    Some(roles.finish(Content::Matrix { is_transposed }))
}

/// Whether the first row, which has numbers in it, gives the ids of the items.
fn starts_with_item_ids(table: &Table) -> bool {
    let [first, below @ ..] = &*table.rows else { return false };
    let (corner, ids): (_, Vec<_>) = (first.get(0), first.cells().skip(1).map(number::parse).collect());
    let has_corner =
        corner.is_empty() || corner.len() > 1 && [USER, ITEM, PERSON].iter().any(|names| is_heading(corner, names));
    let has_titles = first.cells().skip(1).filter(|cell| rating(cell).is_none()).count() * 2 > ids.len();
    let is_rising = ids.len() > 2 && ids.iter().all(Option::is_some) && ids.is_sorted_by(|a, b| a < b);
    let has_ratings_below = (1..table.width).all(|column| {
        below.iter().filter(|row| rating(row.get(column)).is_some_and(|value| value <= 10.0)).count() * 2 > below.len()
    });
    let stands_out =
        !is_number(corner) && table.mostly(0, is_number) || ids.len() > 5 || ids.last() > Some(&Some(10.0));
    !below.is_empty() && (has_corner || has_ratings_below && (has_titles || is_rising && stands_out))
}

struct Shape {
    /// The column that says whose row it is.
    id: Option<usize>,
    /// The columns of ratings.
    rated: Vec<usize>,
    /// Columns that hold neither ratings nor anything that a survey usually has.
    strange: Vec<usize>,
}

impl Shape {
    /// If the user says that this `is_matrix`, any numbers are ratings.
    fn of(roles: &mut Roles, is_matrix: bool, is_legacy: bool) -> Self {
        let table = roles.table;
        let has_codes = table.rows.iter().flat_map(|row| row.cells()).any(|cell| rating(cell) == Some(NOT_RATED));
        let takes_any_numbers = is_matrix || has_numbered_headings(table) || has_points_of_100(table);
        let is_id_open = roles.is_open(Role::Query) && roles.get(Role::Document).is_none();
        // Ids are whole numbers, and each occurs once.
        let may_be_ids = is_id_open && !table.any(0, is_fraction) && table.repeats(0) * 10 <= table.rows.len()
            || is_legacy
            || named_id(table) == Some(0);
        // A survey tool writes the item's name into a box that is ticked.
        let is_ticked =
            |column: usize| !table.is_empty(column) && table.all(column, |cell| cell == table.heading(column));
        let has_ticks = !is_legacy && table.columns().filter(|&column| is_ticked(column)).count() > 1;
        let is_rated = |column: usize| match has_ticks {
            true => is_ticked(column) || table.is_empty(column),
            false if takes_any_numbers && (column > 0 || !may_be_ids) && table.mostly(column, is_number) => true,
            false => holds_ratings(table, column, has_codes),
        };
        let (mut rated, mut strange): (Vec<usize>, Vec<usize>) = table
            .columns()
            .filter(|&at| roles.is_free(at) && !is_about_the_row(table, at))
            .partition(|&at| is_rated(at));
        let guessed = || named_id(table).or_else(|| unnamed_id(table, &rated)).filter(|&at| roles.is_free(at));
        let id = if is_id_open { guessed() } else { roles.get(Role::Query).or(roles.get(Role::Document)) };
        rated.retain(|&column| Some(column) != id);
        strange.retain(|&column| Some(column) != id && !has_ticks);

        let highest =
            |columns: &[usize]| columns.iter().flat_map(|&at| table.cells(at)).filter_map(rating).fold(0.0, f32::max);
        let is_like_rest = || table.all(0, is_number) && !rises(table) && highest(&[0]) <= highest(&rated);
        if is_matrix && is_id_open && !is_legacy && id == Some(0) && table.headings.is_empty() && is_like_rest() {
            let message =
                "column 1 may hold the users' ids, or ratings like the rest. Choose it as the user column, or none";
            roles.ask(Kind::Ambiguous.error(message).settled_by(&[Control::QueryColumn]));
        }
        Self { id, rated, strange }
    }

    /// Whether the table cannot just as well be one of users, items and ratings, with a few more columns.
    fn is_convincing(&self, table: &Table, follows_matrix: bool) -> bool {
        let strange_numbers = self.strange.iter().filter(|&&column| table.mostly(column, is_number)).count();
        !table.rows.is_empty()
            && self.least(table).is_some_and(|least| self.rated.len() >= if follows_matrix { 2 } else { least })
            && strange_numbers * 4 <= self.rated.len()
    }

    /// In a table of pairs, the column of items has no gaps.
    fn starts_with_gaps(&self, table: &Table, columns: usize) -> bool {
        self.rated.iter().take(columns).any(|&column| table.rows.iter().any(|row| rating(row.get(column)) == Some(0.0)))
    }

    /// How many columns of ratings make this table a matrix, if any number does.
    fn least(&self, table: &Table) -> Option<usize> {
        let (known, count, strange, rows) = (&table.known, self.rated.len(), &self.strange, table.rows.len());
        if table.headings.is_empty() {
            let whole_rows = table.rows.iter().filter(|row| row.len() == table.width).count();
            let has_plain_ids =
                self.id.is_some_and(|id| !table.mostly(id, is_number) || self.starts_with_gaps(table, 1));
            return (whole_rows * 10 >= rows * 9 && strange.is_empty()).then_some(if has_plain_ids { 3 } else { 5 });
        }
        let item = known.id_of(ITEM).filter(|&item| Some(item) != self.id);
        if known.id_of(QUERY).or(known.exactly(QUESTION)).is_some() || item.is_some_and(|item| strange.contains(&item))
        {
            return None;
        }
        let (is_named, repeats) = (self.id == named_id(table), self.id.map(|id| table.repeats(id)));
        let has_label = [RATING, GRADE, LABEL].iter().any(|names| known.exactly(names).is_some());
        if item.is_some() || has_label && !(count > 2 && strange.is_empty() && is_named && repeats == Some(0)) {
            // Among many films, one may be called "Click" or "Game".
            return Some(8);
        }
        let (Some(id), Some(repeats)) = (self.id, repeats) else {
            let is_plain = strange.is_empty() && (self.starts_with_gaps(table, 2) || count < table.width);
            let has_pairs = strange.starts_with(&[0, 1]) || strange.len() * 4 > count;
            return (!has_pairs).then_some(if is_plain { 3 } else { 5 });
        };
        match () {
            // A class may have two Anns.
            () if repeats * 10 > rows => (repeats * 3 <= rows && strange.is_empty()).then_some(4),
            () if has_numbered_headings(table) || is_named && strange.is_empty() => Some(2),
            () if is_named => Some(3),
            () if strange.contains(&(id + 1)) && table.mostly(id + 1, is_number) => None,
            () if strange.len() * 2 >= count || strange.first().is_some_and(|&first| first < id) => None,
            // pandas' own index, before a user, an item and a rating with small ids.
            () if table.numbers_rows(id) && !self.starts_with_gaps(table, 2) => Some(5),
            () => Some(3),
        }
    }
}

fn has_numbered_headings(table: &Table) -> bool {
    (1..table.width).all(|column| is_number(table.heading(column)))
}

/// Whether names are followed by nothing but scores of up to 100.
fn has_points_of_100(table: &Table) -> bool {
    let is_points = |cell: &str| rating(cell).is_some_and(|value| (0.0..=100.0).contains(&value));
    let is_high = |&column: &usize| table.mostly(column, |cell| rating(cell) > Some(10.0));
    table.headings.len() > 3
        && (1..table.width).all(|column| table.all(column, is_points))
        && (1..table.width).filter(is_high).count() * 2 > table.width
}

fn holds_times(table: &Table, column: usize) -> bool {
    is_heading(table.heading(column), TIME) && !table.mostly(column, is_on_a_scale) || table.mostly(column, is_date)
}

/// Whether a column holds something that a survey or a pivot table usually has beside its ratings.
fn is_about_the_row(table: &Table, column: usize) -> bool {
    [NOT_AN_ITEM, PERSON].iter().any(|names| is_heading(table.heading(column), names))
        || is_summary(table.heading(column))
        || holds_times(table, column)
        || table.is_unnamed(column)
        || column == 0 && counts_ratings(table)
}

fn named_id(table: &Table) -> Option<usize> {
    table.known.id_of(USER).or(table.known.id_of(PERSON)).filter(|&column| !table.is_empty(column))
}

/// A column before the ratings whose values do not repeat.
fn unnamed_id(table: &Table, rated: &[usize]) -> Option<usize> {
    let is_unique =
        |&at: &usize| table.repeats(at) * 10 <= table.rows.len() && !table.is_empty(at) && !holds_times(table, at);
    let before_ratings = rated.first().map_or(table.width, |&first| first.max(usize::from(rises(table))));
    (0..before_ratings.min(3)).find(is_unique).filter(|_| !counts_ratings(table))
}

/// Whether a column's values are on a scale of ratings, or are counts that are mostly 0.
fn holds_ratings(table: &Table, column: usize, has_codes: bool) -> bool {
    let rows = table.rows.iter().filter(|row| !is_summary(row.get(0)) && !is_summary(row.get(1)));
    let all: Vec<Option<f32>> = rows.map(|row| rating(row.get(column))).collect();
    let values: Vec<f32> = all.iter().flatten().copied().collect();
    let is_on_scale = |&&value: &&f32| {
        value == NOT_RATED || value.abs() <= 10.0 && (has_codes || (value * 2.0).fract() == 0.0 && value >= -1.0)
    };
    let zeros = values.iter().filter(|&&value| value == 0.0).count();
    let is_comments = values.len() < all.len() && zeros == values.len();
    let is_sparse = zeros * 2 >= all.len() && values.iter().all(|&value| (0.0..1e7).contains(&value));
    let fits = values.iter().filter(is_on_scale).count() * 10 >= values.len() * 9;
    !is_comments && values.len() * 4 >= all.len() && (fits || is_sparse)
}

/// Whether the first column's numbers rise from row to row, as ids do and ratings do not.
fn rises(table: &Table) -> bool {
    let numbers: Vec<_> = table.rows.iter().map(|row| number::parse(row.get(0))).collect();
    let is_enough = numbers.len() > 5 || !table.headings.is_empty() && numbers.len() > 1 || table.numbers_rows(0);
    is_enough && numbers.iter().all(Option::is_some) && numbers.is_sorted_by(|a, b| a < b)
}

/// Whether the first column only counts each row's ratings, as Jester's does.
fn counts_ratings(table: &Table) -> bool {
    let is_rated = |cell: &&str| rating(cell) != Some(NOT_RATED);
    table.headings.is_empty()
        && table.rows.iter().all(|row| row.get(0).parse() == Ok(row.cells().skip(1).filter(is_rated).count()))
        && table.rows.iter().any(|row| row.cells().skip(1).any(|cell| !is_rated(&cell)))
}
