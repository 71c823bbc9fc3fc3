//! Kernels that run along rows of numbers.

use std::f32::consts::{LN_2, LOG2_E};

use wide::f32x4;

use super::lanes::Lanes;

/// How many numbers the striped kernels take at a time, whatever the lane width.
pub(crate) const STRIPES: usize = 16;

/// Two to the power of each lane, to a relative error of 3e-7. Lanes must be at most 127; -127 and less give 0.
#[inline(always)]
fn exp2<L: Lanes>(power: L) -> L {
    // Adding this rounds to a whole number, and leaves that number plus the exponent's bias in the low bits.
    const ROUND: f32 = 12_582_912.0 + 127.0;
    const TERMS: [f32; 5] = [9.671_51e-3, 5.550_734e-2, 0.240_222_42, LN_2 - 2e-7, 1.0];
    let power = L::splat(-127.0).max(power);
    let rounded = power.add(L::splat(ROUND));
    let fraction = rounded.add(L::splat(-ROUND)).mul_add(L::splat(-1.0), power);
    let mut value = L::splat(1.326_47e-3);
    for term in TERMS {
        value = value.mul_add(fraction, L::splat(term));
    }
    value.mul(rounded.bits_to_exponent())
}

/// The exponential of one number, several times faster than the standard library's on wasm. Saturates at 2¹²⁶.
#[inline(always)]
pub(crate) fn exp(value: f32) -> f32 {
    exp2(f32x4::splat(value * LOG2_E).fast_min(f32x4::splat(126.0))).to_array()[0]
}

kernel! {
    /// The dot product of two rows whose length is a multiple of four.
    fn dot<L>(a: &[f32], b: &[f32]) -> f32 {
        // No `zip` here and below: the wasm build would not inline it.
        let (mut a, mut b) = (a, &b[..a.len()]);
        let (mut even, mut odd, mut rest) = (L::splat(0.0), L::splat(0.0), f32x4::ZERO);
        while a.len() >= 2 * L::COUNT {
            even = L::load(a).mul_add(L::load(b), even);
            odd = L::load(&a[L::COUNT..]).mul_add(L::load(&b[L::COUNT..]), odd);
            (a, b) = (&a[2 * L::COUNT..], &b[2 * L::COUNT..]);
        }
        while !a.is_empty() {
            rest += f32x4::load(a) * f32x4::load(b);
            (a, b) = (&a[4..], &b[4..]);
        }
        even.add(odd).sum() + rest.sum()
    }
}

kernel! {
    /// The dot products of `vector`, whose length is a multiple of four, with the starts of some `rows` of a table.
    fn dots_with_rows<L>(vector: &[f32], table: &[f32], stride: usize, rows: &[u32], out: &mut [f32]) {
        let whole = vector.len() - vector.len() % L::COUNT;
        let mut out = &mut out[..rows.len()];
        // Four at a time, so that their waits overlap.
        for rows in rows.chunks(4) {
            let (mut four, mut sums, mut quads) = ([vector; 4], [L::splat(0.0); 4], [f32x4::ZERO; 4]);
            for lane in 0..4 {
                four[lane] = &table[rows[lane.min(rows.len() - 1)] as usize * stride..][..vector.len()];
            }
            for part in 0..vector.len() / L::COUNT {
                // SAFETY: the vector has this part, and each row is as long as the vector.
                let load = |row: &[f32]| unsafe { row.as_ptr().cast::<L>().add(part).read_unaligned() };
                for lane in 0..4 {
                    sums[lane] = load(vector).mul_add(load(four[lane]), sums[lane]);
                }
            }
            for lane in 0..4 {
                quads[lane] = sums[lane].quad();
                if whole < vector.len() {
                    quads[lane] += f32x4::load(&vector[whole..]) * f32x4::load(&four[lane][whole..]);
                }
            }
            let [a, b, c, d] = f32x4::transpose(quads);
            let totals = ((a + c) + (b + d)).to_array();
            match out.first_chunk_mut() {
                Some(out) => *out = totals,
                None => out.copy_from_slice(&totals[..rows.len()]),
            }
            out = &mut out[rows.len()..];
        }
    }
}

kernel! {
    /// `target += factor * source`, for rows whose length is a multiple of four.
    fn add_scaled<L>(target: &mut [f32], factor: f32, source: &[f32]) {
        let (mut source, mut target) = (&source[..target.len()], target);
        while target.len() >= L::COUNT {
            L::load(source).mul_add(L::splat(factor), L::load(target)).store(target);
            (source, target) = (&source[L::COUNT..], &mut target[L::COUNT..]);
        }
        if !target.is_empty() {
            (f32x4::load(source) * factor + f32x4::load(target)).store(target);
        }
    }
}

kernel! {
    /// The largest value of a row whose length is a multiple of [`STRIPES`].
    fn maximum<L>(values: &[f32]) -> f32 {
        let mut best = [L::splat(f32::NEG_INFINITY); 4];
        for chunk in values.as_chunks::<STRIPES>().0 {
            for (best, part) in best.iter_mut().zip(chunk.chunks_exact(L::COUNT)) {
                *best = best.max(L::load(part));
            }
        }
        best[0].max(best[1]).max(best[2].max(best[3])).lanes().iter().fold(f32::NEG_INFINITY, |a, &b| a.max(b))
    }
}

