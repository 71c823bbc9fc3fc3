//! `defend=stuffing` for the CNN. A model of text features needs nothing here: its stuffed negatives are rows of the
//! training set.

use std::borrow::Cow;

use advir_data::Task;

use super::Context;
use super::objective::{Example, item_seed};
use crate::hyperparameters::Defence;
use crate::model::lexicon::stuffed;
use crate::text_features::MOST_STUFFED_WORDS;

/// One example in so many gets a stuffed negative.
const ONE_IN: usize = 4;

/// A batch in which some negatives begin with words of their question.
pub(super) fn with_stuffed_negatives<'a>(
    examples: &'a [Example],
    context: Context<'_>,
    seed: u64,
) -> Cow<'a, [Example]> {
    if context.settings.defend == Defence::None || context.training_set.collection.task() != Task::Answering {
        return examples.into();
    }
    let stuff = |(index, &example): (usize, &Example)| {
        let draw = (item_seed(!seed, index) % (ONE_IN * MOST_STUFFED_WORDS) as u64) as usize;
        let words = if draw < MOST_STUFFED_WORDS { draw + 1 } else { 0 };
        Example { negative: stuffed(example.negative, words), ..example }
    };
    examples.iter().enumerate().map(stuff).collect()
}
