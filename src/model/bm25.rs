//! BM25 (Robertson et al.): the sum, over the question's words, of `IDF · tf·(k₁ + 1) / (tf + k₁·(1 − b + b·length))`,
//! where `length` is the answer's length divided by the mean length.

use std::collections::HashMap;
use std::sync::Arc;

use advir_data::{Collection, DocId, Inputs, Names, Texts, tokenise};

use super::{Candidates, Query, Ranker};

const K1: f32 = 1.2;
const B: f32 = 0.75;

pub(crate) struct Bm25 {
    collection: Arc<Collection>,
    statistics: Arc<Statistics>,
    /// For each word, the answers that contain it, ascending, with the word's weight in each.
    postings: Vec<Vec<(DocId, f32)>>,
}

/// What is fitted: the counts of the answers that the model was made for. New answers do not change them.
struct Statistics {
    answers: f32,
    mean_length: f32,
    document_frequencies: HashMap<String, usize>,
}

impl Statistics {
    fn idf(&self, word: &str) -> f32 {
        let frequency = self.document_frequencies.get(word).map_or(0.0, |&count| count as f32);
        ((self.answers - frequency + 0.5) / (frequency + 0.5)).ln_1p()
    }
}

fn texts_of(collection: &Collection) -> &Texts {
    let Inputs::Texts(texts) = &collection.inputs else { unreachable!("BM25 is only offered for texts") };
    texts
}

/// For each word, the answers that contain it and how often.
fn term_frequencies(texts: &Texts) -> Vec<Vec<(DocId, f32)>> {
    let mut postings: Vec<Vec<(DocId, f32)>> = vec![Vec::new(); texts.vocabulary.len()];
    for (text, answer) in texts.answers.rows().zip((0..).map(DocId)) {
        for &word in text {
            match postings[word as usize].last_mut() {
                Some((last, count)) if *last == answer => *count += 1.0,
                _ => postings[word as usize].push((answer, 1.0)),
            }
        }
    }
    postings
}

impl Bm25 {
    pub(crate) fn new(collection: &Arc<Collection>) -> Self {
        Self::with(collection, None)
    }

    /// A run of format version 1 does not hold its answers. It takes the counts of the new ones.
    pub(super) fn for_collection(&self, collection: &Arc<Collection>) -> Self {
        Self::with(collection, Some(self.statistics.clone()).filter(|fitted| fitted.mean_length > 0.0))
    }

    fn with(collection: &Arc<Collection>, fitted: Option<Arc<Statistics>>) -> Self {
        let texts = texts_of(collection);
        let mut postings = term_frequencies(texts);
        let statistics = fitted.unwrap_or_else(|| {
            let answers = texts.answers.len() as f32;
            let counts = texts.vocabulary.iter().zip(&postings).map(|(word, list)| (word.to_owned(), list.len()));
            let mean_length = texts.answers.values().len() as f32 / answers;
            Arc::new(Statistics { answers, mean_length, document_frequencies: counts.collect() })
        });
        for (word, list) in texts.vocabulary.iter().zip(&mut postings) {
            let idf = statistics.idf(word);
            for (answer, weight) in list {
                let length = texts.answers.row(answer.index()).len() as f32 / statistics.mean_length;
                *weight = idf * *weight * (K1 + 1.0) / (*weight + K1 * (1.0 - B + B * length));
            }
        }
        Self { collection: collection.clone(), statistics, postings }
    }

    fn weight(&self, word: u32, answer: DocId) -> f32 {
        let list = &self.postings[word as usize];
        list.binary_search_by_key(&answer, |entry| entry.0).map_or(0.0, |at| list[at].1)
    }
}

impl Ranker for Bm25 {
    fn score(&mut self, query: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>) {
        let texts = texts_of(&self.collection);
        let words = match query {
            Query::Known(question) => texts.questions.row(question.index()).to_vec(),
            Query::Text(text) => tokenise(text, &texts.vocabulary),
            Query::NewUser { .. } => Vec::new(),
        };
        scores.clear();
        scores.extend(candidates.iter().map(|answer| words.iter().map(|&word| self.weight(word, answer)).sum::<f32>()));
    }

    fn vocabulary(&self) -> Option<&Names> {
        Some(&texts_of(&self.collection).vocabulary)
    }
}
