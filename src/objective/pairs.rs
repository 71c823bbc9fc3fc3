//! The paper's objectives for one positive and one sampled negative.

use std::ops::Range;

use super::{divergence, logistic_loss, measuring_mask, sigmoid};
use crate::data::{DocId, QueryId};
use crate::model::{Encoder, Tally, Vector, Work};
use crate::perturbation::{Direction, Push};
use crate::random::scramble;
use crate::ranker::Query;
use crate::settings::{Form, Norm, Perturbation, Settings};

/// A query, one of its labelled documents, and a document drawn from its unlabelled ones.
#[derive(Debug, Clone, Copy, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Example {
    pub query: QueryId,
    pub positive: DocId,
    pub negative: DocId,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Objective {
    pub form: Form,
    pub perturbation: Perturbation,
    pub alpha: f32,
    pub query_push: Push,
    pub document_push: Push,
}

/// The scores of an example's positive and negative.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Scores {
    pub clean: [f32; 2],
    pub perturbed: [f32; 2],
}

/// An example's encoded inputs.
#[derive(Default)]
pub(crate) struct Codes<C> {
    pub query: C,
    pub positive: C,
    pub negative: C,
    /// The perturbed query and positive.
    pub moved_positive: [C; 2],
    /// The perturbed query and negative. A pairwise term shares the positive's query, and leaves this one unset.
    pub moved_negative: [C; 2],
}

impl Objective {
    pub(crate) fn new(settings: &Settings) -> Self {
        let push = |own: Option<f64>| Push { size: own.unwrap_or(settings.epsilon) as f32, norm: settings.norm };
        Self {
            form: settings.form,
            perturbation: settings.method.perturbation(),
            alpha: settings.alpha as f32,
            query_push: push(settings.epsilon_query),
            document_push: push(settings.epsilon_document),
        }
    }

    pub(crate) fn unperturbed(self) -> Self {
        Self { perturbation: Perturbation::None, ..self }
    }

    /// Whether positive and negative are scored against one perturbed query.
    pub(crate) fn shares_query(&self) -> bool {
        self.form == Form::Pairwise && self.perturbation != Perturbation::Virtual
    }

    /// `J`, from the scores of the positive and the negative.
    pub(crate) fn loss(&self, [positive, negative]: [f32; 2]) -> f32 {
        match self.form {
            Form::Pairwise => logistic_loss(positive - negative),
            Form::Pointwise => logistic_loss(positive) + logistic_loss(-negative),
        }
    }

    /// The term that the perturbation adds to the loss, before α.
    pub(crate) fn perturbed_loss(&self, scores: &Scores) -> Option<f32> {
        let Scores { clean, perturbed } = *scores;
        match self.perturbation {
            Perturbation::None => None,
            Perturbation::Adversarial | Perturbation::Random => Some(self.loss(perturbed)),
            Perturbation::Virtual => Some(divergence(clean[0], perturbed[0]) + divergence(clean[1], perturbed[1])),
        }
    }

