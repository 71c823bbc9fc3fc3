//! The lines of LETOR, MSLR and SVMlight: `label qid:id index:value … # comment`.

use advir_data::wording::{grouped, quoted};

use crate::error::{Kind, Result};
use crate::limits::LIMITS;
use crate::stream::is_aside;
use crate::table::number;

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub label: Option<f32>,
    pub query: Option<&'a str>,
    /// The document's id, or empty.
    pub document: &'a str,
    /// The features, which are only parsed for a row that is kept.
    pub features: &'a str,
}

/// Whether a line above the first row is only words.
pub fn is_title(text: &str) -> bool {
    let starts_like_row =
        take_part(&mut &*text).is_some_and(|first| number::parse(first).is_some() || is_feature(first));
    is_aside(text) || !starts_like_row && !text.to_ascii_lowercase().contains("qid:")
}

/// The parts of a line. Spreadsheets and other tools put tabs, semicolons or hard spaces between them.
fn is_gap(character: char) -> bool {
    character.is_whitespace() || character == ';' || character == '"'
}

/// Takes the next part off the front of `rest`.
fn take_part<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let text = rest.trim_start_matches(is_gap);
    let (part, after) = text.split_at(text.find(is_gap).unwrap_or(text.len()));
    *rest = after;
    Some(part).filter(|part| !part.is_empty())
}

fn query_of(part: &str) -> Option<&str> {
    part.split_at_checked(4).filter(|halves| halves.0.eq_ignore_ascii_case("qid:")).map(|halves| halves.1)
}

fn is_feature(part: &str) -> bool {
    part.split_once(':').is_some_and(|(index, value)| index.parse::<u64>().is_ok() && number::parse(value).is_some())
}

/// Whether a line has a `qid:` or a numbered feature in second place.
pub fn resembles(text: &str) -> bool {
    let mut rest = text.split('#').next().unwrap_or(text);
    match (take_part(&mut rest), take_part(&mut rest)) {
        (Some(label), Some(second)) if number::parse(label).is_some() => {
            query_of(second).is_some() || is_feature(second) && take_part(&mut rest).is_none_or(is_feature)
        }
        _ => false,
    }
}

impl<'a> Line<'a> {
    /// Reads all but the features. An empty line or a comment gives `None`.
    pub fn parse(text: &'a str) -> Result<Option<Self>> {
        let (mut rest, comment) = text.split_once('#').unwrap_or((text, ""));
        if is_aside(text) || rest.trim_start_matches(is_gap).is_empty() {
            return Ok(None);
        }
        let mut take_if = |test: fn(&str) -> bool| {
            let mut after = rest;
            take_part(&mut after).filter(|part| test(part)).inspect(|_| rest = after)
        };
        let parse =
            |label| number::parse_f32(label).ok_or_else(|| format!("the label {} is not a number", quoted(label)));
        let label = take_if(|label| !label.contains(':')).map(parse).transpose()?;
        let query = take_if(|part| query_of(part).is_some()).and_then(query_of).filter(|query| !query.is_empty());
        Ok(Some(Self { label, query, document: document_of(comment), features: rest }))
    }

    /// Fills the empty `features` with this line's indices and values. A `NULL` is NaN.
    pub fn features(&self, features: &mut Vec<(u32, f64)>) -> Result<()> {
        let mut rest = self.features;
        loop {
            let feature = match take_plain_feature(&mut rest) {
                Some(feature) => feature,
                None => match take_part(&mut rest) {
                    Some(part) => any_feature(part)?,
                    None => return check_distinct(features),
                },
            };
            features.push(feature);
        }
    }
}

/// LETOR's `docid = X`, or a comment of one word.
fn document_of(comment: &str) -> &str {
    let comment = comment.trim_matches(is_gap);
    match comment.split_once("docid") {
        Some((_, rest)) => take_part(&mut rest.trim_start_matches([' ', '\t', '=', ':'])).unwrap_or_default(),
        None if comment.contains(is_gap) => "",
        None => comment,
    }
}

/// The fast path for ` 12:-0.345`, which is nearly every feature. It gives what [`any_feature`] would.
fn take_plain_feature(rest: &mut &str) -> Option<(u32, f64)> {
    const POWERS: [f64; 16] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let mut bytes = rest.as_bytes().strip_prefix(b" ")?;
    let (mut index, mut digits) = (0, 0);
    let index_length = take_digits(&mut bytes, &mut index);
    bytes = bytes.strip_prefix(b":")?;
    let sign = if bytes.first() == Some(&b'-') { -1.0 } else { 1.0 };
    bytes = bytes.strip_prefix(b"-").unwrap_or(bytes);
    let whole = take_digits(&mut bytes, &mut digits);
    bytes = bytes.strip_prefix(b".").unwrap_or(bytes);
    let decimals = take_digits(&mut bytes, &mut digits);
    let is_plain =
        (1..=5).contains(&index_length) && index <= LIMITS.features && (1..=15).contains(&(whole + decimals));
    if !is_plain || bytes.first().is_some_and(|&next| next != b' ') {
        return None;
    }
    *rest = &rest[rest.len() - bytes.len()..];
    Some((index as u32, sign * digits as f64 / POWERS[decimals]))
}

/// Appends the leading digits to `number`, and returns how many there were.
fn take_digits(bytes: &mut &[u8], number: &mut u64) -> usize {
    let before = bytes.len();
    while let [digit @ b'0'..=b'9', rest @ ..] = *bytes {
        *number = number.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        *bytes = rest;
    }
    before - bytes.len()
}

fn any_feature(part: &str) -> Result<(u32, f64)> {
    let halves =
        part.split_once(':').filter(|(index, _)| !index.is_empty() && index.bytes().all(|byte| byte.is_ascii_digit()));
    let (index, value) = halves.ok_or_else(|| format!("{} is not a feature such as 3:0.5", quoted(part)))?;
    let index = index.parse::<u32>().ok().filter(|&index| u64::from(index) <= LIMITS.features).ok_or_else(|| {
        Kind::Limit.error(format!(
            "the feature index {} is above the limit of {}",
            quoted(index),
            grouped(LIMITS.features)
        ))
    })?;
    match number::parse(value).filter(|&value| (value as f32).is_finite()) {
        Some(value) => Ok((index, value)),
        None if value.eq_ignore_ascii_case("null") || value.eq_ignore_ascii_case("nan") => Ok((index, f64::NAN)),
        None => Err(format!("the value {} of feature {index} is not a finite number", quoted(value)).into()),
    }
}

fn check_distinct(features: &[(u32, f64)]) -> Result<()> {
    if features.is_sorted_by(|a, b| a.0 < b.0) {
        return Ok(());
    }
    let mut seen = std::collections::HashSet::new();
    match features.iter().find(|feature| !seen.insert(feature.0)) {
        Some((index, _)) => Err(format!("feature {index} is given twice").into()),
        None => Ok(()),
    }
}
