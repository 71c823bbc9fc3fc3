//! The three forms in which a word can match another: normalised, stemmed, and cut short.

use advir_data::Texts;
use rust_stemmers::{Algorithm, Stemmer};
use unicode_normalization::UnicodeNormalization;

/// The position of the stem among a word's [`forms`].
pub(super) const STEM: usize = 1;
const PREFIX_LETTERS: usize = 4;
/// Without a stemmer, so many letters stand for the stem. That works nearly as well in most languages.
const STEM_LETTERS: usize = 6;
/// Texts are in a language if at least this share of their words are its common ones.
const LEAST_COMMON_SHARE: f64 = 0.03;

pub(crate) struct Language {
    pub name: &'static str,
    common_words: &'static str,
    /// Each names its algorithm itself, so that the linker leaves out the other stemmers.
    stemmer: fn() -> Stemmer,
}

const LANGUAGES: &[Language] = &[
    Language {
        name: "English",
        common_words: "the of and to is that for you with are it be",
        stemmer: || Stemmer::create(Algorithm::English),
    },
    Language {
        name: "French",
        common_words: "le les et des du est une pour dans qui vous sur",
        stemmer: || Stemmer::create(Algorithm::French),
    },
    Language {
        name: "German",
        common_words: "der die und das ist von den mit nicht sie ein für",
        stemmer: || Stemmer::create(Algorithm::German),
    },
    Language {
        name: "Russian",
        common_words: "и в не на что с по это как для или из",
        stemmer: || Stemmer::create(Algorithm::Russian),
    },
    Language {
        name: "Spanish",
        common_words: "el los las y del es una con su al más pero",
        stemmer: || Stemmer::create(Algorithm::Spanish),
    },
];

/// The language of the answers, if we have a stemmer for it.
pub(super) fn language_of(texts: &Texts) -> Option<&'static Language> {
    let mut counts = vec![0_usize; texts.vocabulary.len()];
    texts.answers.values().iter().for_each(|&word| counts[word as usize] += 1);
    let common = |language: &'static Language| {
        let words = language.common_words.split(' ').filter_map(|word| texts.vocabulary.position(word));
        (language, words.map(|word| counts[word]).sum::<usize>())
    };
    let (language, count) = LANGUAGES.iter().map(common).max_by_key(|found| found.1)?;
    (count as f64 > LEAST_COMMON_SHARE * texts.answers.values().len() as f64).then_some(language)
}

/// A lower-case word in Unicode's compatibility form without accents, its stem, and its first letters.
pub(super) fn forms(word: &str, language: Option<&Language>) -> [String; 3] {
    let composed: String = if word.is_ascii() { word.into() } else { word.nfkc().collect::<String>().to_lowercase() };
    let plain = without_accents(&composed);
    let start = |letters: usize| plain.chars().take(letters).collect::<String>();
    let (stem, prefix) = match language {
        // Numbers that begin alike have nothing in common.
        _ if plain.chars().any(char::is_numeric) => (plain.clone(), plain.clone()),
        Some(language) => (without_accents(&(language.stemmer)().stem(&composed)), start(PREFIX_LETTERS)),
        None => (start(STEM_LETTERS), start(PREFIX_LETTERS)),
    };
    [plain, stem, prefix]
}

/// Drops the marks that writers often leave out: accents, and the vowel points of Hebrew and Arabic.
fn without_accents(word: &str) -> String {
    if word.is_ascii() {
        return word.into();
    }
    let is_optional = |mark: char| matches!(mark as u32, 0x300..=0x36f | 0x591..=0x5c7 | 0x640 | 0x64b..=0x65f);
    word.nfkd().filter(|&letter| !is_optional(letter)).nfkc().collect::<String>().replace('ß', "ss")
}
