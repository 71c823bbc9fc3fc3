//! Hints that shorten the waits for a table that is larger than the processor's cache. They change no result.

/// Whether [`prefetch`] does anything. Wasm has no such instruction.
pub(crate) const CAN_PREFETCH: bool = cfg!(target_arch = "x86_64");

/// Asks the processor to bring these numbers into its cache.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub(crate) fn prefetch(values: &[f32]) {
    #[cfg(target_arch = "x86_64")]
    for value in values.iter().step_by(16).chain(values.last()) {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        // SAFETY: every x86-64 processor has the instruction, and it changes no memory.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(std::ptr::from_ref(value).cast()) }
    }
}

/// Zeros for a table that is read in random order. Linux is asked to keep them in huge pages, as NumPy asks, since
/// with small pages nearly every row needs its address looked up.
pub(crate) fn large_zeros(length: usize) -> Vec<f32> {
    let zeros = vec![0.0; length];
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let range = zeros.as_ptr_range();
        let (start, end) = (range.start.addr().next_multiple_of(HUGE_PAGE), range.end.addr() / HUGE_PAGE * HUGE_PAGE);
        if start < end {
            // SAFETY: the range lies inside `zeros`, and this advice leaves its contents alone. A refusal does no harm.
            unsafe { libc::madvise(range.start.with_addr(start).cast_mut().cast(), end - start, libc::MADV_HUGEPAGE) };
        }
    }
    zeros
}
