//! What one cell may hold: an id, a list, a text.

use std::borrow::Cow;

use advir_data::tokens::{narrow, words};

use super::json::LIST;
use super::{number, time};

/// An id as it is spelled, but for hard spaces and full-width digits, which editors put in unseen.
pub fn clean_id(id: &str) -> Cow<'_, str> {
    match id {
        id if id.is_ascii() => id.into(),
        id if id.chars().all(|digit| narrow(digit).is_ascii_digit()) => id.chars().map(narrow).collect(),
        id => id.replace('\u{a0}', " ").into(),
    }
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
    number::truth(cell).is_some()
}

/// A time that is not just a number, and so cannot be an id.
pub fn is_date(cell: &str) -> bool {
    !is_number(cell) && time::is_time(cell)
}

/// A number or a date.
pub fn is_value(cell: &str) -> bool {
    is_number(cell) || time::is_time(cell)
}

/// One word with a digit in it, such as `17`, `d4` or `MED-10`.
pub fn is_code(cell: &str) -> bool {
    cell.bytes().any(|byte| byte.is_ascii_digit()) && !cell.contains(char::is_whitespace) && cell.is_ascii()
}

pub fn is_question(cell: &str) -> bool {
    cell.ends_with(['?', '？', '؟'])
}

pub fn is_sentence(cell: &str) -> bool {
    is_question(cell) || words(cell).len() > 3
}

/// Words, as opposed to a number, a time, a code or an address.
pub fn is_prose(cell: &str) -> bool {
    let is_one_code = cell.is_ascii() && !cell.contains(char::is_whitespace) && !cell.ends_with('?');
    !is_one_code && is_sentence(cell) && !time::is_time(cell)
}

/// More words than a title has.
pub fn is_passage(cell: &str) -> bool {
    cell.split_whitespace().nth(10).is_some()
}

pub fn ends_with_year(title: &str) -> bool {
    matches!(title.as_bytes(), [.., b'(', b'1' | b'2', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b')'])
}

/// The rating in a matrix; 0 where the cell is empty, and `None` where it holds words. A form's `5 - loved it` is 5,
/// and a tick is 1.
pub fn matrix_rating(cell: &str) -> Option<f32> {
    if ["x", "X", "✓", "✔"].contains(&cell) {
        return Some(1.0);
    }
    let first_word = || number::parse_f32(cell.split([' ', '/']).next()?).filter(|_| !time::is_time(cell));
    number::rating(cell).map(|rating| rating.unwrap_or(0.0)).ok().or_else(first_word)
}

/// The members of a cell that may hold a JSON array.
pub fn members(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(LIST).map(str::trim).filter(|member| !member.is_empty())
}

/// A text without the quotes that a spreadsheet may have put around it.
pub fn unquoted(text: &str) -> String {
    let inside = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inside.map_or_else(|| text.into(), |inside| inside.replace("\"\"", "\""))
}

/// What stands between a cell's square brackets.
pub fn bracketed(cell: &str) -> Option<&str> {
    cell.strip_prefix('[')?.strip_suffix(']')
}

/// The texts in a cell. pandas writes a list of them into CSV as `['one', "two's"]`, and NumPy without the commas.
pub fn texts(cell: &str) -> Vec<Cow<'_, str>> {
    bracketed(cell).and_then(quoted_texts).unwrap_or_else(|| members(cell).map(Cow::from).collect())
}

/// The items in a cell, where `separator` divides them. A space stands for lists such as `4 8 15` or `[4, 8, 15]`.
pub fn items(cell: &str, separator: Option<char>) -> Vec<Cow<'_, str>> {
    let inside = bracketed(cell);
    let pieces: Vec<&str> = match (separator, inside.and_then(quoted_texts)) {
        _ if cell.contains(LIST) => return members(cell).map(Cow::from).collect(),
        (Some(_), Some(texts)) => return texts,
        (Some(' '), _) if inside.is_some() || is_list_of_numbers(cell) => {
            inside.unwrap_or(cell).split([' ', ',', '\n']).collect()
        }
        (Some(' ') | None, _) => vec![cell],
        (Some(separator), _) => inside.unwrap_or(cell).split(separator).collect(),
    };
    pieces.into_iter().map(str::trim).filter(|item| !number::is_missing(item)).map(Cow::from).collect()
}

/// A number in groups, such as `1,234,567`, is one id.
pub fn is_list_of_numbers(cell: &str) -> bool {
    cell.bytes().all(|byte| byte.is_ascii_digit() || b" ,".contains(&byte)) && (cell.contains(' ') || !is_number(cell))
}

/// An item with its rating, as in `12:4.5`.
pub fn rated(item: &str) -> Option<(&str, f32)> {
    let (id, rating) = item.split_once(':').filter(|(id, _)| is_code(id))?;
    Some((id, number::parse_f32(rating)?))
}

/// The texts, if there is nothing but quoted texts with commas or spaces between them.
fn quoted_texts(list: &str) -> Option<Vec<Cow<'static, str>>> {
    let (mut characters, mut texts) = (list.chars(), Vec::new());
    while let Some(quote) = characters.find(|&character| character != ',' && !character.is_whitespace()) {
        if quote != '\'' && quote != '"' {
            return None;
        }
        let mut text = String::new();
        loop {
            match characters.next()? {
                '\\' => match characters.next()? {
                    'n' | 'r' | 't' => text.push(' '),
                    escaped @ ('\'' | '"' | '\\') => text.push(escaped),
                    other => text.extend(['\\', other]),
                },
                character if character == quote => break,
                character => text.push(character),
            }
        }
        texts.extend((!text.trim().is_empty()).then(|| text.trim().to_owned().into()));
    }
    Some(texts)
}
