//! The matrix product, in register tiles. Unlike a general library it packs and allocates nothing, which matters for
//! the thin matrices of this project.

use wide::f32x4;

use super::lanes::Lanes;

/// The left factor of a product: a strided view.
#[derive(Clone, Copy)]
pub(crate) struct Matrix<'a> {
    values: &'a [f32],
    rows: usize,
    columns: usize,
    row_stride: usize,
    column_stride: usize,
}

impl<'a> Matrix<'a> {
    /// Views rows of `width` numbers that are stored end to end.
    pub(crate) fn new(values: &'a [f32], width: usize) -> Self {
        Self { values, rows: values.len() / width, columns: width, row_stride: width, column_stride: 1 }
    }

    /// Keeps the first columns only.
    pub(crate) fn first_columns(self, columns: usize) -> Self {
        Self { columns: columns.min(self.columns), ..self }
    }

    pub(crate) fn transposed(self) -> Self {
        let Self { values, rows, columns, row_stride, column_stride } = self;
        Self { values, rows: columns, columns: rows, row_stride: column_stride, column_stride: row_stride }
    }
}

/// The entries of a product that are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    /// How many of the first columns; a multiple of four.
    pub columns: usize,
    /// Whether those below the diagonal may be skipped.
    pub is_upper: bool,
}

/// Writes `left · right` to `out`. The rows of `right` and `out` have `width` numbers, a multiple of four.
#[inline(always)]
pub(crate) fn product(left: Matrix<'_>, right: &[f32], width: usize, out: &mut [f32]) {
    partial_product(left, right, width, Wanted { columns: width, is_upper: false }, out);
}

kernel! {
    /// A part of [`product`]. Columns after the wanted ones are left as they are.
    fn partial_product<L>(left: Matrix<'_>, right: &[f32], width: usize, wanted: Wanted, out: &mut [f32]) {
        assert!(wanted.columns.is_multiple_of(4) && wanted.columns <= width);
        assert!(right.len() >= left.columns * width && out.len() >= left.rows * width);
        let operands = Operands { left, right: right.as_ptr(), width, wanted, out: out.as_mut_ptr() };
        let mut row = 0;
        while row < left.rows {
            // SAFETY: the assertions cover `right` and `out`, a `Matrix` never reaches past its values, and each
            // band ends at or before the last row.
            row += unsafe {
                match left.rows - row {
                    1 if wanted.columns >= 64 => operands.band::<L, 1, 8>(row),
                    1 => operands.band::<L, 1, 4>(row),
                    2 => operands.band::<L, 2, 2>(row),
                    3 | 6 => operands.band::<L, 3, 2>(row),
                    // Without fused multiply-add, a fifth row would no longer fit in the registers.
                    5.. if L::COUNT > 4 => operands.band::<L, 5, 2>(row),
                    _ => operands.band::<L, 4, 2>(row),
                }
            };
        }
    }
}

struct Operands<'a> {
    left: Matrix<'a>,
    right: *const f32,
    width: usize,
    wanted: Wanted,
    out: *mut f32,
}

impl Operands<'_> {
    /// Computes `R` rows from `row` on, `C` vectors at a time, and returns `R`.
    // In wasm each band gets the registers to itself. Natively it must be inlined to be compiled for AVX2.
    #[cfg_attr(target_arch = "wasm32", inline(never))]
    #[cfg_attr(not(target_arch = "wasm32"), inline(always))]
    unsafe fn band<L: Lanes, const R: usize, const C: usize>(&self, row: usize) -> usize {
        let Wanted { columns, is_upper } = self.wanted;
        let mut column = if is_upper { row - row % (C * L::COUNT) } else { 0 };
        unsafe {
            while column + C * L::COUNT <= columns {
                column += self.tile::<L, R, C>(row, column);
            }
            while C > 4 && column + 4 * L::COUNT <= columns {
                column += self.tile::<L, R, 4>(row, column);
            }
            while L::COUNT > 4 && column + L::COUNT <= columns {
                column += self.tile::<L, R, 1>(row, column);
            }
            while column < columns {
                column += self.tile::<f32x4, R, 1>(row, column);
            }
        }
        R
    }

    /// Computes `R` rows of `C` vectors, and returns how many columns that is.
    #[inline(always)]
    #[allow(clippy::needless_range_loop)]
    unsafe fn tile<L: Lanes, const R: usize, const C: usize>(&self, row: usize, column: usize) -> usize {
        let Matrix { values, columns, row_stride, column_stride, .. } = self.left;
        let mut sums = [[L::splat(0.0); C]; R];
        let mut left = values.as_ptr().wrapping_add(row * row_stride);
        let mut right = self.right.wrapping_add(column);
        unsafe {
            for _ in 0..columns {
                let vectors = right.cast::<[L; C]>().read_unaligned();
                for r in 0..R {
                    let factor = L::splat(*left.add(r * row_stride));
                    for c in 0..C {
                        sums[r][c] = factor.mul_add(vectors[c], sums[r][c]);
                    }
                }
                left = left.wrapping_add(column_stride);
                right = right.wrapping_add(self.width);
            }
            for r in 0..R {
                self.out.add((row + r) * self.width + column).cast::<[L; C]>().write_unaligned(sums[r]);
            }
        }
        C * L::COUNT
    }
}

kernel! {
    #[cfg(feature = "bench")]
    /// The yardstick of the benchmarks: independent multiply-adds on registers alone. Returns how many it did.
    fn multiply_add_loop<L>(rounds: usize) -> usize {
        const CHAINS: usize = 12;
        let (factor, term) = (L::splat(std::hint::black_box(0.999)), L::splat(std::hint::black_box(0.001)));
        let mut chains = std::hint::black_box([L::splat(1.0); CHAINS]);
        for _ in 0..rounds {
            for chain in &mut chains {
                *chain = chain.mul_add(factor, term);
            }
        }
        std::hint::black_box(chains.into_iter().fold(term, |total, chain| total.add(chain)));
        rounds * CHAINS * L::COUNT
    }
}
