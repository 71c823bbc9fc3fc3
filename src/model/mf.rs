//! Matrix factorisation: `f(u, i) = vᵤ·vᵢ + bᵢ`.
//!
//! The bias is one more column of the item table, so η moves it too. A user's vector has a constant 1 there.

use super::one_hot::{self, Table};
use super::{Encoder, Model, Pass, Tally, Tensor, Weights, Work};
use crate::data::{Collection, DocId};
use crate::perturbation::{Direction, Push, random_direction};
use crate::random::Random;
use crate::ranker::{Candidates, Query};
use crate::settings::{Norm, Settings};
use crate::simd::{self, Matrix, Packed};

const USERS: usize = 0;
const ITEMS: usize = 1;

type Row<const N: usize> = [[f32; 4]; N];

/// Rows are `N` vectors of four lanes, with room for `R - 1` factors and the bias.
#[derive(Clone)]
pub(crate) struct Mf<const N: usize, const R: usize> {
    weights: Weights,
    users: usize,
    items: usize,
    factors: usize,
    /// The item table with a row for each factor, which is the layout that scores all items fastest.
    /// Empty when out of date.
    columns: Vec<f32>,
    sides: [Side<N>; 2],
    grams_are_current: bool,
    scratch: Vec<f32>,
}

/// What the O(k²) form keeps for one table.
#[derive(Clone, Default)]
struct Side<const N: usize> {
    gram: Vec<f32>,
    /// `c·δ` and `δ̃` of each perturbed input of the batch.
    terms: [Vec<Row<N>>; 2],
}

impl<const N: usize, const R: usize> Mf<N, R> {
    const STRIDE: usize = 4 * N;

    pub(crate) fn new(collection: &Collection, settings: &Settings, random: &mut Random) -> Self {
        let (users, items, factors) = (collection.queries(), collection.documents(), settings.factors as usize);
        let start = users * Self::STRIDE;
        let tensors = vec![
            Tensor::new("users", &[users, factors], 0, Self::STRIDE),
            Tensor::new("items", &[items, factors], start, Self::STRIDE),
            Tensor::new("item_bias", &[items, 1], start + factors, Self::STRIDE),
        ];
        let mut weights = Weights::zeros((users + items) * Self::STRIDE, tensors);
        for table in [USERS, ITEMS] {
            weights.fill(table, || random.within(settings.init as f32));
        }
        let side = Side { gram: vec![0.0; R * Self::STRIDE], ..Side::default() };
        let sides = [side.clone(), side];
        Self { weights, users, items, factors, columns: vec![], sides, grams_are_current: false, scratch: vec![] }
    }

    fn span(&self, side: usize) -> std::ops::Range<usize> {
        let start = self.users * Self::STRIDE;
        if side == USERS { 0..start } else { start..self.weights.values.len() }
    }

    fn table(values: &[f32]) -> Table<'_> {
        Table { values, stride: Self::STRIDE, width: R }
    }

    /// Applies the part of the batch's gradient that reaches every row through η.
    fn apply_dense_part(&mut self, side: usize, pass: Pass) {
        let span = self.span(side);
        let [deltas, upstreams] = &mut self.sides[side].terms;
        if deltas.is_empty() {
            return;
        }
        self.scratch.resize((self.users.max(self.items) + R) * Self::STRIDE, 0.0);
        let (sum, spread) = self.scratch.split_at_mut(R * Self::STRIDE);
        Self::table(bytemuck::cast_slice(deltas)).cross(bytemuck::cast_slice(upstreams), sum);
        Self::table(&self.weights.values[span.clone()]).times(sum, spread);
        match pass.direct {
            Some(rate) => simd::add_scaled(&mut self.weights.values[span], -rate, spread),
            None => simd::add_scaled(&mut self.weights.gradient[span], 1.0, spread),
        }
        deltas.clear();
        upstreams.clear();
    }
}

impl<const N: usize, const R: usize> Model for Mf<N, R> {
    type Encoder<'a> = MfEncoder<'a, N, R>;
    const BY_EXAMPLE: bool = true;

    fn weights(&self) -> &Weights {
        &self.weights
    }

    fn weights_mut(&mut self) -> &mut Weights {
        self.columns.clear();
        self.grams_are_current = false;
        &mut self.weights
    }

