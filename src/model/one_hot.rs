//! Perturbing a one-hot input `x` of an embedding table `Z`, as `z̃ = (x + η)Z` (equation 8).
//!
//! With `δ = ∂f/∂z` and `G = ZᵀZ`, the L2 perturbation is `η = c·Zδ` with `c = ε/√(δᵀGδ)`, so `z̃ = z + c·Gδ` needs
//! no η. The gradient that η passes to the table, `ηδ̃ᵀ`, is `Z·(c·δδ̃ᵀ)`: the small matrices are summed over a batch,
//! and the table is multiplied once. `docs/method.md` has the derivation.

use crate::simd::{self, Matrix, Wanted};

/// How many rows of a wide table a product takes at a time.
pub(super) const ROWS_IN_CACHE: usize = 96;

/// An embedding table: rows of `stride` numbers, of which the first `width` are in use and the rest are zero.
/// A product leaves those other columns of its result as they are.
#[derive(Clone, Copy)]
pub(crate) struct Table<'a> {
    pub values: &'a [f32],
    pub stride: usize,
    pub width: usize,
}

impl Table<'_> {
    fn matrix(&self) -> Matrix<'_> {
        Matrix::new(self.values, self.stride).first_columns(self.width)
    }

    fn used_columns(&self) -> Wanted {
        Wanted { columns: simd::padded(self.width), is_upper: false }
    }

    /// Writes `G = ZᵀZ`: `width` rows of `stride` numbers.
    pub(super) fn gram(&self, gram: &mut [f32]) {
        self.cross(self.values, gram);
    }

    /// Writes `ZᵀB`, for a `B` of the same shape.
    pub(super) fn cross(&self, other: &[f32], out: &mut [f32]) {
        simd::partial_product(self.matrix().transposed(), other, self.stride, self.used_columns(), out);
    }

    /// Writes `ZᵀZ`, from a few rows at a time. The product passes over its operands once for each tile of the result,
    /// so a large table must be cut into parts that stay in the cache. The lower half mirrors the upper.
    pub(crate) fn gram_in_parts(&self, gram: &mut [f32]) {
        let (mut part, upper) = (vec![0.0; gram.len()], Wanted { is_upper: true, ..self.used_columns() });
        gram.fill(0.0);
        for values in self.values.chunks(ROWS_IN_CACHE * self.stride) {
            let rows = Table { values, ..*self };
            simd::partial_product(rows.matrix().transposed(), values, self.stride, upper, &mut part);
            simd::add_scaled(gram, 1.0, &part);
        }
        for (row, column) in (0..self.width).flat_map(|row| (0..row).map(move |column| (row, column))) {
            gram[row * self.stride + column] = gram[column * self.stride + row];
        }
    }

    /// Writes `Z·M`, for an `M` of `width` rows.
    pub(super) fn times(&self, small: &[f32], out: &mut [f32]) {
        simd::partial_product(self.matrix(), small, self.stride, self.used_columns(), out);
    }

    /// `Zδ`: the gradient at the one-hot input, one entry for each row of the table.
    pub(super) fn input_gradient(&self, delta: &[f32]) -> Vec<f32> {
        self.values.chunks_exact(self.stride).map(|row| simd::dot(row, delta)).collect()
    }

    /// The dense form, which the max norm needs: `shape` makes η of `Zδ`, and `ηZ` is added to `z`.
    pub(super) fn perturb_dense(&self, delta: &[f32], shape: &dyn Fn(&mut [f32]), z: &mut [f32]) -> Vec<f32> {
        let mut eta = self.input_gradient(delta);
        shape(&mut eta);
        let mut shift = vec![0.0; self.stride];
        simd::product(Matrix::new(&eta, eta.len()), self.values, self.stride, &mut shift);
        simd::add_scaled(z, 1.0, &shift);
        eta
    }
}

/// The dense form's gradient: adds `factor·ηδ̃ᵀ` to a table.
pub(super) fn add_outer(table: &mut [f32], factor: f32, eta: &[f32], upstream: &[f32]) {
    for (row, share) in table.chunks_exact_mut(upstream.len()).zip(eta) {
        simd::add_scaled(row, factor * share, upstream);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{Random, Stream};
    use crate::testing::{assert_close, everywhere};

    #[everywhere]
    fn the_gram_matrix_in_parts_is_the_whole_one() {
        let (stride, mut random) = (68, Random::new(1, Stream::Weights));
        for width in [3, 50, 64, 65] {
            let entry = |at: usize| if at % stride < width { random.within(0.3) } else { 0.0 };
            let values: Vec<f32> = (0..200 * stride).map(entry).collect();
            let product = |at: usize| values.chunks(stride).map(|row| row[at / stride] * row[at % stride]).sum();
            let (expected, mut gram) = ((0..65 * stride).map(product).collect::<Vec<f32>>(), vec![9.0; 65 * stride]);
            Table { values: &values, stride, width }.gram_in_parts(&mut gram);
            assert_close(&gram, &expected, 1e-4, "gram");
        }
    }
}
