//! Ordering by score.

/// The positions of the `count` highest scores, best first and ties by position, without sorting the rest. Masked ones
/// are left out. Everything that orders by a number calls this, since each further sort adds kilobytes to the wasm file.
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
    top(values, values.len()).into_iter().map(|at| values[at]).collect()
}

/// The items from the lowest `turn` to the highest. Those of one turn keep their order.
pub(crate) fn in_turn<T>(items: Vec<T>, turn: impl Fn(&T) -> u8) -> Vec<T> {
    let scores: Vec<f32> = items.iter().map(|item| f32::from(u8::MAX - turn(item))).collect();
    let mut items: Vec<Option<T>> = items.into_iter().map(Some).collect();
    top(&scores, scores.len()).into_iter().filter_map(|at| items[at].take()).collect()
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

    #[everywhere]
    fn items_of_one_turn_keep_their_order() {
        assert_eq!(super::in_turn(vec![21, 12, 20, 5, 11], |number| number / 10), [5, 12, 11, 21, 20]);
    }
}
