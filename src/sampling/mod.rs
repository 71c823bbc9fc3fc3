//! Drawing negatives from a query's unlabelled documents. A labelled document is never drawn.

mod deck;

use std::ops::Range;

use advir_data::{DocId, QueryId};
use deck::Deck;
use serde::Serialize;

use crate::hyperparameters::{CandidatesFor, Hyperparameters};
use crate::model::{Candidates, Query, Ranker};
use crate::random::{Random, unit_from};
use crate::simd::{self, STRIPES};

/// How a method draws its negatives.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Negatives {
    /// By `Sampler::uniform`.
    Uniform,
    /// By `Sampler::dynamic`.
    BestOf,
    /// By `Sampler::adversarial`.
    Softmax,
}

/// Softmax draws are made this many at a time, so that the processor can overlap their searches.
const TOGETHER: usize = 4;

/// A query's documents. At least one must be unlabelled.
#[derive(Clone)]
pub(crate) struct Pool<'a> {
    pub query: QueryId,
    pub documents: Range<u32>,
    /// Ascending.
    pub labelled: &'a [DocId],
    /// Unlabelled documents that are not to be drawn either.
    pub barred: &'a [DocId],
}

impl Pool<'_> {
    pub(crate) fn unlabelled(&self) -> usize {
        self.documents.len() - self.labelled.len() - self.barred.len()
    }

    /// Masks the documents that cannot be drawn.
    pub(crate) fn mask(&self, candidates: &Candidates, scores: &mut [f32]) {
        candidates.mask(self.labelled, scores);
        candidates.mask(self.barred, scores);
    }
}

/// Holds the buffers that the draws reuse.
#[derive(Default, Clone)]
pub(crate) struct Sampler {
    scores: Vec<f32>,
    /// All false between calls.
    taken: Vec<bool>,
    deck: Deck,
}

impl Sampler {
    /// Makes the next draws depend on their random bits alone, and on no earlier draw.
    pub(crate) fn restart(&mut self) {
        self.deck.clear();
    }

    /// Fills `out` with negatives for one query, all from the model as it is now.
    /// Returns how many documents were scored.
    pub(crate) fn draw(
        &mut self,
        (negatives, settings): (Negatives, &Hyperparameters),
        ranker: &mut dyn Ranker,
        pool: &Pool<'_>,
        random: &mut Random,
        out: &mut [DocId],
    ) -> usize {
        match negatives {
            Negatives::Uniform => {
                self.uniform(pool, random, out);
                0
            }
            Negatives::BestOf => self.dynamic(ranker, pool, settings.draws as usize, random, out),
            Negatives::Softmax => self.adversarial(ranker, pool, settings, random, out),
        }
    }

    /// Equation 10, adversarial sampling: `p(d | q) = exp(f(q, d)/τ) / Σ exp(f(q, d′)/τ)`, over all of the query's
    /// unlabelled documents or over C random ones. Those are drawn for the query, or anew for each example.
    fn adversarial(
        &mut self,
        ranker: &mut dyn Ranker,
        pool: &Pool<'_>,
        settings: &Hyperparameters,
        random: &mut Random,
        out: &mut [DocId],
    ) -> usize {
        let limit = settings.candidates as usize;
        if settings.candidates_for == CandidatesFor::Example && (1..pool.unlabelled()).contains(&limit) {
            let (draws, mut one_group) = (self.nearby_uniform(ranker, pool, out.len() * limit, random), Vec::new());
            return self.among_own_candidates(ranker, pool, draws, out, |scores| {
                scores.clone_into(&mut one_group);
                Softmax::new(&mut one_group, settings.tau as f32).map_or(0, |softmax| softmax.draw([random.bits()])[0])
            });
        }
        let candidates = self.candidates(pool, limit, random);
        ranker.score(Query::Known(pool.query), &candidates, &mut self.scores);
        if let Candidates::Span(_) = candidates {
            pool.mask(&candidates, &mut self.scores);
        }
        match Softmax::new(&mut self.scores, settings.tau as f32) {
            Some(softmax) => out.chunks_mut(TOGETHER).for_each(|out| {
                let places = softmax.draw::<TOGETHER>(std::array::from_fn(|_| random.bits()));
                out.iter_mut().zip(places).for_each(|(out, at)| *out = candidates.get(at));
            }),
            None => self.uniform(pool, random, out),
        }
        candidates.len()
    }

