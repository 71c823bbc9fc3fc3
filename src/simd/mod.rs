//! All vector code and all `unsafe` code of the project, behind safe functions.
//!
//! Each kernel is written once against [`lanes::Lanes`]. It runs four lanes wide on wasm SIMD, SSE2 and NEON, and
//! eight lanes wide where the processor turns out to have AVX2 and FMA.
#![allow(unsafe_code)]

/// Declares a function whose body is compiled for each lane type `L`, and picks the widest at run time.
macro_rules! kernel {
    ($(#[$doc:meta])* fn $name:ident<$L:ident>($($arg:ident: $ty:ty),* $(,)?) $(-> $out:ty)? $body:block) => {
        $(#[$doc])*
        pub(crate) fn $name($($arg: $ty),*) $(-> $out)? {
            #[inline(always)]
            #[allow(clippy::extra_unused_type_parameters)]
            fn generic<$L: $crate::simd::lanes::Lanes>($($arg: $ty),*) $(-> $out)? $body

            #[cfg(target_arch = "x86_64")]
            if $crate::simd::lanes::has_avx2() {
                #[target_feature(enable = "avx2,fma")]
                fn avx2($($arg: $ty),*) $(-> $out)? {
                    generic::<$crate::simd::lanes::Avx2>($($arg),*)
                }
                // SAFETY: the processor has the features.
                return unsafe { avx2($($arg),*) };
            }
            generic::<wide::f32x4>($($arg),*)
        }
    };
}

mod lanes;
mod memory;
mod packed;
mod product;
mod rows;
#[cfg(test)]
mod tests;

pub(crate) use memory::{CAN_PREFETCH, large_zeros, prefetch};
pub(crate) use packed::Packed;
#[cfg(feature = "bench")]
pub(crate) use product::multiply_add_loop;
pub(crate) use product::{Matrix, Wanted, partial_product, product};
pub(crate) use rows::{
    AdamStep, STRIPES, adagrad_share, adam, add_scaled, count_at_least, count_below, dot, dots_with_rows, exp,
    max_over_time, maximum, relu_layer, striped_exp_sums,
};

/// The factor that brings a vector of this squared length to `length`. A zero vector gives 0.
#[inline(always)]
pub(crate) fn scale_to_length(length: f32, squared_length: f32) -> f32 {
    if squared_length > 1e-30 { length / squared_length.sqrt() } else { 0.0 }
}

/// Rounds a row length up to whole four-lane vectors.
pub(crate) fn padded(length: usize) -> usize {
    length.next_multiple_of(4)
}
