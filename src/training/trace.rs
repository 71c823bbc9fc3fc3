//! Looking at what an objective does to one example, without learning from it.

use advir_data::DocId;

use super::objective::{Clean, ExampleScores, Examples, Objective, Perturbed, encode};
use crate::model::{Direction, Encoder, Query, Vector};
use crate::perturbation::Perturbation;

/// One example's scores and perturbations.
#[derive(Default)]
pub(crate) struct Trace {
    pub scores: ExampleScores,
    /// η of the query and of the document, for the positive and then the negative. See [`Encoder::eta`].
    pub etas: [[Vec<Vec<f32>>; 2]; 2],
    /// The vectors of the perturbed positive and negative.
    pub vectors: [Vec<f32>; 2],
}

/// Runs the training code itself on the batch's first example.
pub(super) fn of<O: Objective, E: Encoder>(encoder: &mut E, Examples { terms, examples, seed }: Examples<'_>) -> Trace {
    let (mut clean, mut perturbed) = (Clean::default(), Perturbed::default());
    encode(encoder, examples[0], &mut clean);
    let scores = O::backpropagate(&mut ForwardOnly(encoder), terms.for_item(seed, 0), &clean, &mut perturbed);
    if terms.perturbation == Perturbation::None {
        return Trace { scores, ..Trace::default() };
    }
    let Perturbed { query, positive, second_query, negative } = &perturbed;
    let pairs = [[query, positive], [if terms.shares_query() { query } else { second_query }, negative]];
    Trace {
        scores,
        etas: pairs.map(|pair| pair.map(|input| encoder.eta(input))),
        vectors: [positive, negative].map(|input| E::vector(input).entries().to_vec()),
    }
}

/// An encoder that drops every gradient at the weights.
struct ForwardOnly<'a, E>(&'a mut E);

impl<E: Encoder> Encoder for ForwardOnly<'_, E> {
    type Vector = E::Vector;
    type Activations = E::Activations;

    fn vector(activations: &E::Activations) -> &E::Vector {
        E::vector(activations)
    }

    fn query(&mut self, query: Query<'_>, out: &mut E::Activations) {
        self.0.query(query, out);
    }

    fn document(&mut self, document: DocId, out: &mut E::Activations) {
        self.0.document(document, out);
    }

    fn backward(&mut self, _: &E::Activations, _: &E::Vector, _: f32) {}

    fn input_gradient(
        &mut self,
        clean: &E::Activations,
        direction: Direction<'_, E::Vector>,
        out: &mut E::Activations,
    ) -> f32 {
        self.0.input_gradient(clean, direction, out)
    }

    fn embedding_gradient(&mut self, clean: &E::Activations, along: &E::Vector, out: &mut E::Activations) -> f32 {
        self.0.embedding_gradient(clean, along, out)
    }

    fn add_perturbation(&mut self, perturbed: &E::Activations, scale: f32, out: &mut E::Activations) -> f32 {
        self.0.add_perturbation(perturbed, scale, out)
    }

    fn add_scaled_gradient(&mut self, clean: &E::Activations, scale: f32, out: &mut E::Activations) {
        self.0.add_scaled_gradient(clean, scale, out);
    }

    fn add_shaped_gradient(&mut self, clean: &E::Activations, shape: &dyn Fn(&mut [f32]), out: &mut E::Activations) {
        self.0.add_shaped_gradient(clean, shape, out);
    }

    fn eta(&self, perturbed: &E::Activations) -> Vec<Vec<f32>> {
        self.0.eta(perturbed)
    }
}
