//! Numbers and file contents as they appear in messages.

/// `1234567` as `1,234,567`.
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 row`, `2,000 rows`, `3 queries`.
pub fn counted(number: usize, noun: &str) -> String {
    match (number, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{} {stem}ies", grouped(number as u64)),
        (_, None) => format!("{} {noun}s", grouped(number as u64)),
    }
}

/// At most `length` characters of a file's text, without control characters that a terminal would obey.
pub fn shortened(text: &str, length: usize) -> String {
    let mut characters = text.chars().map(|character| if character.is_control() { ' ' } else { character });
    let mut short: String = characters.by_ref().take(length).collect();
    if characters.next().is_some() {
        short.push('…');
    }
    short
}

/// A value from a file, in quotes.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text, 40))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_grouped_and_agree_with_their_noun() {
        assert_eq!(counted(1, "query"), "1 query");
        assert_eq!(counted(1_234_567, "query"), "1,234,567 queries");
        assert_eq!(counted(100, "row"), "100 rows");
    }

    #[test]
    fn quoted_text_is_short_and_has_no_control_characters() {
        assert_eq!(shortened("a\u{1b}[2Jbcd", 5), "a [2J…");
    }
}
