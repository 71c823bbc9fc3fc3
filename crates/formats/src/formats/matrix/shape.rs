//! Which columns of a matrix hold ratings, and whether a table is a matrix at all.

use crate::table::columns::{is_date, is_number, is_on_a_scale};
use crate::table::headings::{
    GRADE, ITEM, LABEL, PERSON, QUERY, QUESTION, RATING, TIME, TITLE, USER, is_heading, is_summary,
};
use crate::table::layout::Layout;
use crate::table::{number, time};

/// Headings of numbers that say something else about a person.
const NOT_AN_ITEM: &str = "id no nr age year class group semester gender sex count";
/// What Jester and many surveys write for "not rated".
const NOT_RATED: f32 = 99.0;

/// A cell's rating; 0 where it is empty, and `None` where it holds words. A form's `5 - loved it` is 5, and a tick is 1.
pub fn rating(cell: &str) -> Option<f32> {
    if ["x", "X", "✓", "✔"].contains(&cell) {
        return Some(1.0);
    }
    let first_word = || number::parse_f32(cell.split([' ', '/']).next()?).filter(|_| !time::looks_like_time(cell));
    number::rating(cell).map(|rating| rating.unwrap_or(0.0)).ok().or_else(first_word)
}

/// The item in a heading. Google Forms writes `The question [the item]` for the rows of a grid.
pub fn name_in(heading: &str) -> &str {
    let inside = heading.strip_suffix(']').and_then(|rest| rest.split_once(" [")).map(|halves| halves.1.trim());
    inside.filter(|name| !name.is_empty()).unwrap_or(heading)
}

/// Whether the first row, which has numbers in it, gives the ids of the items.
pub fn starts_with_item_ids(layout: &Layout) -> bool {
    let Some(first) = layout.sample.first().filter(|_| layout.sample.len() > 1) else { return false };
    let ids: Vec<Option<f64>> = first.cells().skip(1).map(number::parse).collect();
    let corner = first.get(0);
    let has_corner =
        corner.is_empty() || [USER, ITEM, PERSON].iter().any(|names| corner.len() > 1 && is_heading(corner, names));
    let has_titles = first.cells().skip(1).filter(|cell| rating(cell).is_none()).count() * 2 > ids.len();
    let is_rising = ids.iter().all(Option::is_some) && ids.is_sorted_by(|a, b| a < b);
    let has_ratings_below = (1..layout.width).all(|column| {
        let below = || layout.sample[1..].iter().map(|row| rating(row.get(column)));
        below().filter(|value| value.is_some_and(|value| value <= 10.0)).count() * 2 > below().count()
    });
    let stands_out =
        !is_number(corner) && layout.mostly(0, is_number) || ids.len() > 5 || ids.last() > Some(&Some(10.0));
    has_corner || has_ratings_below && (has_titles || is_rising && ids.len() > 2 && stands_out)
}

pub struct Shape {
    /// The column that says whose row it is.
    pub id: Option<usize>,
    /// The columns of ratings.
    pub rated: Vec<usize>,
    /// Whether each row is an item and each column a user.
    pub has_items_in_rows: bool,
    /// Columns that hold neither ratings nor anything that a survey usually has.
    strange: Vec<usize>,
}

impl Shape {
    /// `chosen_id` is what the user said about the column of ids. If the user says that this `is_matrix`, any numbers
    /// are ratings.
    pub fn of(layout: &Layout, chosen_id: Option<Option<usize>>, is_matrix: bool) -> Self {
        let has_codes = layout.sample.iter().flat_map(|row| row.cells()).any(|cell| rating(cell) == Some(NOT_RATED));
        let takes_any_numbers = is_matrix || has_numbered_headings(layout) || has_points_of_100(layout);
        let holds_ratings = |column: usize| {
            let has_numbers = takes_any_numbers && column > 0 && layout.mostly(column, is_number);
            !is_about_the_row(layout, column) && (has_numbers || holds_ratings(layout, column, has_codes))
        };
        let rated: Vec<usize> = (0..layout.width).filter(|&column| holds_ratings(column)).collect();
        let id = chosen_id.unwrap_or_else(|| named_id(layout).or_else(|| unnamed_id(layout, &rated)));
        let is_strange = |column: &usize| !rated.contains(column) && !is_about_the_row(layout, *column);
        let strange = (0..layout.width).filter(|&column| Some(column) != id).filter(is_strange).collect();

        // pandas puts the name of the columns in the corner, and that of the rows on a line of its own below it.
        let names_columns = layout.sample.first().is_some_and(|row| row.filled() == 1 && is_heading(row.get(0), USER));
        let names_items = |id: usize| {
            let heading = heading(layout, id);
            (is_heading(heading, ITEM) || is_heading(heading, TITLE)) && !is_heading(heading, PERSON)
        };
        let has_items_in_rows = id.is_some_and(names_items) && !names_columns;
        Self { id, rated: rated.into_iter().filter(|&column| Some(column) != id).collect(), has_items_in_rows, strange }
    }

