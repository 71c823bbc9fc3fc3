//! One user's or item's way through the factorisation, forward and back.

use advir_data::{DocId, QueryId};

use super::side::{ITEMS, Row, Side, USERS, is_wide};
use crate::model::one_hot::{self, Table};
use crate::model::{Batch, Direction, Encoder, LossSums, Pass, Query, Weights};
use crate::random::random_direction;
use crate::simd::{self, Packed};

pub(crate) struct MfEncoder<'a, const N: usize, const R: usize> {
    /// The users' rows, then the items'.
    rows: &'a mut [Row<N>],
    gradient: &'a mut [Row<N>],
    row_squares: &'a mut [f32],
    sides: &'a mut [Side<N>; 2],
    users: usize,
    factors: usize,
    /// How many columns hold weights.
    used: usize,
    /// 1 in the bias column, if the model has a bias.
    one: Packed<N>,
    /// 1 in the columns of a user's vector that are weights.
    free: Packed<N>,
    pass: Pass,
    /// The latest few η of the max norm. They live here so that activations are plain numbers and can stay in registers.
    dense: Vec<Vec<f32>>,
    /// For a wide model: the known user who was encoded last, and their vector.
    last_user: Option<(usize, Packed<N>)>,
    shared: Vec<UserTerm<N>>,
    /// Each user's place in `shared`. Empty unless a wide model runs a perturbed batch.
    places: Vec<Option<u32>>,
}

/// An item's `δ` is its user's vector, so all of a user's examples in a batch can share their two products with k × k
/// matrices. They take the vector that the user had at their first example, as `G` is that of the batch's start.
struct UserTerm<const N: usize> {
    delta: Packed<N>,
    /// `Gδ`, and `δᵀGδ`.
    shift: Packed<N>,
    squared_length: f32,
    /// The sum of `c·δ̃`.
    upstream: Packed<N>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct MfActivations<const N: usize> {
    /// Between finding a gradient and adding it, the direction in which that gradient moves the vector.
    pub(super) vector: Packed<N>,
    side: usize,
    row: usize,
    eta: Eta,
    /// `c·δ`, for a perturbed input.
    delta: Packed<N>,
}

/// The perturbation of an input.
#[derive(Clone, Copy, Default)]
enum Eta {
    #[default]
    None,
    /// `Z·delta`.
    Short,
    /// `c·Zδ`, for the `δ` at this place in `MfEncoder::shared`.
    Shared { place: usize, c: f32 },
    /// The one at this place in `MfEncoder::dense`.
    Dense(usize),
    /// `delta`, added to the vector itself.
    OfEmbedding,
}

impl<'a, const N: usize, const R: usize> MfEncoder<'a, N, R> {
    /// An example has at most this many perturbed inputs.
    const KEPT: usize = 4;

    #[inline(always)]
    pub(super) fn new(
        weights: &'a mut Weights,
        sides: &'a mut [Side<N>; 2],
        users: usize,
        [factors, used]: [usize; 2],
        pass: Pass,
    ) -> Self {
        let free = Packed::from_slice(&[1.0; R][..factors]);
        Self {
            rows: bytemuck::cast_slice_mut(&mut weights.values),
            gradient: bytemuck::cast_slice_mut(&mut weights.gradient),
            row_squares: &mut weights.row_squares,
            sides,
            users,
            factors,
            used,
            one: Packed::from_slice(&[1.0; R][..used]).plus(-1.0, &free),
            free,
            pass,
            dense: Vec::new(),
            last_user: None,
            shared: Vec::new(),
            places: Vec::new(),
        }
    }

    /// Runs a batch. The part of its gradient that passes through η is left with the sides.
    #[inline(always)]
    pub(super) fn run(mut self, batch: &impl Batch) -> LossSums {
        if is_wide(N) && batch.perturbs() {
            self.places.resize(self.users, None);
        }
        let losses = batch.run(&mut self, 0..batch.len());
        for term in &self.shared {
            self.sides[ITEMS].add(&term.delta, &term.upstream, self.used);
        }
        losses
    }

    /// Writes `Gδ`, and returns `δᵀGδ`.
    #[inline(always)]
    fn shift(&self, side: usize, delta: &Packed<N>, shift: &mut Packed<N>) -> f32 {
        let gram = self.sides[side].gram.as_chunks::<4>().0.as_chunks::<N>().0;
        delta.transform(gram.first_chunk::<R>().expect("the Gram matrix has R rows"), self.used, shift);
        delta.dot(shift)
    }

