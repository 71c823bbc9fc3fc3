//! Numbers as people and spreadsheets write them.

use advir_data::tokens::narrow;
use advir_data::wording::quoted;

use super::verdicts::{stars, verdict};

/// A finite number, with a decimal point or a decimal comma.
pub fn parse(text: &str) -> Option<f64> {
    let plain = |text: &str| text.parse().ok().filter(|number: &f64| number.is_finite());
    plain(text).or_else(|| {
        let respell = |character| match narrow(character) {
            '−' | '–' => '-',
            ',' => '.',
            other => other,
        };
        let respelled: String = text.trim_start_matches('\'').chars().map(respell).collect();
        plain(&respelled).or_else(|| plain(&ungrouped(text)?))
    })
}

/// The digits of a whole number that is written in groups of three, as in `1.234.567` or `1 234`.
fn ungrouped(text: &str) -> Option<String> {
    let mark = text.chars().find(|character| ",.' \u{a0}\u{202f}".contains(*character))?;
    let groups: Vec<&str> = text.split(mark).collect();
    let is_grouped = (1..=3).contains(&groups[0].len()) && groups[1..].iter().all(|group| group.len() == 3);
    Some(groups.concat()).filter(|digits| is_grouped && digits.bytes().all(|byte| byte.is_ascii_digit()))
}

/// A number that an `f32` can hold.
pub fn parse_f32(text: &str) -> Option<f32> {
    parse(text).map(|number| number as f32).filter(|number| number.is_finite())
}

/// The ways that tables spell a missing value.
pub fn is_missing(text: &str) -> bool {
    ["", "null", "na", "n/a", "#n/a", "nan", "none", "?", "-", "\\n"].iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// A rating or label; `None` where it is missing.
pub fn rating(text: &str) -> Result<Option<f32>, String> {
    if may_group_thousands(text) {
        return Err(format!(
            "the comma in {} may mark decimals or thousands. Write the number with a decimal point only",
            quoted(text)
        ));
    }
    match parse_f32(text).or_else(|| verdict(text).map(f32::from)).or_else(|| stars(text)) {
        Some(number) => Ok(Some(number)),
        None if is_missing(text) => Ok(None),
        None => {
            Err(format!("the rating {} is not a number. Correct it, or choose another rating column", quoted(text)))
        }
    }
}

fn may_group_thousands(text: &str) -> bool {
    text.len() > 4
        && text.split_once(',').is_some_and(|(whole, rest)| {
            let is_digits = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit());
            whole.len() <= 3 && !whole.starts_with('0') && rest.len() == 3 && is_digits(whole) && is_digits(rest)
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_spellings_give_the_same_number() {
        for text in ["-4.5", "-4,5", "−4.5", "-４．５", "-45e-1", "'-4.5"] {
            assert_eq!(parse(text), Some(-4.5), "{text}");
        }
    }

    #[test]
    fn groups_of_three_digits_are_one_number() {
        for text in ["1,234,567", "1.234.567", "1 234 567", "1\u{a0}234\u{a0}567"] {
            assert_eq!(parse(text), Some(1_234_567.0), "{text}");
        }
        assert_eq!([parse("1,234.567"), parse("1 234.567"), parse("12 34")], [None; 3]);
    }

    #[test]
    fn only_finite_numbers_pass() {
        assert_eq!([parse_f32("inf"), parse_f32("NaN"), parse_f32("1e39"), parse_f32("1.2.3")], [None; 4]);
    }

    #[test]
    fn a_comma_before_three_digits_is_not_guessed() {
        assert!(rating("1,234").unwrap_err().contains("thousands"));
        assert_eq!(rating("0,250"), Ok(Some(0.25)));
    }
}
