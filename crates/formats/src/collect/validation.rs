//! Checks on users and items that were taken by their position. They need all rows.

use std::collections::HashSet;

use advir_data::wording::quoted;
use advir_data::{Judgement, Names};

use crate::error::{Control, Kind, Result, flags};
use crate::schema::{FileSchema, Mode, Reason, Role};
use crate::table::cell::is_on_a_scale;
use crate::table::number;
use crate::table::time::unix_seconds;

/// Fewer rows than this can have any shape by chance.
const ENOUGH_ROWS: usize = 20;
/// From so many rows on, a table in which nothing recurs is asked about.
const ROWS_TO_ASK: usize = 5;

/// Refuses a column that never changes, that holds ratings or times, or that only describes the other.
pub fn check_guessed_ids(
    file: &FileSchema,
    ids: [&Names; 2],
    rows: &[Judgement],
    mode: Mode,
    notes: &mut Vec<String>,
) -> Result<()> {
    let guessed = [Role::Query, Role::Document]
        .map(|role| file.column(role).filter(|&at| file.columns[at].reason == Reason::Position));
    if guessed == [None; 2] || mode == Mode::Run1 {
        return Ok(());
    }
    let ask = |message: String| {
        Err(Kind::Ambiguous.error(format!("{message}. Choose the columns")).settled_by(Control::PAIR))
    };
    let has_ratings = || rows.iter().all(|row| row.value <= 10.0) && rows.iter().any(|row| row.value != 1.0);
    let is_time = |id| number::parse(id).and_then(unix_seconds).is_some_and(|seconds| seconds < 2e9);
    for (ids, what, too_many_for_one) in [(ids[0], "user", ENOUGH_ROWS), (ids[1], "item", 3)] {
        let id = quoted(ids.at(0));
        if ids.len() == 1 && rows.len() >= too_many_for_one {
            return ask(format!("every row has the same {what}, {id}"));
        } else if rows.len() < ENOUGH_ROWS {
            continue;
        } else if ids.iter().all(is_on_a_scale) && has_ids_as_ratings(rows) {
            return ask(format!("the {what}s, such as {id}, look like ratings"));
        } else if ids.len() * 3 > rows.len() && ids.iter().all(is_time) && !has_ratings() {
            return ask(format!("the {what}s, such as {id}, look like times"));
        } else if ids.len() == rows.len() {
            let advice = format!("If that column only numbers the rows, choose another{}.", flags(Control::PAIR));
            notes.push(format!("No {what} occurs twice, so there is little to learn. {advice}"));
        }
    }

    let [user, item] =
        [Role::Query, Role::Document].map(|role| file.column(role).map_or(String::new(), |at| file.quoted(at)));
    let is_telling = rows.len() >= ENOUGH_ROWS || ids[1].len() * 5 >= rows.len() * 4;
    let fact = match () {
        () if mode.is_legacy()
            || file.dialect.header_rows == 0 && !file.dialect.separator.is_json()
            || rows.len() < ROWS_TO_ASK =>
        {
            return Ok(());
        }
        // Users share items. A year, an author or a genre has its items to itself.
        () if is_telling && shared_items(rows, ids[1].len()) * 20 <= ids[1].len() => {
            format!("hardly any {item} occurs with more than one {user}")
        }
        () if guessed[0].is_some() && ids[0].len() == rows.len() => format!("no {user} occurs twice"),
        () => return Ok(()),
    };
    if guessed[0].is_none() {
        return ask(format!("no heading names the items, and {fact}"));
    }
    let advice = "If these are one person's ratings, they are too few to learn from. Otherwise choose the columns";
    Err(Kind::NoUsers
        .error(format!("there seems to be no column of users: {fact}. {advice}"))
        .settled_by(Control::PAIR))
}

/// Counts of plays are high too, but a file gives only one count for each pair.
fn has_ids_as_ratings(rows: &[Judgement]) -> bool {
    let pairs: HashSet<_> = rows.iter().map(Judgement::pair).collect();
    pairs.len() * 5 < rows.len() * 4 && rows.iter().filter(|row| row.value > 10.0).count() * 2 > rows.len()
}

/// How many items have more than one user.
fn shared_items(rows: &[Judgement], items: usize) -> usize {
    let mut users = vec![(None, false); items];
    for row in rows {
        let (first, is_shared) = &mut users[row.document.index()];
        *is_shared |= *first.get_or_insert(row.query) != row.query;
    }
    users.iter().filter(|item| item.1).count()
}
