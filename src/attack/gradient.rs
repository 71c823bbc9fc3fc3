//! Attacks that move inputs by up to ε, in the L2 norm. A model without a gradient is left alone.
//!
//! Each document moves alone: a relevant one to lower its score, and any other to raise it.

use advir_data::{DocId, QueryId};
use ndarray::Array1;

use super::kind::AttackKind;
use super::target::Target;
use crate::model::{
    Candidates, Direction, Encoder, Model, Network, Pass, Pipeline, Query, Ranker, Vector, score, with_model,
};
use crate::order::top;
use crate::perturbation::{Budget, perturb};
use crate::simd::scale_to_length;

/// The query moves towards so many of the best-scored wrong documents.
const RIVALS: usize = 10;
/// The steps of `pgd`. They shrink evenly from ε.
const PGD_STEPS: usize = 10;

/// After a retriever, the inputs are the features of the documents that reach the second stage.
pub(super) fn move_inputs(
    ranker: &mut Pipeline,
    target: Target<'_>,
    kind: AttackKind,
    epsilon: f32,
    scores: &mut [f32],
) {
    let Some(retriever) = &ranker.retriever else {
        match ranker.scorer.network() {
            Some(Network::Mlp(model)) if kind == AttackKind::Certified => {
                let bounds = model.bounds();
                for (document, score) in target.candidates.iter().zip(scores).filter(|(_, score)| score.is_finite()) {
                    *score = bounds.extreme_score(model.input(document), target.direction(document) * epsilon);
                }
            }
            Some(network) => with_model!(network, model => follow_gradient(model, target, kind, epsilon, scores)),
            None => {}
        }
        return;
    };
    let shortlist = retriever.shortlist(target.query, target.candidates);
    let (positions, query) = (&shortlist.positions, QueryId(0));
    let is_relevant = |row: &DocId| target.direction(target.candidates.get(positions[row.index()])) < 0.0;
    let candidates = &Candidates::Span(shortlist.rows.candidates(query));
    let relevant = &candidates.iter().filter(is_relevant).collect::<Vec<_>>();
    let mut moved: Vec<f32> = positions.iter().map(|&at| scores[at]).collect();
    let rows = Target { query: Query::Known(query), candidates, relevant };
    move_inputs(&mut ranker.scorer.for_collection(&shortlist.rows).into(), rows, kind, epsilon, &mut moved);
    positions.iter().zip(moved).for_each(|(&at, score)| scores[at] = score);
}

fn follow_gradient<M: Model>(model: &mut M, target: Target<'_>, kind: AttackKind, epsilon: f32, scores: &mut [f32]) {
    let Target { candidates, .. } = target;
    let rivals =
        if kind == AttackKind::GradientBoth { top(&target.of_wrong_documents(scores), RIVALS) } else { vec![] };
    let rivals: Vec<DocId> = rivals.into_iter().map(|at| candidates.get(at)).collect();
    let query = encode_query(&mut model.encoder(Pass::default(), true), target, &rivals, epsilon);
    if !rivals.is_empty() {
        rescore(model, M::Encoder::vector(&query).entries(), candidates, scores);
    }
    let mut lowest_moved = f32::MIN;
    if model.attack_depth() < scores.len() {
        let wrong = target.of_wrong_documents(scores);
        lowest_moved = top(&wrong, model.attack_depth()).last().map_or(f32::MIN, |&at| wrong[at]);
    }
    let (encoder, mut clean) = (&mut model.encoder(Pass::default(), true), Default::default());
    if M::IS_LINEAR {
        // All documents have the same gradient g, and no η within ε moves a score by more than ε·‖g‖. So one step is
        // the worst case: more steps cannot add to it, and it is its own certificate.
        encoder.document(DocId(0), &mut clean);
        let along = Direction::Along(M::Encoder::vector(&query));
        let squared_length = encoder.input_gradient(&clean, along, &mut Default::default());
        return target.shift(epsilon * squared_length.max(0.0).sqrt(), scores);
    }
    let steps = if kind == AttackKind::Pgd { PGD_STEPS } else { 1 };
    let mut room = Default::default();
    for (document, score) in candidates.iter().zip(scores) {
        let direction = target.direction(document);
        if *score >= if direction < 0.0 { f32::MIN } else { lowest_moved } {
            encoder.document(document, &mut clean);
            *score = ascend(encoder, [&query, &clean], direction * epsilon, steps, &mut room);
        }
    }
}

