//! The rows that a model of features is trained on: BM25's candidates for each training question.

use std::sync::Arc;

use advir_data::{Collection, DocId, Labels, QueryId};
use advir_formats::{LIMITS, make_room};

use super::rows::rows;
use super::{Index, WIDTH};
use crate::order::top;
use crate::random::{Random, Stream};
use crate::{Error, Result};

/// A stuffed copy is of a candidate at one of these places by BM25, and adds up to so many words.
const STUFFED_PLACES: std::ops::Range<usize> = 5..60;
pub(crate) const MOST_STUFFED_WORDS: usize = 6;

/// All that decides a table. The labels do not.
#[derive(PartialEq)]
pub(crate) struct Recipe {
    /// Ascending.
    pub queries: Vec<QueryId>,
    /// The candidates of a query.
    pub depth: usize,
    /// How many keyword-stuffed copies of its candidates each query gets besides.
    pub stuffed: usize,
}

pub(crate) struct Table {
    pub recipe: Recipe,
    /// Its queries are those of the texts, and its documents are the rows.
    pub rows: Arc<Collection>,
    /// The answer that each row describes.
    answers: Vec<DocId>,
    /// How many of a query's rows are real candidates. The stuffed copies follow them.
    depth: usize,
}

impl Table {
    pub(super) fn new(index: &Index, recipe: Recipe) -> Result<Self> {
        let (texts, mut values, mut answers, mut starts) = (index.texts(), Vec::new(), Vec::new(), vec![0]);
        let depth = recipe.depth.min(texts.answers.len());
        let size = recipe.queries.len() as u64 * ((depth + recipe.stuffed) * WIDTH) as u64;
        if size > LIMITS.feature_values || make_room(&mut values, size as usize).is_err() {
            return Err(Error::Data(format!(
                "the features of {} questions with {depth} candidates each do not fit in memory: lower depth, or use a \
                 subset of the data",
                recipe.queries.len()
            )));
        }
        for query in (0..texts.questions.len() as u32).map(QueryId) {
            if depth > 0 && recipe.queries.binary_search(&query).is_ok() {
                let mut matcher = index.matcher_of(query);
                let best: Vec<DocId> = top(&matcher.bm25(), depth).into_iter().map(|at| DocId(at as u32)).collect();
                best.iter().for_each(|&answer| values.extend(matcher.describe_document(answer)));
                answers.extend(&best);
                for (answer, text) in stuffed_copies(index, query, &best, recipe.stuffed) {
                    values.extend(matcher.describe(&text));
                    answers.push(answer);
                }
            }
            starts.push(answers.len() as u32);
        }
        Ok(Self { recipe, rows: rows(values, starts), answers, depth })
    }

    pub(crate) fn answer(&self, row: DocId) -> DocId {
        self.answers[row.index()]
    }

    pub(crate) fn is_stuffed(&self, row: DocId) -> bool {
        row.index() % (self.depth + self.recipe.stuffed) >= self.depth
    }

    /// The labels of answers as labels of rows. A positive that is no candidate is lost.
    pub(crate) fn labels(&self, of_answers: &Labels) -> Labels {
        let positive_rows = |&query: &QueryId| {
            let rows = self.rows.candidates(query).take(self.depth).map(DocId);
            rows.filter(move |&row| of_answers.contains(query, self.answer(row))).map(move |row| (query, row))
        };
        let (queries, pairs) = (&self.recipe.queries, self.recipe.queries.iter().flat_map(positive_rows).collect());
        Labels::from_pairs(of_answers.positives.len(), queries.iter().copied(), pairs)
    }
}

/// Copies of losing candidates, each with a few of the question's rarest words before or after its own.
fn stuffed_copies(index: &Index, query: QueryId, candidates: &[DocId], count: usize) -> Vec<(DocId, Vec<u32>)> {
    let (texts, mut random) = (index.texts(), Random::new(query.0.into(), Stream::Stuffing));
    let find = |word: &String| {
        texts.questions.row(query.index()).iter().copied().find(|&own| texts.vocabulary.at(own as usize) == word)
    };
    let rarest: Vec<u32> = index.rarest_words(&index.question(query)).iter().filter_map(find).collect();
    let places = STUFFED_PLACES.start.min(candidates.len() / 2)..STUFFED_PLACES.end.min(candidates.len());
    let copy = |number: usize| {
        let answer = candidates[places.start + random.below(places.len())];
        let added: Vec<u32> = rarest.iter().copied().cycle().take(1 + random.below(MOST_STUFFED_WORDS)).collect();
        let own = texts.answers.row(answer.index());
        (answer, if number.is_multiple_of(2) { [&added, own].concat() } else { [own, &added].concat() })
    };
    (0..count).map(copy).collect()
}