kernel! {
    /// Replaces each value by `exp((value - shift) * scale)` plus the result [`STRIPES`] places before it: running
    /// sums that need no horizontal step. No value may exceed `shift`.
    fn striped_exp_sums<L>(values: &mut [f32], shift: f32, scale: f32) {
        let (shift, scale) = (L::splat(-shift), L::splat(scale * LOG2_E));
        let mut sums = [L::splat(0.0); 4];
        for chunk in values.as_chunks_mut::<STRIPES>().0 {
            for (sum, part) in sums.iter_mut().zip(chunk.chunks_exact_mut(L::COUNT)) {
                *sum = sum.add(exp2(L::load(part).add(shift).mul(scale)));
                sum.store(part);
            }
        }
    }
}

/// How many of these ascending values are below the threshold.
#[inline(always)]
pub(crate) fn count_below(values: &[f32; STRIPES], threshold: f32) -> usize {
    let below = |at: usize| f32x4::load(&values[at..]).simd_lt(f32x4::splat(threshold)).to_bitmask() << at;
    (below(0) | below(4) | below(8) | below(12)).trailing_ones() as usize
}

kernel! {
    /// How many values are not below the threshold. NaN counts.
    fn count_at_least<L>(values: &[f32], threshold: f32) -> usize {
        // The compiler turns this into vector code.
        values.len() - values.iter().map(|&value| u32::from(value < threshold)).sum::<u32>() as usize
    }
}

kernel! {
    /// For each row of `sums`, writes `weights · relu(row + bias) + offset`. Rows are a multiple of eight long.
    fn relu_layer<L>(sums: &[f32], bias: &[f32], weights: &[f32], offset: f32, out: &mut [f32]) {
        for (row, out) in sums.chunks_exact(bias.len()).zip(out) {
            let mut total = L::splat(0.0);
            let layer = bias.chunks_exact(L::COUNT).zip(weights.chunks_exact(L::COUNT));
            for (sum, (bias, weight)) in row.chunks_exact(L::COUNT).zip(layer) {
                total = L::load(sum).add(L::load(bias)).max(L::splat(0.0)).mul_add(L::load(weight), total);
            }
            *out = total.sum() + offset;
        }
    }
}

kernel! {
    /// Max over time for [`STRIPES`] filters. `projections` holds `width` taps for each word, and `words` ends in
    /// `width - 1` padding words. Returns each filter's best sum and the first position that reaches it.
    fn max_over_time<L>(projections: &[[f32; STRIPES]], width: usize, words: &[u32]) -> [[f32; STRIPES]; 2] {
        let (mut best, mut winners) = ([L::splat(f32::NEG_INFINITY); 4], [L::splat(0.0); 4]);
        let mut position = L::splat(0.0);
        for window in words.windows(width) {
            let mut sums = [L::splat(0.0); 4];
            for (tap, &word) in window.iter().enumerate() {
                let projection = &projections[word as usize * width + tap];
                for (sum, part) in sums.iter_mut().zip(projection.chunks_exact(L::COUNT)) {
                    *sum = sum.add(L::load(part));
                }
            }
            for part in 0..STRIPES / L::COUNT {
                // Positions only grow, so the larger one is the later winner.
                winners[part] = winners[part].max(sums[part].where_greater(best[part], position));
                best[part] = best[part].max(sums[part]);
            }
            position = position.add(L::splat(1.0));
        }
        let mut result = [[0.0; STRIPES]; 2];
        for part in 0..STRIPES / L::COUNT {
            best[part].store(&mut result[0][part * L::COUNT..]);
            winners[part].store(&mut result[1][part * L::COUNT..]);
        }
        result
    }
}

/// The scalars of one Adam update.
#[derive(Clone, Copy)]
pub(crate) struct AdamStep {
    /// The learning rate, with the bias corrections folded in.
    pub rate: f32,
    pub betas: [f32; 2],
    pub epsilon: f32,
}

kernel! {
    /// One Adam update of `values`, and of the two `moments`.
    fn adam<L>(values: &mut [f32], gradient: &[f32], moments: [&mut [f32]; 2], step: AdamStep) {
        // Keeps the moments of an untouched weight from fading into subnormal numbers, which are slow.
        let flushed = |moment: f32| if moment.abs() < 1e-30 { 0.0 } else { moment };
        let ([first, second], [beta1, beta2]) = (moments, step.betas);
        // The compiler turns this into vector code.
        for ((value, &derivative), (mean, square)) in values.iter_mut().zip(gradient).zip(first.iter_mut().zip(second)) {
            *mean = flushed(beta1 * *mean + (1.0 - beta1) * derivative);
            *square = flushed(beta2 * *square + (1.0 - beta2) * derivative * derivative);
            *value -= step.rate * *mean / (square.sqrt() + step.epsilon);
        }
    }
}

/// The step of row-wise Adagrad, as a share of the learning rate. The row's `squares` gain the mean square of its
/// gradient over `length` entries.
#[inline(always)]
pub(crate) fn adagrad_share(squares: &mut f32, squared_gradient: f32, length: usize) -> f32 {
    *squares += squared_gradient / length as f32;
    1.0 / squares.sqrt()
}