/// Projected gradient descent (Madry et al., ICLR 2018): each step follows the gradient where the last one ended, and
/// η is then cut back to the length ε. Gives the highest score that a step reached, or for a negative ε the lowest.
/// The first step is the paper's equation 5.
fn ascend<E: Encoder>(
    encoder: &mut E,
    [query, clean]: [&E::Activations; 2],
    epsilon: f32,
    steps: usize,
    [current, next]: &mut [E::Activations; 2],
) -> f32 {
    perturb(encoder, clean, Direction::Along(E::vector(query)), Budget::l2(epsilon), current);
    let mut best = score::<E>([query, current]);
    for step in 1..steps {
        let length = epsilon * (steps - step) as f32 / steps as f32;
        let squared_gradient = encoder.input_gradient(current, Direction::Along(E::vector(query)), next);
        let squared_eta = encoder.add_perturbation(current, scale_to_length(length, squared_gradient), next);
        encoder.add_scaled_gradient(clean, scale_to_length(epsilon.abs(), squared_eta).min(1.0), next);
        std::mem::swap(current, next);
        let reached = score::<E>([query, current]);
        best = if epsilon > 0.0 { best.max(reached) } else { best.min(reached) };
    }
    best
}

/// The query, moved along the gradient of the rivals' mean score less that of the relevant documents. Without rivals
/// it is the clean query.
fn encode_query<E: Encoder>(encoder: &mut E, target: Target<'_>, rivals: &[DocId], epsilon: f32) -> E::Activations {
    let [mut clean, mut moved, mut document] = Default::default();
    encoder.query(target.query, &mut clean);
    if rivals.is_empty() {
        return clean;
    }
    let mut gap = E::vector(&clean).scaled(0.0);
    for (group, sign) in [(rivals, 1.0), (target.relevant, -1.0)] {
        for &member in group {
            encoder.document(member, &mut document);
            gap = gap.plus(sign / group.len() as f32, E::vector(&document));
        }
    }
    perturb(encoder, &clean, Direction::Along(&gap), Budget::l2(epsilon), &mut moved);
    moved
}

/// Scores the candidates against a moved query. A model of features has no input for the query alone.
fn rescore<M: Model>(model: &mut M, query: &[f32], candidates: &Candidates, scores: &mut [f32]) {
    let Some(vectors) = model.embeddings().map(|embeddings| embeddings.documents) else { return };
    let (query, mut fresh) = (&query[..vectors.ncols()], Vec::new());
    if M::IS_LINEAR {
        model.score(Query::NewUser { likes: &[], factors: query }, candidates, &mut fresh);
    } else {
        fresh.extend(candidates.iter().map(|document| vectors.row(document.index()).dot(&ndarray::aview1(query))));
    }
    scores.iter_mut().zip(fresh).for_each(|(score, fresh)| *score = if score.is_finite() { fresh } else { *score });
}

/// A recommender's gradient at the one-hot item is the list of all items' scores, so the attack moves a score by ε times
/// that list's length. Subtracting the mean item vector subtracts the mean score.
pub(super) fn move_centred(ranker: &mut Pipeline, items: usize, target: Target<'_>, epsilon: f32, scores: &mut [f32]) {
    let mut all = Vec::new();
    ranker.score(target.query, &Candidates::Span(0..items as u32), &mut all);
    let mut all = Array1::from(all);
    all -= all.sum() / items as f32;
    target.shift(epsilon * all.dot(&all).sqrt(), scores);
}