    /// The place of the last user's term in `shared`, if `delta` is that user's vector.
    #[inline(always)]
    fn shared_term(&mut self, delta: &Packed<N>) -> Option<usize> {
        let user = self.last_user.as_ref().filter(|last| last.1.equals(delta))?.0;
        if self.places[user].is_none() {
            let mut shift = Packed::default();
            let squared_length = self.shift(ITEMS, delta, &mut shift);
            self.places[user] = Some(self.shared.len() as u32);
            self.shared.push(UserTerm { delta: *delta, shift, squared_length, upstream: Packed::default() });
        }
        self.places[user].map(|place| place as usize)
    }

    /// `c·δ`.
    fn delta(&self, input: &MfActivations<N>) -> Packed<N> {
        if let Eta::Shared { place, c } = input.eta { self.shared[place].delta.scaled(c) } else { input.delta }
    }

    fn span(&self, side: usize) -> std::ops::Range<usize> {
        if side == USERS { 0..self.users } else { self.users..self.rows.len() }
    }

    fn table(&self, side: usize) -> Table<'_> {
        Table { values: bytemuck::cast_slice(&self.rows[self.span(side)]), stride: 4 * N, width: self.used }
    }

    #[inline(never)]
    fn random_delta(seed: u64, length: usize) -> Packed<N> {
        let mut delta = [0.0; R];
        random_direction(seed, &mut delta[..length]);
        Packed::from_slice(&delta)
    }

    #[inline(never)]
    fn through_eta_apart(&mut self, input: &MfActivations<N>, gradient: &Packed<N>) {
        self.through_eta(input, gradient);
    }

    /// The part of the gradient that η passes to every row.
    #[inline(always)]
    fn through_eta(&mut self, input: &MfActivations<N>, gradient: &Packed<N>) {
        match input.eta {
            Eta::None | Eta::OfEmbedding => {}
            Eta::Short => self.sides[input.side].add(&input.delta, gradient, self.used),
            Eta::Shared { place, c } => gradient.add_to(c, self.shared[place].upstream.as_row_mut()),
            Eta::Dense(eta) => self.backward_dense(input.side, eta, *gradient),
        }
    }

    /// Applies one row's gradient, or adds it to the batch's.
    #[inline(always)]
    fn update(&mut self, row: usize, gradient: &Packed<N>) {
        // The branches share one addition. With one each, Node 20 would work out the loss again in every branch.
        let (target, factor) = match self.pass.direct {
            Some(rate) if !Self::IS_TINY && self.pass.is_adagrad => {
                let share = simd::adagrad_share(&mut self.row_squares[row], gradient.dot(gradient), self.factors);
                (&mut self.rows[row], -rate * share)
            }
            Some(rate) => (&mut self.rows[row], -rate),
            None => (&mut self.gradient[row], 1.0),
        };
        gradient.add_to(factor, target);
    }

    #[inline(never)]
    fn backward_dense(&mut self, side: usize, eta: usize, upstream: Packed<N>) {
        let span = self.span(side);
        let (table, factor) = match self.pass.direct {
            Some(_) if self.pass.is_adagrad => {
                let eta = std::mem::take(&mut self.dense[eta]);
                return span.zip(eta).for_each(|(row, share)| self.update(row, &upstream.scaled(share)));
            }
            Some(rate) => (&mut self.rows[span], -rate),
            None => (&mut self.gradient[span], 1.0),
        };
        one_hot::add_outer(bytemuck::cast_slice_mut(table), factor, &self.dense[eta], upstream.as_slice());
    }
}

