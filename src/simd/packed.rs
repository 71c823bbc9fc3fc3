//! A short vector of fixed length that stays in registers.

use wide::f32x4;

use super::lanes::Lanes;
use super::{Matrix, product};

/// `4 * N` numbers.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Packed<const N: usize>([f32x4; N]);

impl<const N: usize> Default for Packed<N> {
    #[inline(always)]
    fn default() -> Self {
        Self([f32x4::ZERO; N])
    }
}

impl<const N: usize> Packed<N> {
    #[inline(always)]
    fn from_fn(block: impl Fn(usize) -> f32x4) -> Self {
        let mut packed = Self::default();
        for index in 0..N {
            packed.0[index] = block(index);
        }
        packed
    }

    /// Copies up to `4 * N` numbers, and fills up with zeros.
    pub(crate) fn from_slice(values: &[f32]) -> Self {
        let mut packed = Self::default();
        bytemuck::cast_slice_mut(&mut packed.0)[..values.len()].copy_from_slice(values);
        packed
    }

    #[inline(always)]
    pub(crate) fn load(row: &[[f32; 4]; N]) -> Self {
        Self::from_fn(|index| row[index].into())
    }

    #[inline(always)]
    pub(crate) fn store(&self, row: &mut [[f32; 4]; N]) {
        for (slot, block) in row.iter_mut().zip(&self.0) {
            *slot = block.to_array();
        }
    }

    #[inline(always)]
    pub(crate) fn as_slice(&self) -> &[f32] {
        bytemuck::cast_slice(&self.0)
    }

    #[inline(always)]
    pub(crate) fn dot(&self, other: &Self) -> f32 {
        let mut total = self.0[0] * other.0[0];
        for index in 1..N {
            total += self.0[index] * other.0[index];
        }
        total.sum()
    }

    #[inline(always)]
    pub(crate) fn scaled(&self, factor: f32) -> Self {
        Self::from_fn(|index| self.0[index] * factor)
    }

    /// The product, entry by entry.
    #[inline(always)]
    pub(crate) fn times(&self, other: &Self) -> Self {
        Self::from_fn(|index| self.0[index] * other.0[index])
    }

    /// `self + factor * other`.
    #[inline(always)]
    pub(crate) fn plus(&self, factor: f32, other: &Self) -> Self {
        Self::from_fn(|index| self.0[index] + other.0[index] * factor)
    }

    /// The first `R` entries, as a row vector, times a matrix of `R` rows.
    #[inline(always)]
    pub(crate) fn transformed<const R: usize>(&self, matrix: &[[[f32; 4]; N]; R]) -> Self {
        let entries = self.as_slice();
        if N > 2 {
            // Unrolled, a long product would only add code.
            let mut total = Self::default();
            let (row, matrix) = (Matrix::new(&entries[..R], R), bytemuck::cast_slice(matrix));
            product(row, matrix, 4 * N, bytemuck::cast_slice_mut(&mut total.0));
            return total;
        }
        let mut total = Self::load(&matrix[0]).scaled(entries[0]);
        for row in 1..R {
            total = total.plus(entries[row], &Self::load(&matrix[row]));
        }
        total
    }
}
