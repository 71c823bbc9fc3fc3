//! One example, step by step: the draw, the scores, the gradient, η, the two losses and the update.

use serde::{Deserialize, Serialize};

use super::shares::{Input, NamedVector, Namer};
use super::{Role, Titled};
use crate::hyperparameters::{Form, Norm, OptimizerKind};
use crate::loss::{adversarial_objective, sigmoid};
use crate::methods::Method;
use crate::model::{Candidates, Model, Query, with_model};
use crate::perturbation::{Budget, Perturbation};
use crate::sampling::Negatives;
use crate::training::objective::{Example, Examples, Terms};
use crate::training::trace::Trace;
use crate::{Error, Result, Session};

/// A perturbation this small measures the gradient of the score.
const NUDGE: f32 = 1e-4;
/// The example's hard negative is the hardest of so many draws, which are renewed so many times in a run.
const DRAWS: u64 = 5;
const RENEWALS: u64 = 10;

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
pub struct Perturbations {
    /// Beside the positive. Features have no query of their own.
    pub query: Option<NamedVector>,
    pub positive: Option<NamedVector>,
    pub negative: Option<NamedVector>,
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
    pub perturbations: Perturbations,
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
    pub gradient: Option<NamedVector>,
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

fn scores_of(terms: &Terms, [positive, negative]: [f32; 2]) -> Scores {
    Scores { positive, negative, loss: terms.loss([positive, negative]) }
}

impl Session {
    /// A method that draws no negatives is shown with uniform ones.
    ///
    /// A single draw is often easy even from a sampler that prefers hard negatives, so such a sampler is shown by the
    /// hardest of several draws. They are drawn afresh a few times in a run: often enough to see that the negative
    /// changes, and seldom enough to read it.
    pub(super) fn choose_example(&mut self, choice: &ExampleChoice) -> Result<(Example, Draw)> {
        self.trainer()?;
        let query = self.choose_query(choice.query.as_deref(), Role::Training)?;
        let (negatives, progress) = (self.settings.method.negatives().unwrap_or(Negatives::Uniform), self.progress());
        let distribution = self.distribution(query, negatives, choice.index);
        let renewal = u64::from(progress.epoch) * RENEWALS / u64::from(progress.epochs.max(1));
        let first = (u64::from(choice.index) * (RENEWALS + 1) + renewal) * DRAWS;
        let draws = if negatives == Negatives::Uniform { 1 } else { DRAWS };
        let place = (first..first + draws).map(|seed| distribution.draw(seed)).min().unwrap_or_default();
        let labelled = self.training_set.labels.of(query);
        let negative =
            *distribution.documents.get(place).ok_or_else(|| Error::Data("there is nothing to draw".into()))?;
        let (probability, among) = (distribution.chances[place], distribution.documents.len());
        let log_total = distribution.scores[place] / self.settings.hyper.tau as f32 - probability.ln();
        let example = Example { query, positive: labelled[choice.index as usize % labelled.len()], negative };
        Ok((example, Draw { probability, rank: place + 1, among, log_total }))
    }

    /// The method whose perturbation [`Explanation`] shows.
    pub(super) fn shown_method(&self) -> Method {
        if self.settings.method.perturbation() == Perturbation::None { Method::Advir } else { self.settings.method }
    }

    pub(super) fn terms(&self, method: Method) -> Terms {
        Terms::new(&self.settings.hyper, method.perturbation())
    }

    /// What a method's objective does to an example, on this run's model.
    pub(super) fn trace(&mut self, method: Method, terms: Terms, example: Example, seed: u32) -> Result<Trace> {
        let (network, batch) = (self.network()?, Examples { terms, examples: &[example], seed: seed.into() });
        Ok(method.algorithm().map(|algorithm| algorithm.objective.trace(network, batch)).unwrap_or_default())
    }

    fn read(&mut self, input: Input, rows: &[Vec<f32>]) -> Result<Option<NamedVector>> {
        let (collection, by_factor) =
            (self.training_set.collection.clone(), self.settings.method.perturbation() == Perturbation::Embedding);
        let lexicon = with_model!(self.network()?, model => model.lexicon());
        Ok(Namer { collection: &collection, lexicon, by_factor }.read(input, rows))
    }