    #[inline(always)]
    fn encoder(&mut self, pass: Pass, perturbs: bool) -> Self::Encoder<'_> {
        if perturbs && !self.grams_are_current {
            for side in [USERS, ITEMS] {
                Self::table(&self.weights.values[self.span(side)]).gram(&mut self.sides[side].gram);
            }
            self.grams_are_current = true;
        }
        let free = Packed::from_slice(&[1.0; R][..self.factors]);
        MfEncoder {
            rows: bytemuck::cast_slice_mut(&mut self.weights.values),
            gradient: bytemuck::cast_slice_mut(&mut self.weights.gradient),
            sides: &mut self.sides,
            users: self.users,
            factors: self.factors,
            one: Packed::from_slice(&[1.0; R][..=self.factors]).plus(-1.0, &free),
            free,
            pass,
            dense: Vec::new(),
        }
    }

    fn accumulate(&mut self, work: &impl Work, pass: Pass) -> Tally {
        let tally = work.run(&mut self.encoder(pass, work.perturbs()), 0..work.len());
        for side in [USERS, ITEMS] {
            self.apply_dense_part(side, pass);
        }
        self.weights_mut();
        tally
    }

    fn score(&mut self, query: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>) {
        let mut user = MfCode::default();
        self.encoder(Pass::default(), false).query(query, &mut user);
        let items: &[Row<N>] = bytemuck::cast_slice(&self.weights.values[self.span(ITEMS)]);
        if *candidates != Candidates::Span(0..self.items as u32) {
            scores.clear();
            return scores.extend(candidates.iter().map(|item| user.vector.dot(&Packed::load(&items[item.index()]))));
        }
        let (used, width) = (self.factors + 1, self.items.next_multiple_of(simd::STRIPES));
        if self.columns.is_empty() {
            self.columns.resize(used * width, 0.0);
            for (factor, column) in self.columns.chunks_exact_mut(width).enumerate() {
                column.iter_mut().zip(items).for_each(|(entry, item)| *entry = item.as_flattened()[factor]);
            }
        }
        scores.resize(width, 0.0);
        simd::product(Matrix::new(&user.vector.as_slice()[..used], used), &self.columns, width, scores);
        scores.truncate(self.items);
    }

    fn score_cost(&self) -> usize {
        Self::STRIDE
    }
}

pub(crate) struct MfEncoder<'a, const N: usize, const R: usize> {
    /// The users' rows, then the items'.
    rows: &'a mut [Row<N>],
    gradient: &'a mut [Row<N>],
    sides: &'a mut [Side<N>; 2],
    users: usize,
    factors: usize,
    /// 1 in the bias column.
    one: Packed<N>,
    /// 1 in the columns of a user's vector that are weights.
    free: Packed<N>,
    pass: Pass,
    /// The latest few η of the max norm. They live here so that a code is plain numbers and can stay in registers.
    dense: Vec<Vec<f32>>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct MfCode<const N: usize> {
    vector: Packed<N>,
    side: usize,
    row: usize,
    moved: Moved,
    /// `c·δ`, for [`Moved::Short`].
    delta: Packed<N>,
}

#[derive(Clone, Copy, Default)]
enum Moved {
    #[default]
    No,
    /// By `η = Z·delta`.
    Short,
    /// By the η at this place in `MfEncoder::dense`.
    Dense(usize),
}

