//! Checks on a reading that may have gone wrong although every line could be read.

use advir_data::{Error, Result, Task};

use crate::Parsed;
use crate::parsed::Values;

/// Checks a threshold that the reader chose itself.
pub(super) fn check_threshold(parsed: &Parsed, threshold: f32, notes: &mut Vec<String>) -> Result<()> {
    if let Some(doubt) = &parsed.threshold_doubt {
        return Err(Error::Usage(doubt.clone()));
    }
    let rows = parsed.judgements.len();
    let positives = || parsed.judgements.iter().map(|row| row.value).filter(|&value| value >= threshold);
    let (count, highest) = (positives().count(), parsed.unsplit().highest_value());
    let is_graded = parsed.values == Values::Grades && positives().any(|value| value < highest);
    if !is_graded || rows < 4 || count * 4 < rows * 3 {
        return Ok(());
    }
    let fact = format!(
        "labels go up to {highest}, and {threshold} and up makes {}% of the rows positives",
        count as u64 * 100 / rows as u64
    );
    match parsed.collection.task() {
        // Only in search are the listed rows all that there is to rank.
        Task::Search if count * 10 >= rows * 9 => {
            return Err(Error::Usage(format!(
                "the {fact}, which leaves nearly nothing to rank them above. Set the threshold (--threshold)"
            )));
        }
        // Counts of plays or clicks, and NCF's ratings, are meant to be all positives.
        Task::Recommendation if highest > 5.0 || parsed.pools.is_some() => {}
        _ => notes.push(format!("The {fact}. If the low grades mean \"poor\", raise the threshold (--threshold).")),
    }
    Ok(())
}
