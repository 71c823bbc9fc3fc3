//! The distribution that a query's negatives come from.

use advir_data::{DocId, QueryId, Task};
use serde::Serialize;

use super::{Role, Titled};
use crate::loss::sigmoid;
use crate::model::{Candidates, Query};
use crate::order::top;
use crate::random::{Random, Stream};
use crate::sampling::{Negatives, Sampler, probabilities};
use crate::{Error, Result, Session};

const SHOWN: usize = 10;
/// The chances over all shortlists are estimated with each document on about so many.
const SHORTLISTS: usize = 8;

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Chance {
    pub document: Titled,
    pub probability: f32,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Sampling {
    pub query: String,
    /// The documents that a draw chooses from: all that are `available`, or one shortlist of C candidates.
    pub unlabelled: usize,
    pub available: usize,
    /// The best-scored first.
    pub likeliest: Vec<Chance>,
    pub draws: Vec<Titled>,
    /// The chance that a draw is a held-out positive.
    pub held_out_chance: f32,
}

/// The chance that a negative is in truth a positive, averaged over training queries that have held-out positives.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Mistakes {
    pub queries: usize,
    /// For the softmax over all unlabelled documents, at each τ that was asked for.
    pub sampled: Vec<f32>,
    pub uniform: f32,
}

/// One query's unlabelled documents, the best-scored first.
pub(super) struct Distribution {
    pub documents: Vec<DocId>,
    pub scores: Vec<f32>,
    pub chances: Vec<f32>,
}

impl Distribution {
    /// The place of one draw. This is the Gumbel-max trick, with noise that depends only on the document and on `seed`:
    /// the draw follows the distribution exactly, yet seldom changes while the model learns and the page looks on.
    pub(super) fn draw(&self, seed: u64) -> usize {
        let key = |(document, chance): (&DocId, &f32)| {
            let uniform = Random::new(seed << 32 | u64::from(document.0), Stream::Inspection).unit();
            chance / (f32::MIN_POSITIVE - (1.0 - uniform).ln())
        };
        let keys: Vec<f32> = self.documents.iter().zip(&self.chances).map(key).collect();
        top(&keys, 1).first().copied().unwrap_or(0)
    }
}

/// Each score's chance in a softmax draw from a random shortlist of `limit` of them. A limit of 0 means all.
pub(super) fn overall_chances(scores: &[f32], limit: usize, tau: f32) -> Vec<f32> {
    if !(1..scores.len()).contains(&limit) {
        return probabilities(scores, tau);
    }
    let (mut places, mut chances): (Vec<_>, _) = ((0..scores.len()).collect(), vec![0.0; scores.len()]);
    let (mut random, lists) = (Random::new(0, Stream::Inspection), SHORTLISTS * (scores.len() / limit));
    for _ in 0..SHORTLISTS {
        random.shuffle(&mut places);
        for list in places.chunks_exact(limit) {
            let on_list = probabilities(&list.iter().map(|&place| scores[place]).collect::<Vec<_>>(), tau);
            list.iter().zip(on_list).for_each(|(&place, chance)| chances[place] += chance / lists as f32);
        }
    }
    chances
}

/// The sum of [`overall_chances`] at a few places, at less cost: each of them meets every document once as a rival.
/// A score of minus infinity cannot be drawn.
fn chance_of(places: &[usize], scores: &[f32], limit: usize, tau: f32) -> f32 {
    let drawable: Vec<f32> = scores.iter().copied().filter(|score| score.is_finite()).collect();
    if !(2..drawable.len()).contains(&limit) {
        let chances = probabilities(scores, tau);
        return places.iter().map(|&at| chances[at]).sum();
    }
    let wins_against = |first: usize| {
        // Evenly spread, so that the order of the documents does not matter.
        let rivals =
            (0..limit - 1).map(|rival| drawable[(first + rival * drawable.len() / (limit - 1)) % drawable.len()]);
        let best = rivals.clone().fold(f32::MIN, f32::max);
        let strength = best + tau * rivals.map(|score| ((score - best) / tau).exp()).sum::<f32>().ln();
        places.iter().map(|&at| sigmoid((scores[at] - strength) / tau)).sum::<f32>()
    };
    let lists = drawable.len().div_ceil(limit - 1);
    (0..lists).map(wins_against).sum::<f32>() / lists as f32 * limit as f32 / drawable.len() as f32
}

impl Session {
    /// Whether a document of the training set is a positive that the run does not see.
    fn is_hidden_positive(&self, query: QueryId, document: DocId) -> bool {
        self.is_held_out(query, self.training_set.source(document)) && !self.training_set.is_stuffed(document)
    }

    pub(super) fn hidden_positives(&self, query: QueryId) -> Vec<DocId> {
        let parts = [self.data.train(), self.data.valid(), self.data.test()].map(|labels| labels.of(query));
        let rows = || self.training_set.pool(query).documents.map(DocId).collect();
        let documents = if self.settings.reads_text_features() { rows() } else { parts.concat() };
        documents.into_iter().filter(|&document| self.is_hidden_positive(query, document)).collect()
    }

    /// The chances of all unlabelled documents, where [`Self::distribution`] gives those on one shortlist.
    pub(super) fn overall_distribution(&mut self, query: QueryId, negatives: Negatives) -> Distribution {
        let (limit, tau) = (self.settings.hyper.candidates as usize, self.settings.hyper.tau as f32);
        if negatives != Negatives::Softmax || !(1..self.training_set.pool(query).unlabelled()).contains(&limit) {
            return self.distribution(query, negatives, 0);
        }
        let Distribution { documents, scores, .. } = self.distribution(query, Negatives::Uniform, 0);
        let chances = overall_chances(&scores, limit, tau);
        Distribution { documents, scores, chances }
    }