    /// Whether the table cannot just as well be one of users, items and ratings, with a few more columns.
    pub fn is_convincing(&self, layout: &Layout, follows_matrix: bool) -> bool {
        let least = if layout.headings.is_empty() { self.least_without_headings(layout) } else { self.least(layout) };
        let strange_numbers = self.strange.iter().filter(|&&column| layout.mostly(column, is_number)).count();
        let count = self.rated.len();
        !layout.sample.is_empty()
            && least.is_some_and(|least| count >= if follows_matrix { 2 } else { least })
            && strange_numbers * 4 <= count
    }

    /// In a table of pairs, the column of items has no gaps.
    fn starts_with_gaps(&self, layout: &Layout, columns: usize) -> bool {
        let has_gaps = |&column: &usize| layout.sample.iter().any(|row| rating(row.get(column)) == Some(0.0));
        self.rated.iter().take(columns).any(has_gaps)
    }

    /// How many columns of ratings make this table a matrix, if any number does.
    fn least_without_headings(&self, layout: &Layout) -> Option<usize> {
        let whole_rows = layout.sample.iter().filter(|row| row.len() == layout.width).count();
        let has_plain_ids = self.id.is_some_and(|id| !layout.mostly(id, is_number) || self.starts_with_gaps(layout, 1));
        (whole_rows * 10 >= layout.sample.len() * 9 && self.strange.is_empty()).then_some(if has_plain_ids {
            3
        } else {
            5
        })
    }

    /// The same for a table with headings.
    fn least(&self, layout: &Layout) -> Option<usize> {
        let (known, count) = (&layout.known, self.rated.len());
        let item = known.id_of(ITEM).filter(|&item| Some(item) != self.id);
        let has_label = [RATING, GRADE, LABEL].iter().any(|names| known.exactly(names).is_some());
        if known.id_of(QUERY).or(known.exactly(QUESTION)).is_some()
            || item.is_some_and(|item| self.strange.contains(&item))
        {
            return None;
        }
        let has_only_ratings = count > 2
            && self.strange.is_empty()
            && self.id.is_some_and(|id| named_id(layout) == Some(id) && layout.repeats(id) == 0);
        if item.is_some() || has_label && !has_only_ratings {
            // Among many films, one may be called "Click" or "Game".
            return Some(8);
        }
        let Some(id) = self.id else {
            let is_plain = self.strange.is_empty() && (self.starts_with_gaps(layout, 2) || count < layout.width);
            let has_pairs = self.strange.starts_with(&[0, 1]) || self.strange.len() * 4 > count;
            return (!has_pairs).then_some(if is_plain { 3 } else { 5 });
        };
        let (is_named, repeats, rows) = (named_id(layout) == Some(id), layout.repeats(id), layout.sample.len());
        match () {
            // A class may have two Anns.
            () if repeats * 10 > rows => (repeats * 3 <= rows && self.strange.is_empty()).then_some(4),
            () if has_numbered_headings(layout) || is_named && self.strange.is_empty() => Some(2),
            () if !is_named && self.strange.contains(&(id + 1)) && layout.mostly(id + 1, is_number) => None,
            () if !is_named
                && (self.strange.len() * 2 >= count || self.strange.first().is_some_and(|&first| first < id)) =>
            {
                None
            }
            // pandas' own index, before a user, an item and a rating with small ids.
            () if layout.numbers_rows(id) && !is_named && !self.starts_with_gaps(layout, 2) => Some(5),
            () => Some(3),
        }
    }

    pub fn in_words(&self, layout: &Layout) -> String {
        let (row, column) = if self.has_items_in_rows { ("item", "user") } else { ("user", "item") };
        let ids = self.id.map_or("numbered from 1".into(), |id| format!("named in {}", layout.name(id)));
        let mut words = format!("read as a matrix, with a row for each {row}, {ids}, and a column for each {column}.");
        let unused = (0..layout.width).filter(|column| Some(*column) != self.id && !self.rated.contains(column));
        let unused: Vec<String> =
            unused.filter(|&column| layout.cells(column).next().is_some()).map(|column| layout.name(column)).collect();
        if !unused.is_empty() {
            let more = if unused.len() > 5 { " and others" } else { "" };
            words.push_str(&format!(" Not used: {}{more}.", unused[..unused.len().min(5)].join(", ")));
        }
        words + " If it is not a matrix, choose the format (--format table)."
    }
}

