//! JSON values as the cells of a table.

use std::borrow::Cow;

use serde_json::{Map, Value};

/// Separates the members of a JSON array within one cell.
pub const LIST: char = '\u{1f}';

/// How deeply arrays and objects may be nested.
const MOST_LEVELS: usize = 100;

/// The members of a cell that may hold a list.
pub fn members(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(LIST).map(str::trim).filter(|member| !member.is_empty())
}

/// The texts in a cell. pandas writes a list of them into CSV as `['one', "two's"]`.
pub fn texts_in(cell: &str) -> Vec<Cow<'_, str>> {
    let written = cell.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).and_then(quoted_texts);
    written.unwrap_or_else(|| members(cell).map(Cow::from).collect())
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

/// Refuses JSON that is nested beyond the limit.
pub fn check_nesting(text: &str) -> Result<(), String> {
    let (mut level, mut in_string, mut bytes) = (0usize, false, text.bytes());
    while let Some(byte) = bytes.next() {
        match (byte, in_string) {
            (b'\\', true) => _ = bytes.next(),
            (b'"', _) => in_string = !in_string,
            (b'[' | b'{', false) if level == MOST_LEVELS => {
                return Err(format!("the JSON is nested more deeply than the limit of {MOST_LEVELS} levels"));
            }
            (b'[' | b'{', false) => level += 1,
            (b']' | b'}', false) => level = level.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

/// The object on one line of JSON Lines.
pub fn object(text: &str) -> Result<Map<String, Value>, String> {
    if memchr::memchr2_iter(b'[', b'{', text.as_bytes()).nth(MOST_LEVELS).is_some() {
        check_nesting(text)?;
    }
    match serde_json::from_str(text) {
        Ok(Value::Object(object)) => Ok(object),
        Ok(_) => Err("each line of JSON Lines must be one object".into()),
        Err(error) => {
            Err(format!("not valid JSON at character {}. Each line must be one whole object", error.column()))
        }
    }
}

pub fn push_value(value: &Value, cell: &mut String) {
    match value {
        Value::Null => {}
        Value::String(text) => cell.push_str(text),
        Value::Bool(truth) => cell.push_str(if *truth { "true" } else { "false" }),
        Value::Number(number) => cell.push_str(&number.to_string()),
        // SQuAD and its like wrap a text as {"text": …}.
        Value::Object(object) => push_value(object.get("text").unwrap_or(&Value::Null), cell),
        Value::Array(members) => {
            for (index, member) in members.iter().enumerate() {
                cell.extend((index > 0).then_some(LIST));
                push_value(member, cell);
            }
        }
    }
}
