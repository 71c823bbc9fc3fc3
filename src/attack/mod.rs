//! Attacks on a model's ranking, at test time. `docs/search.md` describes each.

mod gradient;
mod kind;
mod stuffing;
mod target;
mod typos;

pub use kind::AttackKind;
pub(crate) use target::{Edits, Target};

use advir_data::{Dataset, Task};

use crate::model::{Pipeline, Query, Ranker};
use crate::text_features::TextFeatures;
use crate::{Error, Result};

/// The most words that an attack may add or mistype.
const MOST_WORDS: f32 = 100.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Attack {
    pub kind: AttackKind,
    pub size: f32,
}

impl Attack {
    /// Says why this attack is impossible on such data, if it is.
    pub(crate) fn check(self, task: Task) -> Result<()> {
        let Self { kind, size } = self;
        let problem = if !kind.supports(task) {
            let others = AttackKind::ALL.iter().filter(|other| other.supports(task)).map(|other| other.name());
            format!(
                "the attack {kind} does not work on this kind of data; use {}",
                others.collect::<Vec<_>>().join(", ")
            )
        } else if kind.edits_words() && !((0.0..=MOST_WORDS).contains(&size) && size.fract() == 0.0) {
            format!("the size of the attack {kind} must be a whole number of words from 0 to {MOST_WORDS}; got {size}")
        } else if !(0.0..=1000.0).contains(&size) {
            format!("the attack's size must be a number from 0 to 1000; got {size}")
        } else {
            return Ok(());
        };
        Err(Error::Usage(problem))
    }

    /// Turns clean `scores` into attacked ones. Masked documents stay masked.
    pub(crate) fn apply(self, ranker: &mut Pipeline, data: &Dataset, target: Target<'_>, scores: &mut [f32]) -> Edits {
        let Self { kind, size } = self;
        if kind.edits_words() {
            let index = &TextFeatures::of(data).index;
            let question = match target.query {
                Query::Known(query) => index.question(query),
                Query::Text(typed) => typed.into(),
                _ => "".into(),
            };
            let edit = if kind == AttackKind::Typos { typos::mistype_question } else { stuffing::stuff_answers };
            return edit(ranker, index, Target { query: Query::Text(&question), ..target }, size as usize, scores);
        }
        match kind {
            // A user without labels is ranked by popularity, which has no gradient.
            _ if matches!(target.query, Query::Known(user) if ranker.is_cold(user)) => {}
            AttackKind::GradientCentred => {
                gradient::move_centred(ranker, data.collection().documents(), target, size, scores)
            }
            _ => gradient::move_inputs(ranker, target, kind, size, scores),
        }
        Edits::default()
    }
}