    pub(super) fn explain(&mut self, choice: &ExampleChoice) -> Result<Explanation> {
        let (example @ Example { query, positive, negative }, _) = self.choose_example(choice)?;
        let (method, terms) = (self.shown_method(), self.terms(self.shown_method()));
        let Trace { scores, etas: [[of_query, of_positive], [_, of_negative]], .. } =
            self.trace(method, terms, example, choice.index)?;
        let loss = terms.perturbed_loss(scores).unwrap_or_default();
        Ok(Explanation {
            query: self.query_id(query),
            positive: self.titled_in_training(query, positive),
            negative: self.titled_in_training(query, negative),
            clean: scores_of(&terms, scores.clean),
            perturbed: Scores { loss, ..scores_of(&terms, scores.perturbed) },
            perturbations: Perturbations {
                query: self.read(Input::Query(query), &of_query)?,
                positive: self.read(Input::Document(positive), &of_positive)?,
                negative: self.read(Input::Document(negative), &of_negative)?,
            },
        })
    }

    pub(super) fn slow_motion(&mut self, choice: &ExampleChoice) -> Result<Step> {
        let ((example, draw), explanation) = (self.choose_example(choice)?, self.explain(choice)?);
        let (terms, progress) = (self.terms(self.settings.method), self.progress());
        let (gradient, gradient_length) = self.input_gradient(example)?;
        let (network, settings) = (self.network()?.clone(), &self.settings.hyper);
        let trainer = self.trainer()?;
        let rate = if progress.done { settings.learning_rate as f32 } else { trainer.rate(self.context()) };
        let batch = Examples { terms, examples: &[example], seed: choice.index.into() };
        let documents = Candidates::List(vec![example.positive, example.negative]);
        let mut copy = trainer.try_update(network, batch, rate, settings.l2 as f32);
        let updated = copy.score_few(Query::Known(example.query), &documents);
        let alpha = if terms.perturbation == Perturbation::None { 0.0 } else { terms.alpha };
        Ok(Step {
            total: adversarial_objective(explanation.clean.loss, explanation.perturbed.loss, alpha),
            example: explanation,
            draw,
            gradient,
            gradient_length,
            epsilon: terms.adversary.document_budget.epsilon,
            alpha,
            rate,
            updated: scores_of(&terms, [updated[0], updated[1]]),
            pairwise: terms.form == Form::Pairwise,
            max_norm: self.settings.hyper.norm == Norm::Max,
            adam: self.settings.hyper.optimizer == OptimizerKind::Adam,
            is_finished: progress.done,
        })
    }

    /// ∂J/∂d⁺ and its length. Training needs only the direction, so the length is measured here, by a finite difference.
    fn input_gradient(&mut self, example: Example) -> Result<(Option<NamedVector>, f32)> {
        let is_own = self.settings.method.perturbation() == Perturbation::Embedding;
        let method = if is_own { self.settings.method } else { Method::Advir };
        let mut terms = self.terms(method);
        (terms.adversary.query_budget, terms.adversary.document_budget) = (Budget::l2(0.0), Budget::l2(NUDGE));
        let Trace { scores, etas: [[_, mut rows], _], .. } = self.trace(method, terms, example, 0)?;
        let [positive, negative] = scores.clean;
        let derivative = sigmoid(if terms.form == Form::Pairwise { negative - positive } else { -positive });
        let length = derivative * (positive - scores.perturbed[0]).abs() / NUDGE;
        rows.iter_mut().flatten().for_each(|entry| *entry *= length / NUDGE);
        Ok((self.read(Input::Document(example.positive), &rows)?, length))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Preset, Settings};
    use advir_data::toy;

    /// The example's negative at the end of each of twenty epochs.
    fn negatives(method: Method) -> Vec<(Example, Draw)> {
        let data = toy::dataset(&toy::rows(0)).unwrap();
        let settings = Settings::changed(&data, method, Preset::Class, &[("epochs", "20"), ("tau", "3")]).unwrap();
        let mut session = Session::start(data, settings).unwrap();
        let after = |epoch| {
            while session.progress().epoch < epoch {
                session.step().unwrap();
            }
            session.choose_example(&ExampleChoice::default()).unwrap()
        };
        (1..=20).map(after).collect()
    }

    #[test]
    fn the_hard_negative_is_hard_and_changes_during_a_run() {
        let (hard, uniform) = (negatives(Method::Sampling), negatives(Method::Plain));
        let ranks = |drawn: &[(Example, Draw)]| drawn.iter().map(|(_, draw)| draw.rank).sum::<usize>();
        assert!(3 * ranks(&hard) < ranks(&uniform), "{} {}", ranks(&hard), ranks(&uniform));
        assert!(hard.windows(2).filter(|pair| pair[0].0.negative != pair[1].0.negative).count() >= 5);
    }
}