impl<const N: usize, const R: usize> Encoder for MfEncoder<'_, N, R> {
    type Vector = Packed<N>;
    type Activations = MfActivations<N>;
    const IS_TINY: bool = N <= 2;
    const IS_SMALL: bool = !Self::IS_TINY && !is_wide(N);

    #[inline(always)]
    fn vector(input: &MfActivations<N>) -> &Packed<N> {
        &input.vector
    }

    #[inline(always)]
    fn query(&mut self, query: Query<'_>, input: &mut MfActivations<N>) {
        (input.side, input.row, input.eta) = (USERS, 0, Eta::None);
        match query {
            Query::Known(user) => {
                input.row = user.index();
                input.vector = self.one.plus_row(&self.rows[input.row]);
                if is_wide(N) && !self.places.is_empty() {
                    self.last_user = Some((input.row, input.vector));
                }
            }
            Query::NewUser { factors, .. } => input.vector = Packed::from_slice(factors).plus(1.0, &self.one),
            Query::Text(_) => input.vector = self.one,
        }
    }

    #[inline(always)]
    fn document(&mut self, item: DocId, input: &mut MfActivations<N>) {
        (input.side, input.row, input.eta) = (ITEMS, self.users + item.index(), Eta::None);
        input.vector = Packed::load(&self.rows[input.row]);
    }

    #[inline(always)]
    fn prefetch(&self, user: QueryId, items: [DocId; 2]) {
        if is_wide(N) {
            for row in [user.index(), self.users + items[0].index(), self.users + items[1].index()] {
                simd::prefetch(self.rows[row].as_flattened());
                simd::prefetch(self.row_squares.get(row..=row).unwrap_or_default());
            }
        }
    }

    #[inline(always)]
    fn input_gradient(
        &mut self,
        clean: &MfActivations<N>,
        direction: Direction<'_, Packed<N>>,
        out: &mut MfActivations<N>,
    ) -> f32 {
        (out.side, out.row, out.eta) = (clean.side, clean.row, Eta::Short);
        match direction {
            Direction::Along(vector) | Direction::PowerIteration(vector, _) => {
                if is_wide(N)
                    && clean.side == ITEMS
                    && let Some(place) = self.shared_term(vector)
                {
                    out.eta = Eta::Shared { place, c: 1.0 };
                    return self.shared[place].squared_length;
                }
                out.delta = *vector;
            }
            Direction::Random(seed) => out.delta = Self::random_delta(seed, self.factors + 1),
        }
        self.shift(clean.side, &out.delta, &mut out.vector)
    }

    #[inline(always)]
    fn embedding_gradient(&mut self, clean: &MfActivations<N>, along: &Packed<N>, out: &mut MfActivations<N>) -> f32 {
        let delta = along.times(&self.free);
        *out = MfActivations { vector: delta, delta, eta: Eta::OfEmbedding, ..*clean };
        delta.dot(&delta)
    }

    fn add_perturbation(&mut self, perturbed: &MfActivations<N>, scale: f32, out: &mut MfActivations<N>) -> f32 {
        let delta = self.delta(perturbed).plus(scale, &self.delta(out));
        self.input_gradient(perturbed, Direction::Along(&delta), out)
    }

    #[inline(always)]
    fn add_scaled_gradient(&mut self, clean: &MfActivations<N>, scale: f32, out: &mut MfActivations<N>) {
        if let (true, Eta::Shared { place, c }) = (is_wide(N), &mut out.eta) {
            (out.vector, *c) = (clean.vector.plus(scale, &self.shared[*place].shift), scale);
            return;
        }
        out.vector = clean.vector.plus(scale, &out.vector);
        out.delta = out.delta.scaled(scale);
    }

    #[inline(never)]
    fn add_shaped_gradient(
        &mut self,
        clean: &MfActivations<N>,
        shape: &dyn Fn(&mut [f32]),
        out: &mut MfActivations<N>,
    ) {
        let mut vector = clean.vector.as_slice().to_vec();
        let eta = self.table(clean.side).perturb_dense(self.delta(out).as_slice(), shape, &mut vector);
        if let Some(old) = self.dense.len().checked_sub(Self::KEPT) {
            self.dense[old] = Vec::new();
        }
        (out.vector, out.eta) = (Packed::from_slice(&vector), Eta::Dense(self.dense.len()));
        self.dense.push(eta);
    }

    #[inline(always)]
    fn backward(&mut self, input: &MfActivations<N>, upstream: &Packed<N>, l2_share: f32) {
        let has_penalty = is_wide(N) || l2_share != 0.0;
        let mut gradient = if has_penalty { upstream.plus(l2_share * self.pass.l2, &input.vector) } else { *upstream };
        if input.side == USERS && (self.used > self.factors || !is_wide(N)) {
            gradient = gradient.times(&self.free);
        }
        self.update(input.row, &gradient);
        match input.eta {
            Eta::None | Eta::OfEmbedding => {}
            _ if Self::IS_TINY => self.through_eta(input, &gradient),
            // The call gets a copy, so that the gradient itself can stay in registers.
            _ if Self::IS_SMALL => self.through_eta_apart(input, &{ gradient }),
            _ => self.through_eta_apart(input, &gradient),
        }
    }

    fn eta(&self, perturbed: &MfActivations<N>) -> Vec<Vec<f32>> {
        match perturbed.eta {
            Eta::None => vec![],
            Eta::OfEmbedding => vec![perturbed.delta.as_slice()[..self.factors].to_vec()],
            Eta::Short | Eta::Shared { .. } => {
                vec![self.table(perturbed.side).input_gradient(self.delta(perturbed).as_slice())]
            }
            Eta::Dense(eta) => vec![self.dense[eta].clone()],
        }
    }
}
