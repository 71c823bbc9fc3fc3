//! What the O(k²) form of the perturbation keeps for one table. `one_hot.rs` has its formulas.

use crate::model::one_hot::{ROWS_IN_CACHE, Table};
use crate::simd::{self, Packed};

pub(super) const USERS: usize = 0;
pub(super) const ITEMS: usize = 1;

pub(super) type Row<const N: usize> = [[f32; 4]; N];

/// With more than 32 factors, memory limits the speed, and not arithmetic.
pub(super) const fn is_wide(vectors: usize) -> bool {
    vectors > 9
}

#[derive(Clone, Default)]
pub(super) struct Side<const N: usize> {
    /// `G = ZᵀZ`.
    pub gram: Vec<f32>,
    /// `c·δ` and `δ̃` of the batch's latest perturbed inputs.
    terms: [Vec<Row<N>>; 2],
    /// The sum of `c·δδ̃ᵀ` over the earlier terms of the batch. Empty if there were none.
    sum: Vec<f32>,
}

impl<const N: usize> Side<N> {
    /// Adds one `c·δδ̃ᵀ` to the batch's sum. Terms wait, so that one matrix product adds many.
    #[inline(always)]
    pub(super) fn add(&mut self, delta: &Packed<N>, upstream: &Packed<N>, used: usize) {
        if is_wide(N) && self.terms[0].len() == ROWS_IN_CACHE {
            self.add_terms(used);
        }
        self.terms[0].push(*delta.as_row());
        self.terms[1].push(*upstream.as_row());
    }

    /// Ends the batch, and gives its sum, which has `used` rows. `None` if nothing was perturbed.
    pub(super) fn take_sum(&mut self, used: usize) -> Option<Vec<f32>> {
        if self.terms[0].is_empty() {
            return None;
        }
        self.add_terms(used);
        Some(std::mem::take(&mut self.sum))
    }

    fn add_terms(&mut self, used: usize) {
        let [deltas, upstreams] = &mut self.terms;
        let mut part = vec![0.0; used * 4 * N];
        Table { values: bytemuck::cast_slice(deltas), stride: 4 * N, width: used }
            .cross(bytemuck::cast_slice(upstreams), &mut part);
        if self.sum.is_empty() {
            self.sum = part
        } else {
            simd::add_scaled(&mut self.sum, 1.0, &part)
        }
        deltas.clear();
        upstreams.clear();
    }
}
