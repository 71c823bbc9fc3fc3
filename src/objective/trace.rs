//! Looking at what an objective does to one example, without learning from it.

use super::pairs::{Codes, Pairs, Scores};
use crate::data::DocId;
use crate::model::Encoder;
use crate::perturbation::{Direction, Push};
use crate::ranker::Query;
use crate::settings::Perturbation;

/// One example's scores and perturbations.
pub(crate) struct Trace {
    pub scores: Scores,
    /// η of the query and of the document, for the positive and then the negative. See [`Encoder::eta`].
    pub etas: [[Vec<Vec<f32>>; 2]; 2],
}

/// Runs the training code itself on the batch's first example.
pub(crate) fn of(encoder: &mut impl Encoder, work: &Pairs<'_>) -> Trace {
    let (objective, mut codes) = (work.objective, Codes::default());
    let scores = objective.apply(&mut ForwardOnly(encoder), work.examples[0], Pairs::luck(work.seed, 0), &mut codes);
    if objective.perturbation == Perturbation::None {
        return Trace { scores, etas: Default::default() };
    }
    let ([query, positive], [own_query, negative]) = (&codes.moved_positive, &codes.moved_negative);
    let second_query = if objective.shares_query() { query } else { own_query };
    Trace { scores, etas: [[query, positive], [second_query, negative]].map(|pair| pair.map(|code| encoder.eta(code))) }
}

/// An encoder that drops every gradient. Its calls stay out of line, to keep the wasm file small.
struct ForwardOnly<'a, E>(&'a mut E);

impl<E: Encoder> Encoder for ForwardOnly<'_, E> {
    type Vector = E::Vector;
    type Code = E::Code;

    fn vector(code: &E::Code) -> &E::Vector {
        E::vector(code)
    }

    fn query(&mut self, query: Query<'_>, code: &mut E::Code) {
        self.0.query(query, code);
    }

    fn document(&mut self, document: DocId, code: &mut E::Code) {
        self.0.document(document, code);
    }

    #[inline(never)]
    fn perturb(&mut self, clean: &E::Code, way: Direction<'_, E::Vector>, push: Push, moved: &mut E::Code) {
        self.0.perturb(clean, way, push, moved);
    }

    fn backward(&mut self, _: &E::Code, _: &E::Vector, _: f32) {}

    fn eta(&self, moved: &E::Code) -> Vec<Vec<f32>> {
        self.0.eta(moved)
    }
}
