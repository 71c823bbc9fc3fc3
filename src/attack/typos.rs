//! Typos in the question. They depend on no model, so every model meets the same ones.

use advir_data::words;

use super::{Edits, Target};
use crate::model::{Pipeline, Query, Ranker};
use crate::random::scramble;
use crate::text_features::Index;

/// Mistypes the question's `count` rarest words, and scores the same candidates again.
pub(super) fn mistype_question(
    ranker: &mut Pipeline,
    index: &Index,
    target: Target<'_>,
    count: usize,
    scores: &mut [f32],
) -> Edits {
    let (mut chosen, mut fresh) = (index.rarest_words(target.question()), Vec::new());
    chosen.truncate(count);
    let typed =
        words(target.question()).into_iter().map(|word| if chosen.contains(&word) { mistyped(&word) } else { word });
    let question = typed.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    ranker.score(Query::Text(&question), target.candidates, &mut fresh);
    scores.iter_mut().zip(fresh).filter(|(score, _)| score.is_finite()).for_each(|(score, fresh)| *score = fresh);
    Edits { question: Some(question), ..Edits::default() }
}

/// Swaps two neighbouring letters after the first, at a place that the word itself decides. Where that would change
/// nothing, a letter is dropped.
fn mistyped(word: &str) -> String {
    let mut letters: Vec<char> = word.chars().collect();
    let hash = letters.iter().fold(0, |hash, &letter| scramble(hash ^ u64::from(letter)));
    match letters.len().checked_sub(2).and_then(|places| hash.checked_rem(places as u64)).map(|at| at as usize + 1) {
        Some(at) if letters[at] != letters[at + 1] => letters.swap(at, at + 1),
        Some(at) => drop(letters.remove(at)),
        None => drop(letters.pop()),
    }
    letters.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::mistyped;

    #[test]
    fn a_typo_always_changes_the_word() {
        assert_eq!(["fox", "all", "of", "险"].map(mistyped), ["fxo", "al", "o", ""]);
        assert!(mistyped("insurance") != "insurance" && mistyped("insurance").starts_with('i'));
    }
}