    /// Takes one example through the model and back. `luck` supplies its random bits: the lowest four are the
    /// virtual signs, as query and document of the positive, then of the negative.
    #[inline(always)]
    pub(crate) fn apply<E: Encoder>(
        &self,
        e: &mut E,
        example: Example,
        luck: u64,
        codes: &mut Codes<E::Code>,
    ) -> Scores {
        let Codes { query, positive, negative, moved_positive, moved_negative } = codes;
        e.query(Query::Known(example.query), query);
        e.document(example.positive, positive);
        e.document(example.negative, negative);
        let clean = match self.form {
            Form::Pairwise => pairwise(e, [query, positive, negative], 1.0, 1.0),
            Form::Pointwise => {
                [pointwise(e, [query, positive], 1.0, 1.0, 1.0), pointwise(e, [query, negative], -1.0, 1.0, 1.0)]
            }
        };
        let perturbed = match (self.perturbation, self.form) {
            (Perturbation::None, _) => clean,
            (Perturbation::Virtual, _) => [
                self.smooth(e, [query, positive], luck, self.alpha, moved_positive),
                self.smooth(e, [query, negative], luck >> 2, self.alpha, moved_negative),
            ],
            (_, Form::Pairwise) => {
                // The loss rises with f⁻ - f⁺. Its own slope only scales the direction, so it is left out.
                let gap = E::vector(negative).plus(-1.0, E::vector(positive));
                let ([new_query, new_positive], [_, new_negative]) = (moved_positive, moved_negative);
                e.perturb(query, self.way(&gap, luck), self.query_push, new_query);
                e.perturb(positive, self.way(E::vector(query), luck ^ 1), self.document_push.times(-1.0), new_positive);
                e.perturb(negative, self.way(E::vector(query), luck ^ 2), self.document_push, new_negative);
                pairwise(e, [new_query, new_positive, new_negative], self.alpha, 0.0)
            }
            (_, Form::Pointwise) => {
                self.push_both(e, [query, positive], [-1.0; 2], luck, moved_positive);
                self.push_both(e, [query, negative], [1.0; 2], luck ^ 2, moved_negative);
                [
                    pointwise(e, moved_positive.each_ref(), 1.0, self.alpha, 0.0),
                    pointwise(e, moved_negative.each_ref(), -1.0, self.alpha, 0.0),
                ]
            }
        };
        Scores { clean, perturbed }
    }

    /// `J_KL` for one query and document; returns the perturbed score. The output is one Bernoulli, so one power
    /// iteration gives the score's gradient with a fair random sign. The clean side is held constant.
    #[inline(always)]
    pub(crate) fn smooth<E: Encoder>(
        &self,
        e: &mut E,
        [query, document]: [&E::Code; 2],
        luck: u64,
        weight: f32,
        moved: &mut [E::Code; 2],
    ) -> f32 {
        let signs = [1.0 - 2.0 * (luck as u8 & 1) as f32, 1.0 - (luck as u8 & 2) as f32];
        self.push_both(e, [query, document], signs, luck, moved);
        let (clean, perturbed) = (score::<E>([query, document]), score::<E>(moved.each_ref()));
        back_through_score(e, moved.each_ref(), weight * (sigmoid(perturbed) - sigmoid(clean)), 0.0);
        perturbed
    }

    /// Moves a query and a document; a sign of 1 moves one so as to raise their score.
    #[inline(always)]
    fn push_both<E: Encoder>(
        &self,
        e: &mut E,
        [query, document]: [&E::Code; 2],
        signs: [f32; 2],
        luck: u64,
        [new_query, new_document]: &mut [E::Code; 2],
    ) {
        e.perturb(query, self.way(E::vector(document), luck), self.query_push.times(signs[0]), new_query);
        e.perturb(document, self.way(E::vector(query), luck ^ 1), self.document_push.times(signs[1]), new_document);
    }

    #[inline(always)]
    fn way<'a, V>(&self, uphill: &'a V, seed: u64) -> Direction<'a, V> {
        match self.perturbation {
            Perturbation::Random => Direction::Random(seed),
            Perturbation::Virtual => Direction::Probed(uphill, seed),
            Perturbation::None | Perturbation::Adversarial => Direction::Along(uphill),
        }
    }
}

#[inline(always)]
pub(crate) fn score<E: Encoder>([query, document]: [&E::Code; 2]) -> f32 {
    E::vector(query).dot(E::vector(document))
}

/// Back-propagates `weight · -log σ(f⁺ - f⁻)`, and returns the two scores.
#[inline(always)]
fn pairwise<E: Encoder>(e: &mut E, [query, positive, negative]: [&E::Code; 3], weight: f32, shrink: f32) -> [f32; 2] {
    let gap = E::vector(negative).plus(-1.0, E::vector(positive));
    let slope = weight * sigmoid(E::vector(query).dot(&gap));
    e.backward(query, &gap.scaled(slope), shrink);
    e.backward(positive, &E::vector(query).scaled(-slope), shrink);
    e.backward(negative, &E::vector(query).scaled(slope), shrink);
    [score::<E>([query, positive]), score::<E>([query, negative])]
}

