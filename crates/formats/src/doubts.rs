//! Checks on a reading that may have gone wrong although every line could be read.

use advir_data::{Error, Part, Result, Task};

use crate::parsed::Values;
use crate::{FileSummary, Options, Parsed};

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

/// Says so if a published validation or test file is read as training data, as BEIR's are where it has no `train.tsv`.
pub(super) fn held_out_file_in_training(files: &[FileSummary], options: &Options) -> Option<String> {
    let named = files.iter().filter(|file| file.part == Part::Train);
    let named: Vec<_> = named.filter_map(|file| Some((&file.name, Part::suggested_by(&file.name)?))).collect();
    let is_pooled = named.iter().any(|file| file.1 != named[0].1);
    let is_qrels = |name: &str| name.to_lowercase().contains("qrels");
    let has_test_file = files.iter().any(|file| file.part == Part::Test);
    let held_out = named.iter().filter(|(name, part)| *part != Part::Train && (is_pooled || is_qrels(name)));
    let names: Vec<_> = held_out.map(|file| file.0.as_str()).collect();
    (!names.is_empty() && !has_test_file && !options.trains_on_everything()).then(|| {
        format!(
            "The labels of {} are {}split anew, and most are trained on. So the figures cannot be compared with \
             published ones. To measure on all of one file, give it as the test part.",
            names.join(" and "),
            if is_pooled { "pooled and " } else { "" }
        )
    })
}
