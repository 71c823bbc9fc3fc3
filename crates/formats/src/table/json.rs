//! JSON values as the cells of a table.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::error::{Kind, Result};

/// Separates the members of a JSON array within one cell.
pub const LIST: char = '\u{1f}';

/// How deeply arrays and objects may be nested.
const MOST_LEVELS: usize = 100;

/// An object whose values are still as they were written, so that a long number keeps all its digits.
pub type Object<'a> = BTreeMap<Key<'a>, &'a RawValue>;

/// A key, borrowed unless it has an escape.
#[derive(PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub struct Key<'a>(#[serde(borrow)] pub Cow<'a, str>);

/// The bytes that are not within a string, with their positions.
fn outside_strings(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut in_string, mut is_escaped) = (false, false);
    text.bytes().enumerate().filter(move |&(_, byte)| {
        in_string ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        !in_string
    })
}

/// Refuses JSON that is nested beyond the limit.
pub fn check_nesting(text: &str) -> Result<()> {
    let deeper = |level: usize, (_, byte)| match byte {
        b'[' | b'{' => (level < MOST_LEVELS).then_some(level + 1),
        b']' | b'}' => Some(level.saturating_sub(1)),
        _ => Some(level),
    };
    let may_be_deep = memchr::memchr2_iter(b'[', b'{', text.as_bytes()).nth(MOST_LEVELS).is_some();
    if may_be_deep && outside_strings(text).try_fold(0, deeper).is_none() {
        return Err(Kind::Limit.error(format!("the JSON is nested more deeply than the limit of {MOST_LEVELS} levels")));
    }
    Ok(())
}

/// One row. Python writes a missing number as `NaN`, which JSON does not have; `mended` then holds it with `null`.
pub fn parse<'a, T: Deserialize<'a>>(text: &'a str, mended: &'a mut String) -> Result<T> {
    check_nesting(text)?;
    if let Ok(value) = serde_json::from_str(text) {
        return Ok(value);
    }
    let mut copied = 0;
    for (at, _) in outside_strings(text).filter(|&(at, byte)| byte == b'N' && text[at..].starts_with("NaN")) {
        mended.extend([text.get(copied..at).unwrap_or_default(), "null"]);
        copied = at + 3;
    }
    mended.push_str(&text[copied..]);
    serde_json::from_str(mended).map_err(|error| {
        format!("not valid JSON at character {}. Each row must be one whole object", error.column()).into()
    })
}

/// Appends a value to a cell.
pub fn push_value(value: &RawValue, cell: &mut String) -> serde_json::Result<()> {
    let text = value.get();
    match text.as_bytes() {
        [b'n', ..] => {}
        [b'"', ..] if !text.contains('\\') => cell.push_str(&text[1..text.len() - 1]),
        [b'"', ..] => cell.push_str(&serde_json::from_str::<String>(text)?),
        // SQuAD and its like wrap a text as {"text": …}.
        [b'{', ..] => {
            if let Some(inner) = serde_json::from_str::<Object>(text)?.get(&Key("text".into())) {
                push_value(inner, cell)?;
            }
        }
        [b'[', ..] => {
            for (index, member) in serde_json::from_str::<Vec<&RawValue>>(text)?.into_iter().enumerate() {
                cell.extend((index > 0).then_some(LIST));
                push_value(member, cell)?;
            }
        }
        _ => cell.push_str(text),
    }
    Ok(())
}
