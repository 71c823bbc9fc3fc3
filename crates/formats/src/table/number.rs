//! Numbers as people and spreadsheets write them, and the words and signs that stand for a rating.

use advir_data::tokens::narrow;
use advir_data::wording::quoted;

use crate::error::{Control, Kind, Result};

/// Words that can only be an opinion about the row's item, so that their column needs no known heading.
const POSITIVE: &str = "like,liked,love,loved,thumbs up,upvote,👍,relevant,correct,recommended";
const NEGATIVE: &str = "dislike,disliked,thumbs down,downvote,👎,irrelevant,not relevant,incorrect,not recommended";
/// Words that may also describe something else, such as whether a purchase was verified.
const YES: &str = "true,yes,positive";
const NO: &str = "false,no,negative,neutral";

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

/// A feature's value: a number, true or false, a percentage or a price. NaN is a missing value.
pub fn feature(text: &str) -> Option<f64> {
    let with_unit = || {
        let (sign, text) = text.strip_prefix(['-', '−']).map_or((1.0, text), |rest| (-1.0, rest));
        let bare = text.trim_matches(|edge: char| "%$€£¥₹₩₽".contains(edge) || edge.is_whitespace());
        // Before three digits, a comma in a price groups thousands. So does any mark before another kind of mark.
        let last = bare.rfind([',', '.']).filter(|_| !may_group_thousands(bare) || text.ends_with('%'));
        let (whole, decimals) = bare.split_at(last.unwrap_or(bare.len()));
        let grouped = || parse(&(ungrouped(whole)? + decimals));
        let number = if last.is_some() { parse(bare).or_else(grouped) } else { grouped().or_else(|| parse(bare)) };
        Some(sign * number? / if text.ends_with('%') { 100.0 } else { 1.0 })
    };
    let word = || either(text, "true,yes,t,y", "false,no,f,n").map(f64::from);
    let number = parse(text).or_else(|| is_missing(text).then_some(f64::NAN)).or_else(word).or_else(with_unit);
    number.filter(|&number| !(number as f32).is_infinite())
}

/// A rating or label; `None` where it is missing.
pub fn rating(text: &str) -> Result<Option<f32>> {
    if text.is_empty() {
        return Ok(None);
    } else if may_group_thousands(text) {
        let advice = "Write the number with a decimal point only";
        return Err(format!("the comma in {} may mark decimals or thousands. {advice}", quoted(text)).into());
    }
    match parse_f32(text).or_else(|| truth(text).map(f32::from)).or_else(|| stars(text)) {
        None if !is_missing(text) => Err(Kind::Malformed
            .error(format!("the rating {} is not a number. Correct it, or choose another rating column", quoted(text)))
            .settled_by(&[Control::RatingColumn])),
        number => Ok(number),
    }
}

fn may_group_thousands(text: &str) -> bool {
    text.len() > 4
        && text.split_once(',').is_some_and(|(whole, rest)| {
            let is_digits = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit());
            whole.len() <= 3 && !whole.starts_with('0') && rest.len() == 3 && is_digits(whole) && is_digits(rest)
        })
}

/// Whether a text is one of the words between commas, in any case and with `_` or `-` for a space.
fn is_any(text: &str, words: &str) -> bool {
    let plain = |byte: u8| if byte == b'_' || byte == b'-' { b' ' } else { byte.to_ascii_lowercase() };
    words.as_bytes().split(|&byte| byte == b',').any(|word| text.bytes().map(plain).eq(word.iter().copied()))
}

fn either(text: &str, yes: &str, no: &str) -> Option<bool> {
    if is_any(text, yes) { Some(true) } else { is_any(text, no).then_some(false) }
}

/// Whether a word such as `like` or `irrelevant` speaks for the item.
pub fn opinion(text: &str) -> Option<bool> {
    either(text, POSITIVE, NEGATIVE)
}

/// The same, and also for words such as `true` and `no`.
pub fn truth(text: &str) -> Option<bool> {
    either(text, YES, NO).or_else(|| opinion(text))
}

/// The rating in `★★★½☆`, `⭐⭐` or `4 stars`.
pub fn stars(text: &str) -> Option<f32> {
    if let Some((number, word)) = text.split_once(' ') {
        return number.parse().ok().filter(|number| (0.0..=10.0).contains(number) && is_any(word, "star,stars"));
    }
    let worth = |sign: char| match sign {
        '★' | '⭐' => Some(1.0),
        '½' => Some(0.5),
        // The second asks for the coloured form of the sign before it.
        '☆' | '\u{fe0f}' => Some(0.0),
        _ => None,
    };
    text.chars().map(worth).sum::<Option<f32>>().filter(|_| !text.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_spellings_give_the_same_number() {
        for text in ["-4.5", "-4,5", "−4.5", "-４．５", "-45e-1", "'-4.5"] {
            assert_eq!(parse(text), Some(-4.5), "{text}");
        }
        for text in ["1,234,567", "1.234.567", "1 234 567", "1\u{a0}234\u{a0}567"] {
            assert_eq!(parse(text), Some(1_234_567.0), "{text}");
        }
        assert_eq!(["1,234.567", "12 34", "inf", "NaN", "1e39", "1.2.3"].map(parse_f32), [None; 6]);
    }

    #[test]
    fn a_feature_may_have_a_unit() {
        let texts = ["True", "no", "12.5 %", "$5.50", "-$5", "$1,299", "1.299,50 €", "£1,299.50", "5,50€"];
        assert_eq!(texts.map(feature), [1.0, 0.0, 0.125, 5.5, -5.0, 1299.0, 1299.5, 1299.5, 5.5].map(Some));
        assert_eq!(["$", "blue", "1e39"].map(feature), [None; 3]);
    }

    #[test]
    fn a_comma_before_three_digits_is_not_guessed() {
        assert!(rating("1,234").is_err());
        assert_eq!(rating("0,250"), Ok(Some(0.25)));
    }
}