impl<const N: usize, const R: usize> MfEncoder<'_, N, R> {
    /// An example has at most this many perturbed inputs.
    const KEPT: usize = 4;

    fn span(&self, side: usize) -> std::ops::Range<usize> {
        if side == USERS { 0..self.users } else { self.users..self.rows.len() }
    }

    fn table(&self, side: usize) -> Table<'_> {
        Mf::<N, R>::table(bytemuck::cast_slice(&self.rows[self.span(side)]))
    }

    #[inline(never)]
    fn random_delta(seed: u64, length: usize) -> Packed<N> {
        let mut delta = [0.0; R];
        random_direction(seed, &mut delta[..length]);
        Packed::from_slice(&delta)
    }

    #[inline(never)]
    fn perturb_dense(&mut self, mut code: MfCode<N>, push: Push) -> MfCode<N> {
        let mut vector = code.vector.as_slice().to_vec();
        let eta = self.table(code.side).push_dense(code.delta.as_slice(), push, &mut vector);
        if let Some(old) = self.dense.len().checked_sub(Self::KEPT) {
            self.dense[old] = Vec::new();
        }
        code.moved = Moved::Dense(self.dense.len());
        code.vector = Packed::from_slice(&vector);
        self.dense.push(eta);
        code
    }

    #[inline(never)]
    fn backward_dense(&mut self, side: usize, eta: usize, upstream: Packed<N>) {
        let span = self.span(side);
        let (table, factor) = match self.pass.direct {
            Some(rate) => (&mut self.rows[span], -rate),
            None => (&mut self.gradient[span], 1.0),
        };
        one_hot::add_outer(bytemuck::cast_slice_mut(table), factor, &self.dense[eta], upstream.as_slice());
    }
}

impl<const N: usize, const R: usize> Encoder for MfEncoder<'_, N, R> {
    type Vector = Packed<N>;
    type Code = MfCode<N>;

    #[inline(always)]
    fn vector(code: &MfCode<N>) -> &Packed<N> {
        &code.vector
    }

    #[inline(always)]
    fn query(&mut self, query: Query<'_>, code: &mut MfCode<N>) {
        let (row, factors) = match query {
            Query::Known(user) => (user.index(), Packed::load(&self.rows[user.index()])),
            Query::Factors(factors) => (0, Packed::from_slice(factors)),
            Query::Words(_) => (0, Packed::default()),
        };
        (code.vector, code.side, code.row, code.moved) = (factors.plus(1.0, &self.one), USERS, row, Moved::No);
    }

    #[inline(always)]
    fn document(&mut self, item: DocId, code: &mut MfCode<N>) {
        let row = self.users + item.index();
        (code.vector, code.side, code.row, code.moved) = (Packed::load(&self.rows[row]), ITEMS, row, Moved::No);
    }

    #[inline(always)]
    fn perturb(&mut self, clean: &MfCode<N>, way: Direction<'_, Packed<N>>, push: Push, moved: &mut MfCode<N>) {
        let delta = match way {
            Direction::Along(vector) | Direction::Probed(vector, _) => *vector,
            Direction::Random(seed) => Self::random_delta(seed, self.factors + 1),
        };
        if push.norm == Norm::Max {
            *moved = self.perturb_dense(MfCode { delta, ..*clean }, push);
            return;
        }
        let gram = self.sides[clean.side].gram.as_chunks::<4>().0.as_chunks::<N>().0;
        let shift = delta.transformed::<R>(gram.first_chunk().expect("the Gram matrix has R rows"));
        let stretch = push.stretch(delta.dot(&shift));
        let vector = clean.vector.plus(stretch, &shift);
        *moved = MfCode { vector, delta: delta.scaled(stretch), moved: Moved::Short, ..*clean };
    }

    #[inline(always)]
    fn backward(&mut self, code: &MfCode<N>, upstream: &Packed<N>, shrink: f32) {
        let mut slope = if shrink == 0.0 { *upstream } else { upstream.plus(shrink * self.pass.l2, &code.vector) };
        if code.side == USERS {
            slope = slope.times(&self.free);
        }
        let (row, factor) = match self.pass.direct {
            Some(rate) => (&mut self.rows[code.row], -rate),
            None => (&mut self.gradient[code.row], 1.0),
        };
        Packed::load(row).plus(factor, &slope).store(row);
        match code.moved {
            Moved::No => {}
            Moved::Short => {
                for (list, vector) in self.sides[code.side].terms.iter_mut().zip([code.delta, slope]) {
                    let mut row = [[0.0; 4]; N];
                    vector.store(&mut row);
                    list.push(row);
                }
            }
            Moved::Dense(eta) => self.backward_dense(code.side, eta, slope),
        }
    }

    fn eta(&self, moved: &MfCode<N>) -> Vec<Vec<f32>> {
        match moved.moved {
            Moved::No => vec![],
            Moved::Short => vec![self.table(moved.side).spread(moved.delta.as_slice())],
            Moved::Dense(eta) => vec![self.dense[eta].clone()],
        }
    }
}
