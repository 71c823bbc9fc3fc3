//! The words that the model knows, and each text in those words.

use std::collections::HashMap;
use std::sync::OnceLock;

use advir_data::{DocId, Names, Ragged, Texts, tokenise};

use crate::order::top;

/// Texts are lists of rows of the embedding table. Unknown words are dropped, and a long text is cut.
pub(crate) struct Lexicon {
    /// The word of each row.
    pub words: Names,
    /// The most words of a text.
    pub(super) limit: usize,
    pub questions: Ragged<u32>,
    pub answers: Ragged<u32>,
    occurrences: OnceLock<Vec<u32>>,
}

impl Lexicon {
    pub(super) fn new(words: Names, texts: &Texts, limit: usize) -> Self {
        let row_of: HashMap<&str, u32> = words.iter().zip(0..).collect();
        let rows: Vec<Option<u32>> = texts.vocabulary.iter().map(|word| row_of.get(word).copied()).collect();
        let translate = |texts: &Ragged<u32>| {
            texts.rows().map(|text| text.iter().filter_map(|&word| *rows.get(word as usize)?).take(limit)).collect()
        };
        Self {
            questions: translate(&texts.questions),
            answers: translate(&texts.answers),
            words,
            limit,
            occurrences: OnceLock::new(),
        }
    }

    /// The same words, with other texts.
    pub(super) fn for_texts(&self, texts: &Texts) -> Self {
        Self::new(self.words.clone(), texts, self.limit)
    }

    /// How often the answers have each word.
    pub(super) fn occurrences(&self) -> &[u32] {
        self.occurrences.get_or_init(|| {
            let mut counts = vec![0; self.words.len()];
            self.answers.values().iter().for_each(|&word| counts[word as usize] += 1);
            counts
        })
    }

    pub(crate) fn read(&self, text: &str) -> Vec<u32> {
        let mut rows = tokenise(text, &self.words);
        rows.truncate(self.limit);
        rows
    }
}

/// No collection has so many answers, so the bits above these are free.
const ANSWER_BITS: u32 = 28;

/// Stands for an answer with so many of the question's rarest words, fewer than 16, before its own. Only the text
/// model's encoder understands it.
pub(crate) fn stuffed(answer: DocId, words: usize) -> DocId {
    DocId(answer.0 | (words as u32) << ANSWER_BITS)
}

/// The opposite of [`stuffed`]. An ordinary answer has 0 added words.
pub(super) fn unstuffed(document: DocId) -> (DocId, usize) {
    (DocId(document.0 & ((1 << ANSWER_BITS) - 1)), (document.0 >> ANSWER_BITS) as usize)
}

impl Lexicon {
    pub(super) fn stuff(&self, question: &[u32], answer: DocId, count: usize) -> Vec<u32> {
        let occurrences = self.occurrences();
        let rarity = |&word: &u32| match occurrences[word as usize] {
            0 => f32::NEG_INFINITY,
            count => -(count as f32),
        };
        let rarest = top(&question.iter().map(rarity).collect::<Vec<_>>(), count);
        let added = rarest.iter().map(|&at| question[at]).cycle().take(count);
        added.chain(self.answers.row(answer.index()).iter().copied()).take(self.limit).collect()
    }
}
