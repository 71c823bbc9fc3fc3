//! The figures of ranking without training, beside the run's own.

use serde::Serialize;

use crate::evaluation::{Evaluation, Evaluator, LabelSet};
use crate::{Method, Result, Session};

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Floor {
    pub method: Method,
    pub figures: Evaluation,
    /// What the user should know about the run's latest figures.
    pub notes: Vec<String>,
}

/// The floor's own session, while it is being measured.
pub(super) type FloorInProgress = Option<Box<(Session, Evaluator)>>;

impl Session {
    /// Does one short piece of measuring the floor, which is then kept.
    pub(super) fn continue_floor(&mut self, in_progress: &mut FloorInProgress) -> Result<Option<Floor>> {
        if self.known_floor.is_none() {
            let (session, evaluator) = &mut **match in_progress {
                Some(started) => started,
                None => in_progress.insert(Box::new((self.floor_session()?, self.evaluator(LabelSet::Test, None)?))),
            };
            self.known_floor = session.continue_evaluation(evaluator);
        }
        Ok(self.known_floor.as_ref().map(|floor| Floor {
            method: self.floor_method(),
            notes: [
                self.settings.departures(),
                self.last_test.as_ref().map(|test| self.notes_on(test, floor)).unwrap_or_default(),
            ]
            .concat(),
            figures: floor.clone(),
        }))
    }
}
