//! Picking columns: by the user's choice, and by what their first values look like.

use advir_data::tokens::words;
use advir_data::wording::quoted;

use super::layout::Layout;
use super::{number, time, verdicts};

/// The user's choice: nothing said, no column, or a column.
pub fn chosen(choice: &Option<String>, layout: &Layout) -> Result<Option<Option<usize>>, String> {
    let Some(choice) = choice else { return Ok(None) };
    let by_number = choice.parse::<usize>().ok().filter(|number| (1..=layout.width).contains(number));

    match by_number.map(|number| number - 1).or(layout.known.named(choice)) {
        Some(column) => Ok(Some(Some(column))),
        None if choice == "none" => Ok(Some(None)),
        None => {
            let names: Vec<_> = layout.headings.iter().take(12).map(|name| format!("{}, ", quoted(name))).collect();
            Err(format!("there is no column {}. Choose from {}1 to {}", quoted(choice), names.concat(), layout.width))
        }
    }
}

/// A column as [`Columns`](crate::Columns) spells it.
pub fn spelled(column: Option<usize>) -> Option<String> {
    Some(column.map_or("none".into(), |column| (column + 1).to_string()))
}

pub fn is_number(cell: &str) -> bool {
    number::parse(cell).is_some()
}

pub fn is_fraction(cell: &str) -> bool {
    number::parse(cell).is_some_and(|number| number.fract() != 0.0)
}

/// A value on one of the usual scales of ratings or labels, in whole or half points.
pub fn is_on_a_scale(cell: &str) -> bool {
    number::parse(cell).is_some_and(|number| (-1.0..=10.0).contains(&number) && (number * 2.0).fract() == 0.0)
}

/// A word such as true, no or dislike.
pub fn is_truth(cell: &str) -> bool {
    verdicts::verdict(cell).is_some()
}

/// A time that is not just a number, and so cannot be an id.
pub fn is_date(cell: &str) -> bool {
    !is_number(cell) && time::looks_like_time(cell)
}

/// One word with a digit in it, such as `17`, `d4` or `MED-10`.
pub fn is_code(cell: &str) -> bool {
    cell.bytes().any(|byte| byte.is_ascii_digit()) && !cell.contains(char::is_whitespace) && cell.is_ascii()
}

pub fn is_sentence(cell: &str) -> bool {
    cell.ends_with(['?', '？']) || words(cell).len() > 3
}

/// Words, as opposed to a number, a time, a code or an address.
pub fn is_prose(cell: &str) -> bool {
    let is_one_code = cell.is_ascii() && !cell.contains(char::is_whitespace) && !cell.ends_with('?');
    !is_one_code && is_sentence(cell) && !time::looks_like_time(cell)
}

/// More words than a title has.
pub fn is_passage(cell: &str) -> bool {
    cell.split_whitespace().nth(10).is_some()
}

/// Hands out each column once.
pub struct Picker<'a> {
    used: Vec<usize>,
    layout: &'a Layout,
}

impl<'a> Picker<'a> {
    pub fn new(layout: &'a Layout, used: impl IntoIterator<Item = Option<usize>>) -> Self {
        Self { used: used.into_iter().flatten().collect(), layout }
    }

    pub fn take(&mut self, column: Option<usize>) -> Option<usize> {
        let column = column.filter(|column| !self.used.contains(column))?;
        self.used.push(column);
        Some(column)
    }

    /// Takes a free column whose values mostly pass `test`, unless it is the index that pandas or R wrote.
    pub fn take_if(&mut self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        !self.layout.is_unnamed(column) && self.layout.mostly(column, test) && self.take(Some(column)).is_some()
    }

    pub fn first(&mut self, test: impl Fn(&str) -> bool) -> Option<usize> {
        (0..self.layout.width).find(|&column| self.take_if(column, &test))
    }
}
