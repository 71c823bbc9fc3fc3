//! What the loss of one example must offer.

use advir_data::{DocId, QueryId};

use crate::hyperparameters::{Form, Hyperparameters};
use crate::loss::{self, IRRELEVANT, RELEVANT, Weight};
use crate::model::{Encoder, Query};
use crate::perturbation::{Adversary, Budget, Perturbation};
use crate::random::scramble;

/// A query, one of its labelled documents, and a document drawn from its unlabelled ones.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Example {
    pub query: QueryId,
    pub positive: DocId,
    pub negative: DocId,
}

/// An example's inputs, encoded.
#[derive(Default)]
pub(crate) struct Clean<A> {
    pub query: A,
    pub positive: A,
    pub negative: A,
}

/// Room for an example's perturbed inputs.
#[derive(Default)]
pub(crate) struct Perturbed<A> {
    pub query: A,
    pub positive: A,
    /// The query as it is perturbed for the negative, where the two documents have separate terms.
    pub second_query: A,
    pub negative: A,
}

impl<A> Clean<A> {
    #[inline(always)]
    pub(crate) fn inputs(&self) -> [&A; 3] {
        [&self.query, &self.positive, &self.negative]
    }
}

impl<A> Perturbed<A> {
    #[inline(always)]
    pub(crate) fn inputs(&self) -> [&A; 3] {
        [&self.query, &self.positive, &self.negative]
    }
}

/// The scores of an example's positive and negative.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct ExampleScores {
    pub clean: [f32; 2],
    pub perturbed: [f32; 2],
}

/// The settings of an objective's terms.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    pub form: Form,
    pub perturbation: Perturbation,
    pub alpha: f32,
    pub adversary: Adversary,
}

impl Terms {
    pub(crate) fn new(settings: &Hyperparameters, perturbation: Perturbation) -> Self {
        let budget = |own: Option<f64>| Budget { epsilon: own.unwrap_or(settings.epsilon) as f32, norm: settings.norm };
        let adversary = Adversary {
            query_budget: budget(settings.epsilon_query),
            document_budget: budget(settings.epsilon_document),
            is_random: perturbation == Perturbation::Random,
            seed: 0,
            perturbed: 0,
        };
        let form = if perturbation == Perturbation::Embedding { Form::Pairwise } else { settings.form };
        Self { form, perturbation, alpha: settings.alpha as f32, adversary }
    }

    /// These terms, with the random bits of a batch's item at `index`.
    #[inline(always)]
    pub(crate) fn for_item(self, batch_seed: u64, index: usize) -> Self {
        Self { adversary: Adversary { seed: item_seed(batch_seed, index), ..self.adversary }, ..self }
    }

    /// Whether positive and negative are scored against one perturbed query.
    pub(crate) fn shares_query(&self) -> bool {
        self.form == Form::Pairwise && self.perturbation != Perturbation::Virtual
    }

    /// `J`, from the scores of the positive and the negative.
    pub(crate) fn loss(&self, scores: [f32; 2]) -> f32 {
        match self.form {
            Form::Pairwise => loss::pairwise(scores),
            Form::Pointwise => loss::pointwise(scores[0], RELEVANT) + loss::pointwise(scores[1], IRRELEVANT),
        }
    }

    /// The term that the perturbation adds to the loss, before α.
    pub(crate) fn perturbed_loss(&self, ExampleScores { clean, perturbed }: ExampleScores) -> Option<f32> {
        match self.perturbation {
            Perturbation::None => None,
            Perturbation::Virtual => {
                Some(loss::kl_divergence(clean[0], perturbed[0]) + loss::kl_divergence(clean[1], perturbed[1]))
            }
            _ => Some(self.loss(perturbed)),
        }
    }
}

#[inline(always)]
pub(crate) fn item_seed(batch_seed: u64, index: usize) -> u64 {
    scramble(batch_seed.wrapping_add(index as u64))
}

/// The loss of one example, written once for all models.
pub(crate) trait Objective: Sync {
    /// Takes the loss's gradient back to the weights. Mark it `#[inline(always)]`: it is the body of the hot loop.
    fn backpropagate<E: Encoder>(
        model: &mut E,
        terms: Terms,
        clean: &Clean<E::Activations>,
        perturbed: &mut Perturbed<E::Activations>,
    ) -> ExampleScores;
}

/// Equation 1: the loss of the example as it is, and nothing else.
pub(crate) struct Unperturbed;

impl Objective for Unperturbed {
    #[inline(always)]
    fn backpropagate<E: Encoder>(
        model: &mut E,
        terms: Terms,
        clean: &Clean<E::Activations>,
        _: &mut Perturbed<E::Activations>,
    ) -> ExampleScores {
        let scores = match terms.form {
            Form::Pairwise => loss::backpropagate_pairwise(model, clean.inputs(), Weight::CLEAN),
            Form::Pointwise => [
                loss::backpropagate_pointwise(model, [&clean.query, &clean.positive], RELEVANT, Weight::CLEAN),
                loss::backpropagate_pointwise(model, [&clean.query, &clean.negative], IRRELEVANT, Weight::CLEAN),
            ],
        };
        ExampleScores { clean: scores, perturbed: scores }
    }
}

/// A batch of examples.
#[derive(Clone, Copy)]
pub(crate) struct Examples<'a> {
    pub terms: Terms,
    pub examples: &'a [Example],
    pub seed: u64,
}

#[inline(always)]
pub(super) fn encode<E: Encoder>(encoder: &mut E, example: Example, clean: &mut Clean<E::Activations>) {
    encoder.query(Query::Known(example.query), &mut clean.query);
    encoder.document(example.positive, &mut clean.positive);
    encoder.document(example.negative, &mut clean.negative);
}
