//! The distribution that a query's negatives come from.

use serde::Serialize;

use super::{Example, Mark};
use crate::data::{DocId, QueryId};
use crate::random::{Random, Stream};
use crate::ranker::{Candidates, Query, top};
use crate::sampling::{Sampler, probabilities};
use crate::settings::{Negatives, Settings};
use crate::{Error, Result, Session};

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Chance {
    pub document: DocId,
    pub score: f32,
    pub probability: f32,
    pub mark: Mark,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct SamplerView {
    pub negatives: Negatives,
    /// Every unlabelled document, best-scored first. A limit on `candidates` is not reflected here.
    pub chances: Vec<Chance>,
    /// Fresh draws by the training sampler, that limit included.
    pub draws: Vec<DocId>,
}

impl Session {
    /// The run's sampler for one query, at another τ if given.
    pub fn sampler(&mut self, query: QueryId, tau: Option<f32>, draws: usize, seed: u32) -> Result<SamplerView> {
        let tau = tau.map_or(self.settings.tau, f64::from).max(0.001);
        let settings = Settings { tau, ..self.settings.clone() };
        let (negatives, draws) =
            self.draw(query, &settings, draws, &mut Random::new(seed.into(), Stream::Inspection))?;
        let (pool, mut scores) = (self.clicks.pool(query), Vec::new());
        let candidates = Candidates::Span(pool.documents.clone());
        self.learner.ranker().score(Query::Known(query), &candidates, &mut scores);
        candidates.mask(pool.labelled, &mut scores);
        let (softmax, count) = (probabilities(&scores, tau as f32), pool.unlabelled() as f32);
        // The best of n draws is at this place or below if all n are.
        let all_from = |place: usize| (1.0 - place as f32 / count).powi(settings.draws as i32);
        let chance = |(place, at): (usize, usize)| Chance {
            document: candidates.get(at),
            score: scores[at],
            probability: match negatives {
                Negatives::Uniform => 1.0 / count,
                Negatives::BestOf => all_from(place) - all_from(place + 1),
                Negatives::Softmax => softmax[at],
            },
            mark: self.mark(query, candidates.get(at)),
        };
        Ok(SamplerView {
            negatives,
            chances: top(&scores, scores.len()).into_iter().enumerate().map(chance).collect(),
            draws,
        })
    }

    /// The examples that training itself drew last for a query. Empty before the first epoch's draws.
    pub fn drawn(&mut self, query: QueryId) -> Vec<Example> {
        let Ok(trainer) = self.learner.trainer() else { return Vec::new() };
        trainer.drawn().filter(|example| example.query == query).copied().collect()
    }

    /// A labelled document and a freshly drawn negative: of this query if it has a label, or else of a random one.
    pub fn pick_example(&mut self, query: Option<QueryId>, seed: u32) -> Result<Example> {
        let (random, queries) = (&mut Random::new(seed.into(), Stream::Inspection), &self.clicks.queries);
        let any = queries.get(random.below(queries.len())).copied();
        let query = query.filter(|query| queries.contains(query)).or(any);
        let query = query.ok_or_else(|| Error::Data("there is no labelled example".into()))?;
        let labelled = self.clicks.labels.of(query);
        let positive = labelled[random.below(labelled.len())];
        let (_, draws) = self.draw(query, &self.settings.clone(), 1, random)?;
        Ok(Example { query, positive, negative: draws[0] })
    }

    /// A method that draws no negatives is shown with uniform ones.
    fn draw(
        &mut self,
        query: QueryId,
        settings: &Settings,
        count: usize,
        random: &mut Random,
    ) -> Result<(Negatives, Vec<DocId>)> {
        self.check_query(query)?;
        let (pool, negatives) = (self.clicks.pool(query), settings.method.negatives().unwrap_or(Negatives::Uniform));
        if pool.unlabelled() == 0 {
            return Err(Error::Data("this query has no unlabelled document to draw".into()));
        }
        let mut draws = vec![DocId::default(); count];
        Sampler::default().draw((negatives, settings), self.learner.ranker(), &pool, random, &mut draws);
        Ok((negatives, draws))
    }
}
