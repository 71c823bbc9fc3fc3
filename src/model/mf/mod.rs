//! Matrix factorisation: `f(u, i) = vᵤ·vᵢ + bᵢ` (equation 17).
//!
//! The bias is one more column of the item table, so η moves it too. A user's vector has a constant 1 there, or 0
//! in a model without the bias.

mod catalogue;
mod encoder;
mod side;

use std::sync::{Arc, OnceLock};

use advir_data::{Collection, DocId, Labels, QueryId};
use catalogue::{Panels, ScoresAhead};
use encoder::{MfActivations, MfEncoder};
use ndarray::{ArrayView2, s};
use side::{ITEMS, Row, Side, USERS, is_wide};

use super::one_hot::Table;
use super::popularity::ColdStart;
use super::weights::{MOST_WEIGHTS, check_size};
use super::{Batch, Candidates, Embeddings, Encoder, LossSums, Model, Pass, Query, Recommender, Tensor, Weights};
use crate::Result;
use crate::hyperparameters::{Hyperparameters, Switch};
use crate::random::{Random, Stream};
use crate::simd::{self, Packed};

/// How many rows of a table take their part of the gradient through η at a time.
const DENSE_ROWS: usize = 240;

/// Rows are `N` vectors of four lanes, with room for `R - 1` factors and the bias.
#[derive(Clone)]
pub(crate) struct Mf<const N: usize, const R: usize> {
    weights: Weights,
    users: usize,
    items: usize,
    factors: usize,
    has_bias: bool,
    /// Made when all items are first scored, and dropped when the weights change.
    panels: OnceLock<Panels>,
    ahead: ScoresAhead,
    cold_start: ColdStart,
    sides: [Side<N>; 2],
    grams_are_current: bool,
    scratch: Vec<f32>,
}

impl<const N: usize, const R: usize> Mf<N, R> {
    const STRIDE: usize = 4 * N;

    pub(super) fn new(collection: &Collection, settings: &Hyperparameters) -> Result<Self> {
        let (users, items, factors) = (collection.queries(), collection.documents(), settings.factors as usize);
        check_size(users + items, settings.factors + 1, MOST_WEIGHTS, "factors")?;
        let (start, mut random) = (users * Self::STRIDE, Random::new(settings.seed.into(), Stream::Weights));
        let tensors = vec![
            Tensor::new("users", &[users, factors], 0, Self::STRIDE),
            Tensor::new("items", &[items, factors], start, Self::STRIDE),
            Tensor::new("item_bias", &[items, 1], start + factors, Self::STRIDE),
        ];
        let mut weights = Weights::without_gradient((users + items) * Self::STRIDE, tensors);
        for table in [USERS, ITEMS] {
            weights.fill(table, || random.within(settings.init as f32));
        }
        let (panels, ahead, cold_start, sides, grams_are_current, scratch) = Default::default();
        let has_bias = settings.item_bias == Switch::Yes;
        Ok(Self {
            weights,
            users,
            items,
            factors,
            has_bias,
            panels,
            ahead,
            cold_start,
            sides,
            grams_are_current,
            scratch,
        })
    }

    fn span(&self, side: usize) -> std::ops::Range<usize> {
        let start = self.users * Self::STRIDE;
        if side == USERS { 0..start } else { start..self.weights.values.len() }
    }

    /// How many columns hold weights.
    fn used(&self) -> usize {
        self.factors + usize::from(self.has_bias)
    }

    fn table(values: &[f32], used: usize) -> Table<'_> {
        Table { values, stride: Self::STRIDE, width: used }
    }

    /// Applies the part of the batch's gradient that reaches every row through η.
    fn apply_dense_part(&mut self, side: usize, pass: Pass) {
        let (span, used) = (self.span(side), self.used());
        let Some(sum) = self.sides[side].take_sum(used) else { return };
        self.scratch.resize(DENSE_ROWS * Self::STRIDE, 0.0);
        let dense = &mut self.scratch;
        let Weights { values, gradient, row_squares, .. } = &mut self.weights;
        for start in span.clone().step_by(dense.len()) {
            let rows = start..span.end.min(start + dense.len());
            Self::table(&values[rows.clone()], used).times(&sum, dense);
            match pass.direct {
                Some(rate) if pass.is_adagrad => {
                    let rows =
                        values[rows].chunks_exact_mut(Self::STRIDE).zip(&mut row_squares[start / Self::STRIDE..]);
                    for ((row, squares), gradient) in rows.zip(dense.chunks_exact(Self::STRIDE)) {
                        let share = simd::adagrad_share(squares, simd::dot(gradient, gradient), self.factors);
                        simd::add_scaled(row, -rate * share, gradient);
                    }
                }
                Some(rate) => simd::add_scaled(&mut values[rows], -rate, dense),
                None => simd::add_scaled(&mut gradient[rows], 1.0, dense),
            }
        }
    }
}

impl<const N: usize, const R: usize> Model for Mf<N, R> {
    type Encoder<'a> = MfEncoder<'a, N, R>;
    type Activations = MfActivations<N>;
    const IS_LINEAR: bool = true;

