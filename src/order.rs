//! Ordering by score.

/// The positions of the `count` highest scores, best first and ties by position, without sorting the rest. Masked ones
/// are left out.
pub(crate) fn top(scores: &[f32], count: usize) -> Vec<usize> {
    // As whole numbers, these keys ascend where the scores descend.
    let key = |(score, at): (&f32, u64)| {
        let bits = score.to_bits();
        u64::from(if score.is_sign_negative() { bits } else { bits ^ 0x7fff_ffff }) << 32 | at
    };
    let mut keys: Vec<u64> = scores.iter().zip(0..).filter(|(score, _)| **score > f32::NEG_INFINITY).map(key).collect();
    if count < keys.len() {
        keys.select_nth_unstable(count);
        keys.truncate(count);
    }
    keys.sort_unstable();
    keys.into_iter().map(|key| key as u32 as usize).collect()
}

/// The values from the highest to the lowest.
pub(crate) fn descending(values: &[f32]) -> Vec<f32> {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(|a, b| b.total_cmp(a));
    sorted
}

#[cfg(test)]
mod tests {
    use crate::testing::everywhere;

    #[everywhere]
    fn top_orders_across_signs_breaks_ties_by_position_and_skips_masked_scores() {
        let scores = [-2.0, 0.5, f32::NEG_INFINITY, 3.0, -0.25, 0.5, 0.0, f32::NAN, f32::MIN];
        assert_eq!(super::top(&scores, 99), [3, 1, 5, 6, 4, 0, 8]);
        assert_eq!(super::top(&scores, 2), [3, 1]);
    }
}
