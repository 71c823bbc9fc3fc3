//! Ratings that are written as words or signs: true and false, like and dislike, or a row of stars.

/// Words that can only be an opinion about the row's item, so that their column needs no known heading.
const PRAISE: [&str; 10] =
    ["like", "liked", "love", "loved", "thumbs up", "upvote", "👍", "relevant", "correct", "recommended"];
const BLAME: [&str; 9] = [
    "dislike",
    "disliked",
    "thumbs down",
    "downvote",
    "👎",
    "irrelevant",
    "not relevant",
    "incorrect",
    "not recommended",
];
/// Words that may also describe something else, such as whether a purchase was verified.
const YES: [&str; 3] = ["true", "yes", "positive"];
const NO: [&str; 4] = ["false", "no", "negative", "neutral"];

fn is_any(text: &str, words: &[&str]) -> bool {
    let plain = |byte: u8| if byte == b'_' || byte == b'-' { b' ' } else { byte.to_ascii_lowercase() };
    words.iter().any(|word| text.bytes().map(plain).eq(word.bytes()))
}

fn either(text: &str, yes: &[&str], no: &[&str]) -> Option<bool> {
    if is_any(text, yes) { Some(true) } else { is_any(text, no).then_some(false) }
}

/// Whether a word such as `like` or `irrelevant` speaks for the item.
pub fn opinion(text: &str) -> Option<bool> {
    either(text, &PRAISE, &BLAME)
}

/// The same, and also for words such as `true` and `no`.
pub fn verdict(text: &str) -> Option<bool> {
    either(text, &YES, &NO).or_else(|| opinion(text))
}

/// The rating in `★★★½☆`, `⭐⭐` or `4 stars`.
pub fn stars(text: &str) -> Option<f32> {
    if let Some((number, word)) = text.split_once(' ') {
        return number.parse().ok().filter(|number| (0.0..=10.0).contains(number) && is_any(word, &["star", "stars"]));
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
