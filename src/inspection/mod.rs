//! What the views show. A view puts a [`Question`] to a session and gets an [`Answer`].
//!
//! Looking never changes a run: nothing here draws from the training generator.

mod edits;
mod example;
mod map;
mod names;
mod newcomer;
mod overview;
mod queries;
mod ranking;
mod sampler;
mod shares;
mod surface;
mod table;
#[cfg(test)]
mod tests;

pub use edits::edited_points;
pub use example::{ExampleChoice, Explanation, Step};
pub use map::ItemMap;
pub use names::{Found, Titled};
pub use overview::Overview;
pub use queries::{QueryCard, Role};
pub use ranking::{Ranking, Subject};
pub use sampler::{Mistakes, Sampling};
use serde::{Deserialize, Serialize};
pub use surface::Surface;
pub use table::TablePiece;

use crate::evaluation::{Evaluation, Evaluator, LabelSet};
use crate::session::Learner;
use crate::training::Trainer;
use crate::{Error, Result, Session};

/// Queries and documents are named by their ids, as the data spell them. Without a query, a typical one is taken.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Question {
    /// The test figures, under an attack of this size if one is given.
    Quality {
        #[serde(default)]
        attack: Option<f32>,
    },
    Query {
        #[serde(default)]
        query: Option<String>,
        role: Role,
    },
    Ranking {
        subject: Subject,
        #[serde(default)]
        attack: Option<f32>,
    },
    /// The run's own sampler, or the softmax whatever the method. Each `round` gives other draws.
    Sampler {
        #[serde(default)]
        query: Option<String>,
        round: u32,
        #[serde(default)]
        softmax: bool,
    },
    Mistakes {
        taus: Vec<f32>,
    },
    Example {
        pick: ExampleChoice,
    },
    Step {
        pick: ExampleChoice,
    },
    Map {
        pick: ExampleChoice,
    },
    /// The whole model of two features. A point is safe if a push of length `reach` cannot take it across.
    Surface {
        reach: f32,
    },
    /// Items by title, besides those that are `chosen` already.
    Search {
        text: String,
        chosen: Vec<String>,
    },
    /// Rankings as CSV, from this position among the queries.
    Table {
        from: usize,
    },
    /// Fails if the setting cannot take this value.
    Setting {
        key: String,
        value: String,
    },
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", content = "value", rename_all = "lowercase")]
pub enum Answer {
    Quality(Evaluation),
    Query(QueryCard),
    Ranking(Ranking),
    Sampler(Sampling),
    Mistakes(Mistakes),
    Example(Box<Explanation>),
    Step(Box<Step>),
    Map(ItemMap),
    Surface(Surface),
    Search(Found),
    Table(TablePiece),
    Setting(bool),
}

/// A question that is being answered in slices. The session must not train meanwhile.
pub struct Inquiry {
    question: Question,
    evaluator: Option<Evaluator>,
}

impl Inquiry {
    pub fn new(question: Question) -> Self {
        Self { question, evaluator: None }
    }

    /// Does one short piece; gives the answer after the last.
    pub fn step(&mut self, session: &mut Session) -> Result<Option<Answer>> {
        let needs_scores =
            !matches!(self.question, Question::Query { .. } | Question::Search { .. } | Question::Setting { .. });
        if needs_scores && !session.prepare() {
            return Ok(None);
        }
        Ok(Some(match &self.question {
            Question::Quality { attack } => {
                let evaluator = match &mut self.evaluator {
                    Some(evaluator) => evaluator,
                    empty => empty.insert(session.evaluator(LabelSet::Test, attack.filter(|&size| size != 0.0))?),
                };
                return Ok(session.continue_evaluation(evaluator).map(Answer::Quality));
            }
            Question::Query { query, role } => Answer::Query(session.query_card(query.as_deref(), *role)?),
            Question::Ranking { subject, attack } => Answer::Ranking(session.ranking(subject, *attack)?),
            Question::Sampler { query, round, softmax } => {
                Answer::Sampler(session.sampling(query.as_deref(), *round, *softmax)?)
            }
            Question::Table { from } => Answer::Table(session.table_piece(*from)),
            Question::Mistakes { taus } => Answer::Mistakes(session.mistakes(taus)),
            Question::Example { pick } => Answer::Example(session.explain(pick)?.into()),
            Question::Step { pick } => Answer::Step(session.slow_motion(pick)?.into()),
            Question::Map { pick } => Answer::Map(session.item_map(pick)?),
            Question::Surface { reach } => Answer::Surface(session.surface(*reach)?),
            Question::Search { text, chosen } => Answer::Search(session.search(text, chosen)),
            Question::Setting { key, value } => {
                Answer::Setting(session.settings.clone().set(key, value).map(|()| true)?)
            }
        }))
    }
}

impl Session {
    /// Answers a question in one go.
    pub fn inspect(&mut self, question: Question) -> Result<Answer> {
        let mut inquiry = Inquiry::new(question);
        loop {
            if let Some(answer) = inquiry.step(self)? {
                return Ok(answer);
            }
        }
    }
}

impl Learner {
    fn trainer(&mut self) -> Result<&mut Trainer> {
        match self {
            Self::Gradient(trainer) => Ok(trainer),
            _ => Err(Error::Usage("this method has no gradient, so there is nothing to push or to follow".into())),
        }
    }
}