    /// Dynamic negative sampling (Zhang et al., SIGIR 2013): each negative is the best-scored of `each` uniform draws.
    fn dynamic(
        &mut self,
        ranker: &mut dyn Ranker,
        pool: &Pool<'_>,
        each: usize,
        random: &mut Random,
        out: &mut [DocId],
    ) -> usize {
        let draws = self.uniform_list(pool, out.len() * each, random);
        self.among_own_candidates(ranker, pool, draws, out, |scores| {
            (1..each).fold(0, |best, at| if scores[at] > scores[best] { at } else { best })
        })
    }

    /// Shares the `draws` out among the negatives, and lets `choose` pick one of each share by their scores.
    fn among_own_candidates(
        &mut self,
        ranker: &mut dyn Ranker,
        pool: &Pool<'_>,
        draws: Vec<DocId>,
        out: &mut [DocId],
        mut choose: impl FnMut(&[f32]) -> usize,
    ) -> usize {
        let (each, draws) = ((draws.len() / out.len().max(1)).max(1), Candidates::List(draws));
        ranker.score(Query::Known(pool.query), &draws, &mut self.scores);
        for (group, (scores, out)) in self.scores.chunks(each).zip(out).enumerate() {
            *out = draws.get(group * each + choose(scores));
        }
        draws.len()
    }

    /// Uniform draws that are quick to score: in a large catalogue they come from the [`Deck`].
    fn nearby_uniform(
        &mut self,
        ranker: &dyn Ranker,
        pool: &Pool<'_>,
        count: usize,
        random: &mut Random,
    ) -> Vec<DocId> {
        let (start, size) = (pool.documents.start, pool.documents.len());
        if !Deck::suits(size, pool.unlabelled()) {
            return self.uniform_list(pool, count, random);
        }
        self.mark_undrawable(pool, true);
        let draws = self.deck.draw(&self.taken[..size], count, random, |at| {
            if simd::CAN_PREFETCH {
                ranker.prefetch(DocId(start + at));
            }
        });
        self.mark_undrawable(pool, false);
        draws.into_iter().map(|at| DocId(start + at)).collect()
    }

    fn uniform_list(&mut self, pool: &Pool<'_>, count: usize, random: &mut Random) -> Vec<DocId> {
        let mut draws = vec![DocId::default(); count];
        self.uniform(pool, random, &mut draws);
        draws
    }

    /// Independent uniform draws.
    pub(crate) fn uniform(&mut self, pool: &Pool<'_>, random: &mut Random, out: &mut [DocId]) {
        let (start, size) = (pool.documents.start, pool.documents.len());
        self.mark_undrawable(pool, true);
        if pool.unlabelled() < size / 2 {
            // Most draws would be rejected.
            let free: Vec<_> = (0..size).filter(|&at| !self.taken[at]).collect();
            out.fill_with(|| DocId(start + free[random.below(free.len())] as u32));
        } else {
            let mut filled = 0;
            while filled < out.len() {
                let at = random.below(size);
                out[filled] = DocId(start + at as u32);
                filled += usize::from(!self.taken[at]);
            }
        }
        self.mark_undrawable(pool, false);
    }

    /// All of the pool's documents where `limit` is 0 or enough; otherwise `limit` distinct unlabelled ones, in the
    /// order drawn.
    pub(crate) fn candidates(&mut self, pool: &Pool<'_>, limit: usize, random: &mut Random) -> Candidates {
        if limit == 0 || limit >= pool.unlabelled() {
            return Candidates::Span(pool.documents.clone());
        }
        let mut chosen = Vec::with_capacity(limit);
        self.mark_undrawable(pool, true);
        while chosen.len() < limit {
            let at = random.below(pool.documents.len());
            if !std::mem::replace(&mut self.taken[at], true) {
                chosen.push(DocId(pool.documents.start + at as u32));
            }
        }
        self.mark_undrawable(pool, false);
        self.mark(pool, &chosen, false);
        Candidates::List(chosen)
    }

