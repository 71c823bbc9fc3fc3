//! The words that the model knows, and each text in those words.

use super::start;
use crate::data::{Labels, Ragged, Texts};
use crate::ranker::top;

pub(crate) struct Lexicon {
    /// For each row of the embedding table, its position in the collection's vocabulary.
    pub words: Vec<u32>,
    /// For each row, what its starting vector is made from.
    pub(super) stems: Vec<u64>,
    pub(super) salience: Vec<f32>,
    rows: Vec<Option<u32>>,
    limit: usize,
    pub questions: Ragged<u32>,
    pub answers: Ragged<u32>,
}

impl Lexicon {
    /// Keeps the `size` words that occur in most answers and training questions, and `limit` words of each text.
    pub(crate) fn new(texts: &Texts, train: &Labels, size: usize, limit: usize) -> Self {
        let in_answers = texts.document_frequencies(texts.answers.rows());
        let in_questions = texts.document_frequencies(train.queries.iter().map(|q| texts.questions.row(q.index())));
        let count = |(answers, questions): (&u32, &u32)| (answers + questions) as f32;
        let counts: Vec<f32> = in_answers.iter().zip(&in_questions).map(count).collect();
        let mut is_kept = vec![false; counts.len()];
        top(&counts, size).into_iter().for_each(|word| is_kept[word] = counts[word] > 0.0);
        let words: Vec<u32> = (0..counts.len() as u32).filter(|&word| is_kept[word as usize]).collect();

        let mut rows = vec![None; texts.vocabulary.len()];
        words.iter().zip(0..).for_each(|(&word, row)| rows[word as usize] = Some(row));
        let stems = words.iter().map(|&word| start::stem(&texts.vocabulary, word)).collect();
        let salience = |word: usize| start::salience(texts.answers.len(), in_answers[word], in_questions[word] > 0);
        let salience = words.iter().map(|&word| salience(word as usize)).collect();
        let (questions, answers) = Default::default();
        let mut lexicon = Self { words, stems, salience, rows, limit, questions, answers };
        lexicon.questions = texts.questions.rows().map(|text| lexicon.translate(text)).collect();
        lexicon.answers = texts.answers.rows().map(|text| lexicon.translate(text)).collect();
        lexicon
    }

    /// A text as rows of the embedding table. Unknown words are dropped.
    pub(crate) fn translate(&self, text: &[u32]) -> Vec<u32> {
        text.iter().filter_map(|&word| *self.rows.get(word as usize)?).take(self.limit).collect()
    }
}

impl Texts {
    /// For each word of the vocabulary, the number of these texts that contain it.
    pub(crate) fn document_frequencies<'a>(&self, texts: impl Iterator<Item = &'a [u32]>) -> Vec<u32> {
        let (mut counts, mut last_seen) = (vec![0; self.vocabulary.len()], vec![usize::MAX; self.vocabulary.len()]);
        for (index, text) in texts.enumerate() {
            for &word in text {
                counts[word as usize] += u32::from(std::mem::replace(&mut last_seen[word as usize], index) != index);
            }
        }
        counts
    }
}