fn heading(layout: &Layout, column: usize) -> &str {
    layout.headings.get(column).map_or("", String::as_str)
}

fn has_numbered_headings(layout: &Layout) -> bool {
    (1..layout.width).all(|column| is_number(heading(layout, column)))
}

/// Whether names are followed by nothing but scores of up to 100.
fn has_points_of_100(layout: &Layout) -> bool {
    let is_points = |cell: &str| rating(cell).is_some_and(|value| (0.0..=100.0).contains(&value));
    let is_high = |&column: &usize| layout.mostly(column, |cell| rating(cell) > Some(10.0));
    !layout.headings.is_empty()
        && layout.width > 3
        && (1..layout.width).all(|column| layout.cells(column).all(is_points))
        && (1..layout.width).filter(is_high).count() * 2 > layout.width
}

fn holds_times(layout: &Layout, column: usize) -> bool {
    let is_named_so = is_heading(heading(layout, column), TIME) && !layout.mostly(column, is_on_a_scale);
    is_named_so || layout.mostly(column, is_date)
}

/// Whether a column holds something that a survey or a pivot table usually has beside its ratings.
fn is_about_the_row(layout: &Layout, column: usize) -> bool {
    let heading = heading(layout, column);
    let is_about_person = [NOT_AN_ITEM, PERSON].iter().any(|names| is_heading(heading, names));
    is_about_person
        || is_summary(heading)
        || holds_times(layout, column)
        || layout.is_unnamed(column)
        || column == 0 && counts_ratings(layout)
}

fn named_id(layout: &Layout) -> Option<usize> {
    layout.known.id_of(USER).or(layout.known.id_of(PERSON)).filter(|&column| layout.cells(column).next().is_some())
}

/// A column before the ratings whose values do not repeat.
fn unnamed_id(layout: &Layout, rated: &[usize]) -> Option<usize> {
    if counts_ratings(layout) {
        return None;
    }
    let is_unique = |&column: &usize| {
        layout.repeats(column) * 10 <= layout.sample.len()
            && layout.cells(column).next().is_some()
            && !holds_times(layout, column)
    };
    let before_ratings = rated.first().map_or(layout.width, |&first| first.max(usize::from(rises(layout))));
    (0..before_ratings.min(3)).find(is_unique)
}

/// Whether a column's values are on a scale of ratings, or are counts that are mostly 0.
fn holds_ratings(layout: &Layout, column: usize, has_codes: bool) -> bool {
    let rows = layout.sample.iter().filter(|row| !is_summary(row.get(0)) && !is_summary(row.get(1)));
    let all: Vec<Option<f32>> = rows.map(|row| rating(row.get(column))).collect();
    let values: Vec<f32> = all.iter().flatten().copied().collect();
    let is_on_scale = |value: &&f32| {
        let is_round = (**value * 2.0).fract() == 0.0 && **value >= -1.0;
        **value == NOT_RATED || value.abs() <= 10.0 && (is_round || has_codes)
    };
    let zeros = values.iter().filter(|&&value| value == 0.0).count();
    let is_comments = values.len() < all.len() && zeros == values.len();
    let is_sparse = zeros * 2 >= all.len() && values.iter().all(|&value| (0.0..1e7).contains(&value));
    let fits = values.iter().filter(is_on_scale).count() * 10 >= values.len() * 9;
    !is_comments && values.len() * 4 >= all.len() && (fits || is_sparse)
}

/// Whether the first column's numbers rise from row to row, as ids do and ratings do not.
fn rises(layout: &Layout) -> bool {
    let numbers: Vec<_> = layout.sample.iter().map(|row| number::parse(row.get(0))).collect();
    let is_enough = numbers.len() > 5 || !layout.headings.is_empty() && numbers.len() > 1 || layout.numbers_rows(0);
    is_enough && numbers.iter().all(Option::is_some) && numbers.is_sorted_by(|a, b| a < b)
}

/// Whether the first column only counts each row's ratings, as Jester's does.
fn counts_ratings(layout: &Layout) -> bool {
    let is_rated = |cell: &&str| rating(cell) != Some(NOT_RATED);
    layout.headings.is_empty()
        && layout.sample.iter().all(|row| row.get(0).parse() == Ok(row.cells().skip(1).filter(is_rated).count()))
        && layout.sample.iter().any(|row| row.cells().skip(1).any(|cell| !is_rated(&cell)))
}
