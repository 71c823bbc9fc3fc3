//! The few vector operations that the kernels need, for each instruction set.

use bytemuck::{Pod, cast};
use wide::{f32x4, u32x4};

pub(crate) trait Lanes: Pod {
    const COUNT: usize;

    fn splat(value: f32) -> Self;
    fn add(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    /// `self * factor + term`, fused where the processor can.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// The larger lane. Meant for numbers; NaN gives either side.
    fn max(self, other: Self) -> Self;
    /// `value` where `self > other`, and 0 elsewhere.
    fn where_greater(self, other: Self, value: Self) -> Self;
    /// Moves the low bits of each lane into its exponent.
    fn bits_to_exponent(self) -> Self;

    #[inline(always)]
    fn load(values: &[f32]) -> Self {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&values[..Self::COUNT]))
    }

    #[inline(always)]
    fn store(self, values: &mut [f32]) {
        values[..Self::COUNT].copy_from_slice(self.lanes());
    }

    #[inline(always)]
    fn lanes(&self) -> &[f32] {
        bytemuck::cast_slice(std::slice::from_ref(self))
    }

    /// Adds the lanes up to four.
    #[inline(always)]
    fn quad(self) -> f32x4 {
        let mut quad = f32x4::load(self.lanes());
        if Self::COUNT == 8 {
            quad += f32x4::load(&self.lanes()[4..]);
        }
        quad
    }

    #[inline(always)]
    fn sum(self) -> f32 {
        let [a, b, c, d] = self.quad().to_array();
        (a + c) + (b + d)
    }
}

impl Lanes for f32x4 {
    const COUNT: usize = 4;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        f32x4::splat(value)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self * other
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        self.fast_max(other)
    }

    #[inline(always)]
    fn where_greater(self, other: Self, value: Self) -> Self {
        self.simd_gt(other) & value
    }

    #[inline(always)]
    fn bits_to_exponent(self) -> Self {
        cast(cast::<_, u32x4>(self) << 23_u32)
    }
}

#[cfg(target_arch = "x86_64")]
pub(crate) use avx2::{Avx2, has_avx2};

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    #[cfg(test)]
    thread_local! {
        /// Lets a test run the four-lane kernels on a processor that has AVX2.
        pub(super) static DISABLED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
    }

    #[inline]
    pub(crate) fn has_avx2() -> bool {
        #[cfg(test)]
        if DISABLED.get() {
            return false;
        }
        is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
    }

    /// Only the `kernel!` macro names this type, after [`has_avx2`]. That makes the intrinsics below safe to call.
    #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
    #[repr(transparent)]
    pub(crate) struct Avx2(__m256);

    impl crate::simd::lanes::Lanes for Avx2 {
        const COUNT: usize = 8;

        #[inline(always)]
        fn splat(value: f32) -> Self {
            Self(unsafe { _mm256_set1_ps(value) })
        }

        #[inline(always)]
        fn add(self, other: Self) -> Self {
            Self(unsafe { _mm256_add_ps(self.0, other.0) })
        }

        #[inline(always)]
        fn mul(self, other: Self) -> Self {
            Self(unsafe { _mm256_mul_ps(self.0, other.0) })
        }

        #[inline(always)]
        fn mul_add(self, factor: Self, term: Self) -> Self {
            Self(unsafe { _mm256_fmadd_ps(self.0, factor.0, term.0) })
        }

        #[inline(always)]
        fn max(self, other: Self) -> Self {
            Self(unsafe { _mm256_max_ps(self.0, other.0) })
        }

        #[inline(always)]
        fn where_greater(self, other: Self, value: Self) -> Self {
            Self(unsafe { _mm256_and_ps(_mm256_cmp_ps::<_CMP_GT_OQ>(self.0, other.0), value.0) })
        }

        #[inline(always)]
        fn bits_to_exponent(self) -> Self {
            Self(unsafe { _mm256_castsi256_ps(_mm256_slli_epi32::<23>(_mm256_castps_si256(self.0))) })
        }
    }
}

/// Runs a check with each lane type that this processor has.
#[cfg(test)]
pub(super) fn with_each_width(check: impl Fn()) {
    check();
    #[cfg(target_arch = "x86_64")]
    {
        avx2::DISABLED.set(true);
        check();
        avx2::DISABLED.set(false);
    }
}
