//! One ranker for each task that needs no training. A method that does not beat it has learned nothing.

use std::sync::Arc;

use crate::data::{Collection, DocId, Inputs, Texts};
use crate::evaluation::{self, Metrics};
use crate::ranker::{Candidates, Query, Ranker};
use crate::training::Clicks;

pub(crate) enum Floor {
    /// Each item's number of training labels.
    Popularity(Vec<f32>),
    /// The one feature that ranks the training queries best, by NDCG@5.
    BestFeature(Arc<Collection>, usize),
    Bm25(Arc<Collection>, Postings),
}

impl Floor {
    pub(crate) fn new(clicks: &Clicks) -> Self {
        let collection = clicks.collection.clone();
        match &clicks.collection.inputs {
            Inputs::Ids => {
                let mut counts = vec![0.0; collection.documents()];
                clicks.labels.positives.values().iter().for_each(|item| counts[item.index()] += 1.0);
                Self::Popularity(counts)
            }
            Inputs::Features(features) => {
                let qualities = (0..features.values.ncols()).map(|feature| (feature, quality(clicks, feature)));
                Self::BestFeature(collection, qualities.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |best| best.0))
            }
            Inputs::Texts(texts) => Self::Bm25(collection, Postings::new(texts)),
        }
    }
}

fn quality(clicks: &Clicks, feature: usize) -> f64 {
    let (mut floor, mut scores) = (Floor::BestFeature(clicks.collection.clone(), feature), Vec::new());
    let of_query = |&query| {
        let candidates = Candidates::Span(clicks.collection.candidates(query));
        floor.score(Query::Known(query), &candidates, &mut scores);
        Metrics::from_ranks(&evaluation::ranks(&mut scores, &candidates, clicks.labels.of(query))).ndcg5
    };
    clicks.queries.iter().map(of_query).sum()
}

/// For each word, the answers that contain it, ascending, with the word's BM25 weight in each.
pub(crate) struct Postings(Vec<Vec<(DocId, f32)>>);

impl Postings {
    const SATURATION: f32 = 1.2;
    const LENGTH_SHARE: f32 = 0.75;

    fn new(texts: &Texts) -> Self {
        let mut postings: Vec<Vec<(DocId, f32)>> = vec![Vec::new(); texts.vocabulary.len()];
        for (text, answer) in texts.answers.rows().zip((0..).map(DocId)) {
            for &word in text {
                match postings[word as usize].last_mut() {
                    Some((last, count)) if *last == answer => *count += 1.0,
                    _ => postings[word as usize].push((answer, 1.0)),
                }
            }
        }
        let answers = texts.answers.len() as f32;
        let mean_length = texts.answers.values().len() as f32 / answers;
        for list in &mut postings {
            let rarity = ((answers - list.len() as f32 + 0.5) / (list.len() as f32 + 0.5)).ln_1p();
            for (answer, weight) in list {
                let length = texts.answers.row(answer.index()).len() as f32 / mean_length;
                let half_full = Self::SATURATION * (1.0 - Self::LENGTH_SHARE + Self::LENGTH_SHARE * length);
                *weight = rarity * *weight * (Self::SATURATION + 1.0) / (*weight + half_full);
            }
        }
        Self(postings)
    }

    fn weight(&self, word: u32, answer: DocId) -> f32 {
        let list = &self.0[word as usize];
        list.binary_search_by_key(&answer, |entry| entry.0).map_or(0.0, |at| list[at].1)
    }
}

impl Ranker for Floor {
    fn score(&mut self, query: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>) {
        scores.clear();
        match self {
            Self::Popularity(counts) => scores.extend(candidates.iter().map(|item| counts[item.index()])),
            Self::BestFeature(collection, feature) => {
                scores.extend(candidates.iter().map(|row| collection.feature_rows(row.0..row.0 + 1)[*feature]));
            }
            Self::Bm25(collection, postings) => {
                let words = match (query, &collection.inputs) {
                    (Query::Known(question), Inputs::Texts(texts)) => texts.questions.row(question.index()),
                    (Query::Words(words), _) => words,
                    _ => &[],
                };
                let sum = |answer| words.iter().map(|&word| postings.weight(word, answer)).sum::<f32>();
                scores.extend(candidates.iter().map(sum));
            }
        }
    }
}