    fn weights(&self) -> &Weights {
        &self.weights
    }

    fn weights_mut(&mut self) -> &mut Weights {
        self.panels.take();
        self.ahead.clear();
        self.grams_are_current = false;
        &mut self.weights
    }

    #[inline(always)]
    fn encoder(&mut self, pass: Pass, perturbs: bool) -> Self::Encoder<'_> {
        if perturbs && !self.grams_are_current {
            for side in [USERS, ITEMS] {
                let table = Self::table(&self.weights.values[self.span(side)], self.used());
                let gram = &mut self.sides[side].gram;
                gram.resize(R * Self::STRIDE, 0.0);
                if is_wide(N) { table.gram_in_parts(gram) } else { table.gram(gram) }
            }
            self.grams_are_current = true;
        }
        let used = self.used();
        MfEncoder::new(&mut self.weights, &mut self.sides, self.users, [self.factors, used], pass)
    }

    #[inline(never)]
    fn accumulate(&mut self, batch: &impl Batch, pass: Pass) -> LossSums {
        if pass.direct.is_none() {
            self.weights.gradient.resize(self.weights.values.len(), 0.0);
        }
        let losses = self.encoder(pass, batch.perturbs()).run(batch);
        for side in [USERS, ITEMS] {
            self.apply_dense_part(side, pass);
        }
        self.weights_mut();
        losses
    }

    fn score(&mut self, query: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>) {
        if self.cold_start.serves(query, candidates, scores) {
            return;
        }
        let mut user = MfActivations::default();
        self.encoder(Pass::default(), false).query(query, &mut user);
        let (users, table) = self.weights.values.split_at(self.users * Self::STRIDE);
        let (factors, used) = (self.factors, self.used());
        if *candidates != Candidates::Span(0..self.items as u32) {
            scores.clear();
            if let (true, Candidates::List(items)) = (is_wide(N), candidates) {
                let vector = &user.vector.as_slice()[..simd::padded(used)];
                let rows: Vec<u32> = items.iter().map(|item| item.0).collect();
                scores.resize(items.len(), 0.0);
                return simd::dots_with_rows(vector, table, Self::STRIDE, &rows, scores);
            }
            let items: &[Row<N>] = bytemuck::cast_slice(table);
            return scores.extend(candidates.iter().map(|item| user.vector.dot(&Packed::load(&items[item.index()]))));
        }
        let panels = self.panels.get_or_init(|| Panels::new(table, Self::STRIDE, used));
        match query {
            Query::Known(known) if N > 2 && panels.is_large() => {
                let bias = &user.vector.as_slice()[factors..used];
                let vector_of = |at: usize| [&users[at * Self::STRIDE..][..factors], bias].concat();
                self.ahead.score_user(panels, known.index(), self.users, &vector_of, scores);
            }
            _ => panels.score(&user.vector.as_slice()[..used], scores),
        }
        scores.truncate(self.items);
    }

    fn prefetch(&self, item: DocId) {
        simd::prefetch(&self.weights.values[(self.users + item.index()) * Self::STRIDE..][..Self::STRIDE]);
    }

    fn score_cost(&self) -> usize {
        Self::STRIDE
    }

    fn attach(&mut self, _: &Arc<Collection>) {}

    fn note_labels(&mut self, collection: &Collection, labels: &Labels) {
        self.cold_start = ColdStart::new(collection, labels);
    }

    fn recommender(&self) -> Option<&dyn Recommender> {
        Some(self)
    }

    fn is_cold(&self, user: QueryId) -> bool {
        self.cold_start.is_cold(user)
    }

    fn has_sparse_updates(&self) -> bool {
        true
    }

    fn embeddings(&mut self) -> Option<Embeddings<'_>> {
        self.vectors()
    }
}

impl<const N: usize, const R: usize> Recommender for Mf<N, R> {
    fn like_counts(&self) -> &[f32] {
        self.cold_start.like_counts()
    }

    fn score_items(&self, user: Query<'_>) -> Vec<f32> {
        let (users, table) = self.weights.values.split_at(self.users * Self::STRIDE);
        let mut vector = match user {
            Query::Known(user) if self.cold_start.is_cold(user) => return self.like_counts().to_vec(),
            Query::Known(user) => users[user.index() * Self::STRIDE..][..self.factors].to_vec(),
            Query::NewUser { factors, .. } => factors.to_vec(),
            Query::Text(_) => vec![0.0; self.factors],
        };
        vector.resize(self.used(), 1.0);
        let mut scores = Vec::new();
        self.panels.get_or_init(|| Panels::new(table, Self::STRIDE, self.used())).score(&vector, &mut scores);
        scores.truncate(self.items);
        scores
    }

    fn vectors(&self) -> Option<Embeddings<'_>> {
        let rows = ArrayView2::from_shape((self.users + self.items, Self::STRIDE), &self.weights.values).ok()?;
        Some(Embeddings {
            queries: Some(rows.slice_move(s![..self.users, ..self.factors])),
            documents: rows.slice_move(s![self.users.., ..self.factors]),
            document_bias: Some(rows.slice_move(s![self.users.., self.factors])),
        })
    }
}
