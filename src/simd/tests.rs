//! Each kernel against plain code, with each lane width.

use super::lanes::with_each_width;
use super::*;
use crate::random::{Random, Stream};
use crate::testing::{assert_close, everywhere};

fn numbers(count: usize, seed: u64) -> Vec<f32> {
    let mut random = Random::new(seed, Stream::Weights);
    (0..count).map(|_| random.within(1.0)).collect()
}

fn plain_dot(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[everywhere]
fn products_of_every_tile_shape_are_right() {
    with_each_width(|| {
        for (rows, width) in (0..13).flat_map(|rows| [4, 8, 12, 20, 36, 48, 76, 300].map(|width| (rows, width))) {
            let (left, right, mut out) = (numbers(rows * 7, 1), numbers(7 * width, 2), vec![9.0; rows * width + 1]);
            let entry = |at: usize| (0..5).map(|k| left[at / width * 7 + k] * right[k * width + at % width]).sum();
            let expected: Vec<f32> = (0..rows * width).map(entry).chain([9.0]).collect();
            product(Matrix::new(&left, 7).first_columns(5), &right, width, &mut out);
            assert_close(&out, &expected, 1e-5, "product");
        }
        let (table, mut gram) = (numbers(9 * 8, 3), vec![0.0; 6 * 8]);
        product(Matrix::new(&table, 8).first_columns(6).transposed(), &table, 8, &mut gram);
        let expected: Vec<f32> = (0..48).map(|at| table.chunks(8).map(|row| row[at / 8] * row[at % 8]).sum()).collect();
        assert_close(&gram, &expected, 1e-5, "gram");
    });
}

#[test]
#[should_panic(expected = "assertion failed")]
fn a_product_refuses_an_output_that_is_too_short() {
    product(Matrix::new(&[1.0; 4], 2), &[1.0; 8], 4, &mut [0.0; 7]);
}

#[everywhere]
fn row_kernels_are_right_at_every_length() {
    with_each_width(|| {
        for length in (0..60).step_by(4) {
            let (a, b) = (numbers(length, 1), numbers(length, 2));
            assert_close(&[dot(&a, &b)], &[plain_dot(&a, &b)], 1e-5, "dot");
            let mut sum = a.clone();
            add_scaled(&mut sum, 0.5, &b);
            assert_close(&sum, &a.iter().zip(&b).map(|(a, b)| a + 0.5 * b).collect::<Vec<_>>(), 1e-6, "add_scaled");
            assert_eq!(count_at_least(&a, 0.25), a.iter().filter(|&&value| value >= 0.25).count());
        }
        for seed in 0..40 {
            let values = numbers(3 * STRIPES, seed);
            assert_eq!(maximum(&values), values.iter().copied().fold(f32::MIN, f32::max));
        }
    });
}

#[everywhere]
fn the_exponential_is_accurate_and_reaches_zero() {
    for value in (-800..800).map(|tenth| tenth as f32 / 10.0) {
        assert!((exp(value) / value.exp() - 1.0).abs() < 1e-5, "exp({value})");
    }
    assert_eq!((exp(0.0), exp(-100.0), exp(f32::NEG_INFINITY)), (1.0, 0.0, 0.0));
    assert!(exp(1e9).is_finite());
    with_each_width(|| {
        let mut values = numbers(4 * STRIPES, 1);
        values[3] = f32::NEG_INFINITY;
        let mut expected: Vec<f32> = values.iter().map(|value| ((value - 1.0) * 2.0).exp()).collect();
        (STRIPES..expected.len()).for_each(|at| expected[at] += expected[at - STRIPES]);
        striped_exp_sums(&mut values, 1.0, 2.0);
        assert_close(&values, &expected, 1e-5, "sums");
        assert_eq!(values[3], 0.0);
    });
}

#[everywhere]
fn the_hidden_layer_is_right() {
    with_each_width(|| {
        let (sums, bias, weights, mut out) = (numbers(72, 1), numbers(24, 2), numbers(24, 3), [0.0; 3]);
        relu_layer(&sums, &bias, &weights, 0.5, &mut out);
        let hidden = |row: &[f32]| row.iter().zip(&bias).map(|(sum, bias)| (sum + bias).max(0.0)).collect::<Vec<_>>();
        let expected: Vec<f32> = sums.chunks(24).map(|row| plain_dot(&hidden(row), &weights) + 0.5).collect();
        assert_close(&out, &expected, 1e-5, "layer");
    });
}

#[everywhere]
fn max_over_time_finds_the_first_best_window() {
    with_each_width(|| {
        let (flat, words) = (numbers(4 * 2 * STRIPES, 1), [1, 3, 2, 1, 3, 2, 0]);
        let projections = flat.as_chunks::<STRIPES>().0;
        let [best, winners] = max_over_time(projections, 2, &words);
        for filter in 0..STRIPES {
            let tap = |at: usize, tap: usize| projections[words[at + tap] as usize * 2 + tap][filter];
            let sums: Vec<f32> = (0..6).map(|at| tap(at, 0) + tap(at, 1)).collect();
            assert_eq!(best[filter], sums.iter().copied().fold(f32::MIN, f32::max));
            assert_eq!(Some(winners[filter] as usize), sums.iter().position(|&sum| sum == best[filter]));
        }
    });
}

#[everywhere]
fn packed_vectors_act_like_slices() {
    let (a, b, matrix) = (numbers(8, 1), numbers(8, 2), numbers(6 * 8, 3));
    let (packed, other) = (Packed::<2>::from_slice(&a), Packed::<2>::from_slice(&b));
    assert_close(&[packed.dot(&other)], &[plain_dot(&a, &b)], 1e-6, "dot");
    let expected: Vec<f32> = (0..8).map(|column| (0..6).map(|row| a[row] * matrix[row * 8 + column]).sum()).collect();
    let rows: &[[[f32; 4]; 2]] = bytemuck::cast_slice(&matrix);
    let mut out = Packed::default();
    packed.transform::<6>(rows.try_into().unwrap(), 6, &mut out);
    assert_close(out.as_slice(), &expected, 1e-6, "transform");
}

#[everywhere]
fn long_packed_vectors_act_like_slices() {
    with_each_width(|| {
        let (a, b) = (numbers(132, 1), numbers(132, 2));
        let (packed, other) = (Packed::<33>::from_slice(&a), Packed::<33>::from_slice(&b));
        let expected: Vec<f32> = a.iter().zip(&b).map(|(a, b)| (a + 0.5 * b) * b * 3.0).collect();
        assert_close(packed.plus(0.5, &other).times(&other).scaled(3.0).as_slice(), &expected, 1e-6, "long");
    });
}

#[everywhere]
fn dots_with_chosen_rows_are_right_for_any_count_and_length() {
    with_each_width(|| {
        let (table, rows) = (numbers(9 * 24, 1), [8, 0, 3, 3, 7, 1, 8, 2, 5]);
        for (count, length) in (0..=9).flat_map(|count| [4, 8, 12, 24].map(|length| (count, length))) {
            let (vector, mut out) = (numbers(length, 2), vec![0.0; count]);
            dots_with_rows(&vector, &table, 24, &rows[..count], &mut out);
            let expected: Vec<f32> =
                rows[..count].iter().map(|&row| plain_dot(&vector, &table[row as usize * 24..])).collect();
            assert_close(&out, &expected, 1e-5, "dots");
        }
    });
}