/// Back-propagates `weight · -log σ(label · f)` for a label of ±1, and returns the score.
#[inline(always)]
fn pointwise<E: Encoder>(e: &mut E, pair: [&E::Code; 2], label: f32, weight: f32, shrink: f32) -> f32 {
    let score = score::<E>(pair);
    back_through_score(e, pair, -label * weight * sigmoid(-label * score), shrink);
    score
}

/// An example's query meets two documents, so it takes half of its L2 penalty with each.
#[inline(always)]
fn back_through_score<E: Encoder>(e: &mut E, [query, document]: [&E::Code; 2], slope: f32, shrink: f32) {
    e.backward(query, &E::vector(document).scaled(slope), shrink / 2.0);
    e.backward(document, &E::vector(query).scaled(slope), shrink);
}

/// A batch of examples.
pub(crate) struct Pairs<'a> {
    pub objective: Objective,
    pub examples: &'a [Example],
    pub seed: u64,
}

impl Pairs<'_> {
    /// The random bits of the example at `index`.
    #[inline(always)]
    pub(crate) fn luck(seed: u64, index: usize) -> u64 {
        scramble(seed.wrapping_add(index as u64))
    }

    #[inline(always)]
    fn run_as<E: Encoder>(&self, objective: Objective, encoder: &mut E, items: Range<usize>) -> Tally {
        let (mut codes, mut tally, mask) = (Codes::default(), Tally::default(), measuring_mask(self.len()));
        for (index, &example) in items.clone().zip(&self.examples[items]) {
            let scores = objective.apply(encoder, example, Self::luck(self.seed, index), &mut codes);
            if index & mask == 0 {
                measure(&self.objective, scores, &mut tally);
            }
        }
        tally
    }
}

impl Work for Pairs<'_> {
    fn len(&self) -> usize {
        self.examples.len()
    }

    fn perturbs(&self) -> bool {
        self.objective.perturbation != Perturbation::None
    }

    fn inputs(&self) -> (Vec<QueryId>, Vec<DocId>) {
        let documents = self.examples.iter().flat_map(|example| [example.positive, example.negative]);
        (self.examples.iter().map(|example| example.query).collect(), documents.collect())
    }

    #[inline(always)]
    fn run<E: Encoder>(&self, encoder: &mut E, items: Range<usize>) -> Tally {
        // With its choices spelled out as constants, the compiler drops every branch that a loop cannot take.
        let Objective { form, perturbation, query_push, document_push, alpha } = self.objective;
        let (query_push, document_push, norm) =
            (Push::l2(query_push.size), Push::l2(document_push.size), document_push.norm);
        let usual = |perturbation| Objective { form: Form::Pairwise, perturbation, alpha, query_push, document_push };
        match (form, perturbation, norm) {
            (Form::Pairwise, Perturbation::None, _) if E::IS_TINY => {
                self.run_as(usual(Perturbation::None), encoder, items)
            }
            (Form::Pairwise, Perturbation::Adversarial, Norm::L2) if E::IS_TINY => {
                self.run_as(usual(Perturbation::Adversarial), encoder, items)
            }
            _ => self.run_as(self.objective, encoder, items),
        }
    }
}

#[inline(never)]
fn measure(objective: &Objective, scores: Scores, tally: &mut Tally) {
    tally.clean += f64::from(objective.loss(scores.clean));
    tally.clean_count += 1.0;
    if let Some(loss) = objective.perturbed_loss(&scores) {
        tally.perturbed += f64::from(loss);
        tally.perturbed_count += 1.0;
    }
}
