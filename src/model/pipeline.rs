//! A run's model as it ranks. Texts may be ranked in two stages, as search engines do: BM25 picks candidates, and a
//! search model ranks their features.

use std::sync::Arc;

use advir_data::{Collection, Names, QueryId};

use super::query::{Candidates, Embeddings, Query};
use super::ranker::Ranker;
use super::recommender::Recommender;
use super::scorer::Scorer;
use crate::Result;
use crate::checkpoint::Checkpoint;
use crate::text_features::{Index, Matcher, Shortlist, TextFeatures, VERSION, rows_of_one_query};

const VERSION_KEY: &str = "text_features";

pub(crate) struct Pipeline {
    /// The part that learns, and that scores the documents of the training set. After a retriever, those are rows of
    /// features.
    pub scorer: Scorer,
    pub retriever: Option<Retriever>,
}

/// The first stage: it turns BM25's best answers into rows of features.
pub(crate) struct Retriever {
    pub features: Arc<TextFeatures>,
    /// How many of the documents that it is given reach the second stage. The others follow them, in BM25's order.
    pub depth: usize,
}

impl Retriever {
    /// Refuses weights that were trained on other features.
    pub(crate) fn check_saved(checkpoint: &Checkpoint) -> Result<()> {
        match checkpoint.json(VERSION_KEY)? {
            VERSION => Ok(()),
            other => Err(crate::Error::Saved(format!(
                "the run was saved by another AdvIR Lab, with text features of version {other}; this one has {VERSION}"
            ))),
        }
    }

    pub(crate) fn shortlist(&self, query: Query<'_>, candidates: &Candidates) -> Arc<Shortlist> {
        let documents = candidates.iter().collect();
        let question = match query {
            Query::Known(query) => return self.features.shortlist(query, documents, self.depth),
            Query::Text(typed) => typed,
            _ => "",
        };
        Arc::new(Shortlist::new(&mut Matcher::new(&self.features.index, question), documents, self.depth))
    }
}

impl From<Scorer> for Pipeline {
    fn from(scorer: Scorer) -> Self {
        Self { scorer, retriever: None }
    }
}

impl Pipeline {
    /// The second stage's scores of the rows of a collection of one query.
    pub(crate) fn score_rows(&self, rows: &Arc<Collection>) -> Vec<f32> {
        let (query, mut scores) = (QueryId(0), Vec::new());
        let candidates = Candidates::Span(rows.candidates(query));
        self.scorer.for_collection(rows).score(Query::Known(query), &candidates, &mut scores);
        scores
    }

    /// See [`Scorer::for_collection`]. A retriever describes new answers with the statistics of those that the model
    /// was made for.
    pub(crate) fn for_collection(&self, collection: &Arc<Collection>) -> Self {
        let Some(Retriever { features, depth }) = &self.retriever else {
            return self.scorer.for_collection(collection).into();
        };
        let own = &features.index;
        let is_same = Arc::ptr_eq(&own.collection, collection);
        let index = if is_same { own.clone() } else { Arc::new(Index::new(collection, Some(own))) };
        let retriever = Some(Retriever { features: TextFeatures::new(index), depth: *depth });
        Self { scorer: self.scorer.for_collection(&rows_of_one_query(Vec::new())), retriever }
    }
}

impl Ranker for Pipeline {
    fn prepare(&mut self) -> bool {
        self.scorer.prepare()
    }

    fn score(&mut self, query: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>) {
        let Some(retriever) = &self.retriever else { return self.scorer.score(query, candidates, scores) };
        let shortlist = retriever.shortlist(query, candidates);
        let reranked = self.score_rows(&shortlist.rows);
        let below_all = reranked.iter().copied().fold(f32::MAX, f32::min) - 2.0;
        scores.clear();
        scores.extend(shortlist.bm25.iter().map(|bm25| below_all + bm25));
        shortlist.positions.iter().zip(reranked).for_each(|(&at, score)| scores[at] = score);
    }

    fn save(&self, checkpoint: &mut Checkpoint) {
        if self.retriever.is_some() {
            checkpoint.put_json(VERSION_KEY, &VERSION);
        }
        self.scorer.save(checkpoint);
    }

    fn embeddings(&mut self) -> Option<Embeddings<'_>> {
        self.scorer.embeddings()
    }

    fn recommender(&self) -> Option<&dyn Recommender> {
        self.scorer.recommender()
    }

    fn is_cold(&self, user: QueryId) -> bool {
        self.scorer.is_cold(user)
    }

    fn vocabulary(&self) -> Option<&Names> {
        match &self.retriever {
            Some(retriever) => Some(&retriever.features.index.texts().vocabulary),
            None => self.scorer.vocabulary(),
        }
    }

    fn knows(&self, word: &str) -> bool {
        match &self.retriever {
            Some(retriever) => retriever.features.index.contains(word),
            None => self.scorer.knows(word),
        }
    }

    fn note(&self) -> Option<String> {
        self.scorer.note()
    }
}
