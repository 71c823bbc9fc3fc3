//! Checks on users and items that were taken by their position, which need all rows.

use advir_data::wording::quoted;
use advir_data::{Judgement, Names};

use crate::table::columns::is_on_a_scale;
use crate::table::number;

/// Fewer rows than this can have any shape by chance.
const ENOUGH_ROWS: usize = 20;
/// The years 1995 to 2033 as Unix times.
const SECONDS: std::ops::Range<f64> = 8e8..2e9;

pub struct Guesses<'a> {
    pub users: &'a Names,
    pub items: &'a Names,
    pub rows: &'a [Judgement],
    pub has_pools: bool,
}

impl Guesses<'_> {
    /// Refuses a column that never changes, or that holds ratings or times.
    pub fn check(&self, notes: &mut Vec<String>) -> Result<(), String> {
        let rows = self.rows.len();
        let columns =
            [(self.users, "user", "--query-column", ENOUGH_ROWS), (self.items, "item", "--document-column", 3)];
        for (ids, what, flag, too_many_for_one) in columns {
            let id = quoted(ids.at(0));
            if ids.len() == 1 && rows >= too_many_for_one {
                return Err(format!("every row has the same {what}, {id}. Choose the column of {what}s ({flag})"));
            }
            if rows < ENOUGH_ROWS {
                continue;
            }
            let are_ratings = ids.iter().all(is_on_a_scale) && self.has_ids_as_ratings();
            let are_times = ids.len() * 3 > rows && ids.iter().all(is_unix_time) && !self.has_ratings_on_a_scale();
            if are_ratings || are_times {
                let kind = if are_ratings { "ratings" } else { "times" };
                return Err(format!(
                    "the {what}s, such as {id}, look like {kind}. Choose the columns (--query-column, \
                     --document-column and --rating-column)"
                ));
            }
            if ids.len() == rows && !self.has_pools {
                notes.push(format!(
                    "No {what} occurs twice, so there is little to learn. If that column only numbers the rows, \
                     choose another ({flag})."
                ));
            }
        }
        Ok(())
    }

    fn has_ratings_on_a_scale(&self) -> bool {
        self.rows.iter().all(|row| row.value <= 10.0) && self.rows.iter().any(|row| row.value != 1.0)
    }

    /// Counts of plays are high too, but a file gives only one count for each pair.
    fn has_ids_as_ratings(&self) -> bool {
        let mut pairs: Vec<_> = self.rows.iter().map(|row| (row.query, row.document)).collect();
        pairs.sort_unstable();
        pairs.dedup();
        pairs.len() * 5 < self.rows.len() * 4
            && self.rows.iter().filter(|row| row.value > 10.0).count() * 2 > self.rows.len()
    }
}

/// In seconds or in milliseconds.
fn is_unix_time(id: &str) -> bool {
    number::parse(id).is_some_and(|time| SECONDS.contains(&time) || SECONDS.contains(&(time / 1000.0)))
}
