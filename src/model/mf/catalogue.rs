//! Scoring all items for a user, which is a product with the whole item table.

use crate::simd::{self, Matrix, STRIPES};

/// About how many numbers of the item table the second-level cache holds.
const PANEL_SIZE: usize = 32_768;
/// How many users are scored together when the table is larger than that. Both tile heights of the product divide it.
const USERS_AHEAD: usize = 20;

/// A copy of the item table in the layout that scores fastest: panels of `width` items, each with a row for each factor.
#[derive(Clone)]
pub(super) struct Panels {
    values: Vec<f32>,
    width: usize,
}

impl Panels {
    /// Copies the first `used` numbers of each of the table's rows.
    pub(super) fn new(table: &[f32], stride: usize, used: usize) -> Self {
        let items = (table.len() / stride).next_multiple_of(STRIPES);
        let width = items.min((PANEL_SIZE / used).next_multiple_of(4 * STRIPES));
        let mut values = vec![0.0; items.next_multiple_of(width) * used];
        for (panel, rows) in values.chunks_exact_mut(used * width).zip(table.chunks(width * stride)) {
            for (factor, column) in panel.chunks_exact_mut(width).enumerate() {
                column.iter_mut().zip(rows.chunks_exact(stride)).for_each(|(entry, row)| *entry = row[factor]);
            }
        }
        Self { values, width }
    }

    /// The scores of one vector, padded at the end.
    pub(super) fn score(&self, vector: &[f32], scores: &mut Vec<f32>) {
        self.multiply(vector, vector.len(), scores);
    }

    pub(super) fn is_large(&self) -> bool {
        self.values.len() > 4 * PANEL_SIZE
    }

    fn multiply(&self, vectors: &[f32], used: usize, out: &mut Vec<f32>) {
        let rows = vectors.len() / used;
        out.resize(rows * self.values.len() / used, 0.0);
        for (panel, out) in self.values.chunks_exact(used * self.width).zip(out.chunks_exact_mut(rows * self.width)) {
            simd::product(Matrix::new(vectors, used), panel, self.width, out);
        }
    }
}

/// The scores of the next few users. Reading a large table takes far longer than multiplying it, so where users come in
/// order, several are scored in the same pass.
#[derive(Clone, Default)]
pub(super) struct ScoresAhead {
    /// The users whose scores are held, panel after panel.
    users: std::ops::Range<usize>,
    scores: Vec<f32>,
    last_user: usize,
}

impl ScoresAhead {
    pub(super) fn clear(&mut self) {
        self.users = 0..0;
    }

    /// As [`Panels::score`], for a known user. `vector_of` gives a user's vector.
    pub(super) fn score_user(
        &mut self,
        panels: &Panels,
        user: usize,
        users: usize,
        vector_of: &dyn Fn(usize) -> Vec<f32>,
        scores: &mut Vec<f32>,
    ) {
        let is_in_order = (1..=4).contains(&user.wrapping_sub(std::mem::replace(&mut self.last_user, user)));
        if !self.users.contains(&user) {
            if !is_in_order {
                return panels.score(&vector_of(user), scores);
            }
            self.users = user..users.min(user + USERS_AHEAD);
            let vectors: Vec<f32> = self.users.clone().flat_map(vector_of).collect();
            panels.multiply(&vectors, vectors.len() / self.users.len(), &mut self.scores);
        }
        scores.clear();
        for panel in self.scores.chunks_exact(self.users.len() * panels.width) {
            scores.extend_from_slice(&panel[(user - self.users.start) * panels.width..][..panels.width]);
        }
    }
}