    /// The pool's labelled documents among `limit` unlabelled ones, ascending.
    pub(crate) fn shortlist(&mut self, pool: &Pool<'_>, limit: usize, random: &mut Random) -> Candidates {
        let mut candidates = self.candidates(pool, limit, random);
        if let Candidates::List(list) = &mut candidates {
            list.extend(pool.labelled);
            list.sort_unstable();
        }
        candidates
    }

    fn mark_undrawable(&mut self, pool: &Pool<'_>, taken: bool) {
        self.mark(pool, pool.labelled, taken);
        self.mark(pool, pool.barred, taken);
    }

    fn mark(&mut self, pool: &Pool<'_>, documents: &[DocId], taken: bool) {
        self.taken.resize(self.taken.len().max(pool.documents.len()), false);
        documents.iter().for_each(|document| self.taken[(document.0 - pool.documents.start) as usize] = taken);
    }
}

/// The distribution `exp(f/τ) / Σ exp(f/τ)`, as running sums down [`STRIPES`] columns.
pub(crate) struct Softmax<'a> {
    rows: &'a [[f32; STRIPES]],
    /// The running sum of the columns' totals.
    columns: [f32; STRIPES],
}

impl<'a> Softmax<'a> {
    /// Overwrites the scores. A score of minus infinity is never drawn. `None` if the scores give no distribution.
    pub(crate) fn new(scores: &'a mut Vec<f32>, tau: f32) -> Option<Self> {
        scores.resize(scores.len().next_multiple_of(STRIPES), f32::NEG_INFINITY);
        let highest = simd::maximum(scores);
        simd::striped_exp_sums(scores, highest, 1.0 / tau);
        let rows = scores.as_chunks::<STRIPES>().0;
        let mut total = 0.0;
        let columns = rows.last()?.map(|sum| {
            total += sum;
            total
        });
        (highest.is_finite() && total.is_finite() && total > 0.0).then_some(Self { rows, columns })
    }

    /// Turns each 64 random bits into a position: one half picks the column, the other the row.
    #[inline(always)]
    pub(crate) fn draw<const N: usize>(&self, bits: [u64; N]) -> [usize; N] {
        // A threshold in (0, total] is first reached at an entry that has weight.
        let threshold = |bits: u32, total: f32| {
            let value = total * (1.0 - unit_from(bits));
            if value > 0.0 { value } else { total }
        };
        let (sums, totals) = (self.rows.as_flattened(), &self.rows[self.rows.len() - 1]);
        let (mut places, mut wanted) = ([0; N], [0.0; N]);
        for at in 0..N {
            let column = simd::count_below(&self.columns, threshold(bits[at] as u32, self.columns[STRIPES - 1]));
            places[at] = column % STRIPES;
            wanted[at] = threshold((bits[at] >> 32) as u32, totals[places[at]]);
        }
        let mut size = self.rows.len();
        while size > 1 {
            let jump = size / 2 * STRIPES;
            for (place, &wanted) in places.iter_mut().zip(&wanted) {
                *place = std::hint::select_unpredictable(sums[*place + jump - STRIPES] < wanted, *place + jump, *place);
            }
            size -= size / 2;
        }
        places
    }
}

/// The softmax's probabilities, spelled out.
pub(crate) fn probabilities(scores: &[f32], tau: f32) -> Vec<f32> {
    let highest = scores.iter().fold(f32::MIN, |highest, &score| highest.max(score));
    let mut weights: Vec<f32> = scores.iter().map(|score| simd::exp((score - highest) / tau)).collect();
    let total = weights.iter().sum::<f32>().max(f32::MIN_POSITIVE);
    weights.iter_mut().for_each(|weight| *weight /= total);
    weights
}

#[cfg(test)]
mod tests;
