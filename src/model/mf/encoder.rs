//! One user's or item's way through the factorisation, forward and back.

use super::{ITEMS, Mf, Row, Side, USERS};
use crate::data::DocId;
use crate::model::one_hot::{self, Table};
use crate::model::{Encoder, Pass};
use crate::perturbation::{Direction, Push, random_direction};
use crate::ranker::Query;
use crate::settings::Norm;
use crate::simd::Packed;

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
    pub(super) vector: Packed<N>,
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

impl<'a, const N: usize, const R: usize> MfEncoder<'a, N, R> {
    /// An example has at most this many perturbed inputs.
    const KEPT: usize = 4;

    #[inline(always)]
    pub(super) fn new(model: &'a mut Mf<N, R>, pass: Pass) -> Self {
        let free = Packed::from_slice(&[1.0; R][..model.factors]);
        Self {
            rows: bytemuck::cast_slice_mut(&mut model.weights.values),
            gradient: bytemuck::cast_slice_mut(&mut model.weights.gradient),
            sides: &mut model.sides,
            users: model.users,
            factors: model.factors,
            one: Packed::from_slice(&[1.0; R][..=model.factors]).plus(-1.0, &free),
            free,
            pass,
            dense: Vec::new(),
        }
    }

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
    fn perturb_apart(&mut self, clean: &MfCode<N>, way: Direction<'_, Packed<N>>, push: Push, moved: &mut MfCode<N>) {
        self.perturb_inline(clean, way, push, moved);
    }

    #[inline(always)]
    fn perturb_inline(&mut self, clean: &MfCode<N>, way: Direction<'_, Packed<N>>, push: Push, moved: &mut MfCode<N>) {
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
    fn through_eta_apart(&mut self, code: &MfCode<N>, slope: &Packed<N>) {
        self.through_eta(code, slope);
    }

    /// The part of the gradient that η passes to every row.
    #[inline(always)]
    fn through_eta(&mut self, code: &MfCode<N>, &slope: &Packed<N>) {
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
    const IS_TINY: bool = N <= 2;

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
        // Inlining pays only where the vectors fit in registers.
        if N > 2 { self.perturb_apart(clean, way, push, moved) } else { self.perturb_inline(clean, way, push, moved) }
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
            _ if N > 2 => self.through_eta_apart(code, &slope),
            _ => self.through_eta(code, &slope),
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
