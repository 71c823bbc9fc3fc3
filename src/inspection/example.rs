//! One example, step by step: the draw, the scores, the gradient, η, the two losses and the update.

use serde::{Deserialize, Serialize};

use super::shares::{Input, Namer, Reading};
use super::{Role, Titled};
use crate::objective::pairs::{Example, Objective, Pairs};
use crate::objective::sigmoid;
use crate::objective::trace::Trace;
use crate::perturbation::Push;
use crate::ranker::{Candidates, Query};
use crate::settings::{Form, Negatives, Norm, Optimizer, Perturbation};
use crate::{Error, Result, Session};

/// A push this short measures the slope of the score.
const NUDGE: f32 = 1e-4;

/// Each `index` gives another of the query's positives, and another draw of the negative.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ExampleChoice {
    #[serde(default)]
    pub query: Option<String>,
    pub index: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Scores {
    pub positive: f32,
    pub negative: f32,
    pub loss: f32,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Pushes {
    /// Beside the positive. Features have no query of their own.
    pub query: Option<Reading>,
    pub positive: Option<Reading>,
    pub negative: Option<Reading>,
}

/// An example under the run's perturbation; under the adversarial one, for a method that trains with none.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Explanation {
    pub query: String,
    pub positive: Titled,
    pub negative: Titled,
    pub clean: Scores,
    /// Under a virtual perturbation, the loss is the sum of the two KL terms.
    pub perturbed: Scores,
    pub pushes: Pushes,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Draw {
    pub probability: f32,
    /// The negative's place by score, from 1, `among` the documents that could be drawn.
    pub rank: usize,
    pub among: usize,
    /// The logarithm of the softmax's denominator.
    pub log_total: f32,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Step {
    pub example: Explanation,
    pub draw: Draw,
    /// The clean loss's gradient at the positive's input.
    pub gradient: Option<Reading>,
    pub gradient_length: f32,
    /// The documents' ε.
    pub epsilon: f32,
    /// The weight of the perturbed term; 0 for a method that trains with none.
    pub alpha: f32,
    pub total: f32,
    /// The current learning rate, or the first once the run is finished.
    pub rate: f32,
    /// The clean scores of a copy of the model, after an update on this example alone.
    pub updated: Scores,
    pub pairwise: bool,
    pub max_norm: bool,
    pub adam: bool,
    pub is_finished: bool,
}

fn scores_of(objective: &Objective, [positive, negative]: [f32; 2]) -> Scores {
    Scores { positive, negative, loss: objective.loss([positive, negative]) }
}

impl Session {
    /// A method that draws no negatives is shown with uniform ones.
    pub(super) fn choose_example(&mut self, choice: &ExampleChoice) -> Result<(Example, Draw)> {
        self.learner.trainer()?;
        let query = self.choose_query(choice.query.as_deref(), Role::Training)?;
        let distribution = self.distribution(query, self.settings.method.negatives().unwrap_or(Negatives::Uniform));
        let (place, labelled) = (distribution.draw(choice.index.into()), self.clicks.labels.of(query));
        let negative =
            *distribution.documents.get(place).ok_or_else(|| Error::Data("there is nothing to draw".into()))?;
        let (probability, among) = (distribution.chances[place], distribution.documents.len());
        let log_total = distribution.scores[place] / self.settings.tau as f32 - probability.ln();
        let example = Example { query, positive: labelled[choice.index as usize % labelled.len()], negative };
        Ok((example, Draw { probability, rank: place + 1, among, log_total }))
    }

    /// The objective that [`Explanation`] shows.
    pub(super) fn shown_objective(&self) -> Objective {
        let objective = Objective::new(&self.settings);
        let is_plain = objective.perturbation == Perturbation::None;
        if is_plain { Objective { perturbation: Perturbation::Adversarial, ..objective } } else { objective }
    }

    pub(super) fn trace(&mut self, objective: Objective, example: Example, seed: u32) -> Result<Trace> {
        Ok(self.learner.trainer()?.player.network.trace(&Pairs { objective, examples: &[example], seed: seed.into() }))
    }

    fn read(&mut self, input: Input, rows: &[Vec<f32>]) -> Result<Option<Reading>> {
        let lexicon = self.learner.trainer()?.player.network.lexicon();
        Ok(Namer { collection: &self.data.collection, lexicon }.read(input, rows))
    }

    pub(super) fn explain(&mut self, choice: &ExampleChoice) -> Result<Explanation> {
        let (example @ Example { query, positive, negative }, _) = self.choose_example(choice)?;
        let objective = self.shown_objective();
        let Trace { scores, etas: [[of_query, of_positive], [_, of_negative]] } =
            self.trace(objective, example, choice.index)?;
        let loss = objective.perturbed_loss(&scores).unwrap_or_default();
        Ok(Explanation {
            query: self.query_id(query),
            positive: self.titled(Some(query), positive),
            negative: self.titled(Some(query), negative),
            clean: scores_of(&objective, scores.clean),
            perturbed: Scores { loss, ..scores_of(&objective, scores.perturbed) },
            pushes: Pushes {
                query: self.read(Input::Query(query), &of_query)?,
                positive: self.read(Input::Document(positive), &of_positive)?,
                negative: self.read(Input::Document(negative), &of_negative)?,
            },
        })
    }

    pub(super) fn slow_motion(&mut self, choice: &ExampleChoice) -> Result<Step> {
        let ((example, draw), explanation) = (self.choose_example(choice)?, self.explain(choice)?);
        let (objective, progress) = (Objective::new(&self.settings), self.progress());
        let (gradient, gradient_length) = self.input_gradient(objective, example)?;
        let trainer = self.learner.trainer()?;
        let rate = if progress.done {
            self.settings.learning_rate as f32
        } else {
            trainer.rate(&self.settings, progress.epoch)
        };
        let mut copy = trainer.player.duplicate();
        let work = Pairs { objective, examples: &[example], seed: choice.index.into() };
        copy.learn(&self.settings, (rate, 1), |network, pass| network.learn_pairs(&work, pass));
        let documents = Candidates::List(vec![example.positive, example.negative]);
        let updated = copy.network.score_few(Query::Known(example.query), &documents);
        let alpha = if objective.perturbation == Perturbation::None { 0.0 } else { objective.alpha };
        Ok(Step {
            total: explanation.clean.loss + alpha * explanation.perturbed.loss,
            example: explanation,
            draw,
            gradient,
            gradient_length,
            epsilon: objective.document_push.size,
            alpha,
            rate,
            updated: scores_of(&objective, [updated[0], updated[1]]),
            pairwise: objective.form == Form::Pairwise,
            max_norm: self.settings.norm == Norm::Max,
            adam: self.settings.optimizer == Optimizer::Adam,
            is_finished: progress.done,
        })
    }

    /// ∂J/∂d⁺ and its length. Training needs only the direction, so the length is measured here, by a tiny push.
    fn input_gradient(&mut self, objective: Objective, example: Example) -> Result<(Option<Reading>, f32)> {
        let (query_push, document_push) = (Push::l2(0.0), Push::l2(NUDGE));
        let nudge = Objective { perturbation: Perturbation::Adversarial, query_push, document_push, ..objective };
        let Trace { scores, etas: [[_, mut rows], _] } = self.trace(nudge, example, 0)?;
        let [positive, negative] = scores.clean;
        let slope = sigmoid(if objective.form == Form::Pairwise { negative - positive } else { -positive });
        let length = slope * (positive - scores.perturbed[0]).abs() / NUDGE;
        rows.iter_mut().flatten().for_each(|entry| *entry *= length / NUDGE);
        Ok((self.read(Input::Document(example.positive), &rows)?, length))
    }
}
