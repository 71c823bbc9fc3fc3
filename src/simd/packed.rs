//! A vector of fixed length. A short one stays in registers.
#![allow(clippy::needless_range_loop, reason = "the wasm build would not inline `zip`")]

use std::mem::MaybeUninit;

use wide::f32x4;

use super::lanes::Lanes;
use super::{Matrix, Wanted, add_scaled, dot, padded, partial_product};

/// A longer vector is better served by the kernels, which use the widest lanes that the processor has. Unrolled,
/// its loops would also be more code than the compiler can take.
const LONGEST_INLINE: usize = 17;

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

    /// `write` must write every entry. Clearing them first would take as long again.
    #[inline(always)]
    unsafe fn by_kernel(write: impl FnOnce(&mut [MaybeUninit<f32>])) -> Self {
        let mut packed = MaybeUninit::<Self>::uninit();
        // SAFETY: the vector is `4 * N` numbers and nothing else, and the caller has them all written.
        unsafe {
            write(std::slice::from_raw_parts_mut(packed.as_mut_ptr().cast(), 4 * N));
            packed.assume_init()
        }
    }

    /// Copies up to `4 * N` numbers, and fills up with zeros.
    pub(crate) fn from_slice(values: &[f32]) -> Self {
        let mut packed = Self::default();
        bytemuck::cast_slice_mut(&mut packed.0)[..values.len()].copy_from_slice(values);
        packed
    }

    #[inline(always)]
    pub(crate) fn load(row: &[[f32; 4]; N]) -> Self {
        if N > LONGEST_INLINE {
            Self(bytemuck::pod_read_unaligned(bytemuck::bytes_of(row)))
        } else {
            Self::from_fn(|index| row[index].into())
        }
    }

    /// `row += factor * self`.
    #[inline(always)]
    pub(crate) fn add_to(&self, factor: f32, row: &mut [[f32; 4]; N]) {
        if N > LONGEST_INLINE {
            return add_scaled(row.as_flattened_mut(), factor, self.as_slice());
        }
        for index in 0..N {
            row[index] = (f32x4::new(row[index]) + self.0[index] * factor).to_array();
        }
    }

    #[inline(always)]
    pub(crate) fn as_slice(&self) -> &[f32] {
        bytemuck::cast_slice(&self.0)
    }

    #[inline(always)]
    pub(crate) fn as_row(&self) -> &[[f32; 4]; N] {
        bytemuck::cast_ref(&self.0)
    }

    #[inline(always)]
    pub(crate) fn as_row_mut(&mut self) -> &mut [[f32; 4]; N] {
        bytemuck::cast_mut(&mut self.0)
    }

    /// Faster than `==`, since it takes no branch.
    #[inline(always)]
    pub(crate) fn equals(&self, other: &Self) -> bool {
        let mut same = self.0[0].simd_eq(other.0[0]);
        for index in 1..N {
            same &= self.0[index].simd_eq(other.0[index]);
        }
        same.all()
    }

    /// `row + self`, without copying the row first.
    #[inline(always)]
    pub(crate) fn plus_row(&self, row: &[[f32; 4]; N]) -> Self {
        if N > LONGEST_INLINE {
            // SAFETY: as in `scaled`.
            return unsafe { Self::by_kernel(|out| write_sum(out, row.as_flattened(), 1.0, self.as_slice())) };
        }
        Self::from_fn(|index| f32x4::new(row[index]) + self.0[index])
    }

    #[inline(always)]
    pub(crate) fn dot(&self, other: &Self) -> f32 {
        if N > LONGEST_INLINE {
            return dot(self.as_slice(), other.as_slice());
        }
        if N > 9 {
            // One long chain of additions would wait for itself.
            let mut totals = [f32x4::ZERO; 4];
            for index in 0..N {
                totals[index % 4] += self.0[index] * other.0[index];
            }
            return ((totals[0] + totals[1]) + (totals[2] + totals[3])).sum();
        }
        let mut total = self.0[0] * other.0[0];
        for index in 1..N {
            total += self.0[index] * other.0[index];
        }
        total.sum()
    }

    #[inline(always)]
    pub(crate) fn scaled(&self, factor: f32) -> Self {
        if N > LONGEST_INLINE {
            // SAFETY: the kernel writes as many entries as `self` has.
            return unsafe { Self::by_kernel(|out| write_scaled(out, factor, self.as_slice())) };
        }
        Self::from_fn(|index| self.0[index] * factor)
    }

    /// The product, entry by entry.
    #[inline(always)]
    pub(crate) fn times(&self, other: &Self) -> Self {
        if N > LONGEST_INLINE {
            // SAFETY: as in `scaled`.
            return unsafe { Self::by_kernel(|out| write_products(out, self.as_slice(), other.as_slice())) };
        }
        Self::from_fn(|index| self.0[index] * other.0[index])
    }

    /// `self + factor * other`.
    #[inline(always)]
    pub(crate) fn plus(&self, factor: f32, other: &Self) -> Self {
        if N > LONGEST_INLINE {
            // SAFETY: as in `scaled`.
            return unsafe { Self::by_kernel(|out| write_sum(out, self.as_slice(), factor, other.as_slice())) };
        }
        Self::from_fn(|index| self.0[index] + other.0[index] * factor)
    }

    /// Writes the first `R` entries, as a row vector, times a matrix of `R` rows. The matrix must be zero outside its
    /// first `used` rows and columns, and `out` after those columns.
    #[inline(always)]
    pub(crate) fn transform<const R: usize>(&self, matrix: &[[[f32; 4]; N]; R], used: usize, out: &mut Self) {
        let entries = self.as_slice();
        if N > 2 {
            // Unrolled, a long product would only add code.
            let (row, wanted) =
                (Matrix::new(&entries[..used], used), Wanted { columns: padded(used), is_upper: false });
            let out = bytemuck::cast_slice_mut(&mut out.0);
            return partial_product(row, bytemuck::cast_slice(matrix), 4 * N, wanted, out);
        }
        let mut total = Self::load(&matrix[0]).scaled(entries[0]);
        for row in 1..R {
            total = total.plus(entries[row], &Self::load(&matrix[row]));
        }
        *out = total;
    }
}

// The compiler turns these into vector code.

kernel! {
    #[inline(never)]
    fn write_scaled<L>(out: &mut [MaybeUninit<f32>], factor: f32, row: &[f32]) {
        out.iter_mut().zip(row).for_each(|(out, value)| _ = out.write(value * factor));
    }
}

kernel! {
    #[inline(never)]
    fn write_products<L>(out: &mut [MaybeUninit<f32>], a: &[f32], b: &[f32]) {
        out.iter_mut().zip(a.iter().zip(b)).for_each(|(out, (a, b))| _ = out.write(a * b));
    }
}

kernel! {
    #[inline(never)]
    fn write_sum<L>(out: &mut [MaybeUninit<f32>], a: &[f32], factor: f32, b: &[f32]) {
        out.iter_mut().zip(a.iter().zip(b)).for_each(|(out, (a, b))| _ = out.write(a + b * factor));
    }
}