    /// Where the sampler scores only a shortlist, each `round` has another.
    pub(super) fn distribution(&mut self, query: QueryId, negatives: Negatives, round: u32) -> Distribution {
        let (pool, mut all) = (self.training_set.pool(query), Vec::new());
        let limit = if negatives == Negatives::Softmax { self.settings.hyper.candidates as usize } else { 0 };
        let random = &mut Random::new(u64::from(round) << 32 | u64::from(query.0), Stream::Inspection);
        let candidates = Sampler::default().shortlist(&pool, limit, random);
        self.model.ranker.scorer.score(Query::Known(query), &candidates, &mut all);
        pool.mask(&candidates, &mut all);
        let (documents, scores): (_, Vec<_>) =
            top(&all, all.len()).into_iter().map(|at| (candidates.get(at), all[at])).unzip();
        // The best of n uniform draws is at this place or below if all n are.
        let all_from = |place: usize| (1.0 - place as f64 / scores.len() as f64).powi(self.settings.hyper.draws as i32);
        let chances = match negatives {
            Negatives::Uniform => vec![1.0 / scores.len() as f32; scores.len()],
            Negatives::BestOf => {
                (0..scores.len()).map(|place| (all_from(place) - all_from(place + 1)) as f32).collect()
            }
            Negatives::Softmax => probabilities(&scores, self.settings.hyper.tau as f32),
        };
        Distribution { documents, scores, chances }
    }

    pub(super) fn sampling(&mut self, id: Option<&str>, round: u32, softmax: bool) -> Result<Sampling> {
        let negatives = if softmax { Some(Negatives::Softmax) } else { self.settings.method.negatives() };
        let negatives = negatives.ok_or_else(|| Error::Usage("this method draws no negatives".into()))?;
        let query = self.choose_query(id, Role::Training)?;
        let Distribution { documents, chances, .. } = self.distribution(query, negatives, round);
        // Training takes a new shortlist for each draw.
        let overall = self.overall_distribution(query, negatives);
        let titled = |document: DocId| self.titled_in_training(query, document);
        let held_out = overall.documents.iter().zip(&overall.chances);
        let held_out = held_out.filter(|(document, _)| self.is_hidden_positive(query, **document));
        Ok(Sampling {
            query: self.query_id(query),
            unlabelled: documents.len(),
            available: self.training_set.pool(query).unlabelled(),
            likeliest: (0..SHOWN.min(documents.len()))
                .map(|at| Chance { document: titled(documents[at]), probability: chances[at] })
                .collect(),
            draws: (0..SHOWN)
                .map(|draw| titled(overall.documents[overall.draw(u64::from(round) * SHOWN as u64 + draw as u64)]))
                .collect(),
            held_out_chance: held_out.fold(0.0, |sum, (_, chance)| sum + chance),
        })
    }

    /// Looks at an even spread of as many queries as a short slice allows.
    pub(super) fn mistakes(&mut self, taus: &[f32]) -> Mistakes {
        let all = self.training_set.queries.iter().map(|&query| (query, self.hidden_positives(query)));
        let all: Vec<_> = all.filter(|(_, hidden)| !hidden.is_empty()).collect();
        let cost: usize = all.iter().map(|&(query, _)| self.training_set.collection.candidates(query).len()).sum();
        let budget = if self.data.collection().task() == Task::Recommendation { 400_000 } else { 100_000 };
        let (mut sums, mut scores) =
            (Mistakes { queries: 0, sampled: vec![0.0; taus.len()], uniform: 0.0 }, Vec::new());
        for (query, hidden) in all.iter().step_by(cost / budget + 1) {
            let pool = self.training_set.pool(*query);
            let candidates = Candidates::Span(pool.documents.clone());
            self.model.ranker.scorer.score(Query::Known(*query), &candidates, &mut scores);
            pool.mask(&candidates, &mut scores);
            let places: Vec<usize> = hidden.iter().filter_map(|&document| candidates.position(document)).collect();
            for (sum, &tau) in sums.sampled.iter_mut().zip(taus) {
                *sum += chance_of(&places, &scores, self.settings.hyper.candidates as usize, tau.max(0.001));
            }
            sums.uniform += hidden.len() as f32 / pool.unlabelled() as f32;
            sums.queries += 1;
        }
        sums.sampled.iter_mut().chain([&mut sums.uniform]).for_each(|sum| *sum /= sums.queries.max(1) as f32);
        sums
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::everywhere;

    #[everywhere]
    fn a_shortlist_caps_the_chance_of_the_best_documents() {
        let mut scores: Vec<f32> = (0..2000).map(|at| at as f32 / 1000.0).collect();
        Random::new(1, Stream::Inspection).shuffle(&mut scores);
        let best = top(&scores, 20);
        let overall = overall_chances(&scores, 10, 0.1);
        let (slow, quick) = (best.iter().map(|&at| overall[at]).sum::<f32>(), chance_of(&best, &scores, 10, 0.1));
        assert!((slow - quick).abs() < 0.01 && quick < 20.0 * 10.0 / 2000.0, "{slow} and {quick}");
        assert!(chance_of(&best, &scores, 0, 0.1) > 2.0 * quick);
    }
}
