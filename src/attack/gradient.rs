//! Attacks that move an input by ε along a gradient. A model without a gradient is left alone.

use advir_data::{Dataset, DocId, QueryId};

use super::Target;
use crate::model::{
    Candidates, Direction, Encoder, Model, Pass, Pipeline, Query, Ranker, Retriever, Scorer, Vector, score, with_model,
};
use crate::order::top;
use crate::perturbation::{Budget, perturb};

/// The query moves towards so many of the best-scored wrong documents.
const RIVALS: usize = 10;

/// Each document's input moves along its score's gradient: down for the relevant ones and up for the rest. With
/// `moves_query` the query moves first. A model of features has no input for the query alone.
pub(super) fn move_inputs(
    ranker: &mut Pipeline,
    target: Target<'_>,
    epsilon: f32,
    moves_query: bool,
    scores: &mut [f32],
) {
    if let Some(retriever) = &ranker.retriever {
        move_rows(retriever, &ranker.scorer, target, epsilon, scores);
    } else if let Some(network) = ranker.scorer.network() {
        with_model!(network, model => move_texts_or_ids(model, target, epsilon, moves_query, scores));
    }
}

/// Moves the features of the documents that reach the second stage.
fn move_rows(retriever: &Retriever, scorer: &Scorer, target: Target<'_>, epsilon: f32, scores: &mut [f32]) {
    let shortlist = retriever.shortlist(target.query, target.candidates);
    let (positions, query) = (&shortlist.positions, QueryId(0));
    let is_relevant =
        |row: &DocId| target.relevant.binary_search(&target.candidates.get(positions[row.index()])).is_ok();
    let candidates = &Candidates::Span(shortlist.rows.candidates(query));
    let relevant = &candidates.iter().filter(is_relevant).collect::<Vec<_>>();
    let mut moved: Vec<f32> = positions.iter().map(|&at| scores[at]).collect();
    let rows = Target { query: Query::Known(query), candidates, relevant };
    move_inputs(&mut scorer.for_collection(&shortlist.rows).into(), rows, epsilon, false, &mut moved);
    positions.iter().zip(moved).for_each(|(&at, score)| scores[at] = score);
}

fn move_texts_or_ids<M: Model>(model: &mut M, target: Target<'_>, epsilon: f32, moves_query: bool, scores: &mut [f32]) {
    let Target { candidates, relevant, .. } = target;
    let rivals = if moves_query { top(&target.of_wrong_documents(scores), RIVALS) } else { Vec::new() };
    let rivals: Vec<DocId> = rivals.into_iter().map(|at| candidates.get(at)).collect();
    let mut lowest_moved = f32::MIN;
    if model.attack_depth() < scores.len() {
        if moves_query {
            // The documents that are not moved still meet the moved query.
            let moved = {
                let encoded = encode_query(&mut model.encoder(Pass::default(), true), target, &rivals, epsilon);
                M::Encoder::vector(&encoded).entries().to_vec()
            };
            rescore(model, &moved, candidates, scores);
        }
        let wrong = target.of_wrong_documents(scores);
        lowest_moved = top(&wrong, model.attack_depth()).last().map_or(f32::MIN, |&at| wrong[at]);
    }
    let encoder = &mut model.encoder(Pass::default(), true);
    let (query, mut clean, mut perturbed) =
        (encode_query(encoder, target, &rivals, epsilon), Default::default(), Default::default());
    for (document, current) in candidates.iter().zip(scores) {
        let is_relevant = relevant.binary_search(&document).is_ok();
        if *current >= if is_relevant { f32::MIN } else { lowest_moved } {
            let budget = Budget::l2(if is_relevant { -epsilon } else { epsilon });
            encoder.document(document, &mut clean);
            perturb(encoder, &clean, Direction::Along(M::Encoder::vector(&query)), budget, &mut perturbed);
            *current = score::<M::Encoder<'_>>([&query, &perturbed]);
        }
    }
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

fn rescore(model: &mut impl Model, query: &[f32], candidates: &Candidates, scores: &mut [f32]) {
    let Some(vectors) = model.embeddings().map(|embeddings| embeddings.documents) else { return };
    for (document, score) in candidates.iter().zip(scores).filter(|(_, score)| score.is_finite()) {
        *score = vectors.row(document.index()).iter().zip(query).map(|(a, b)| a * b).sum();
    }
}

/// A recommender's score is linear in the one-hot item, and its gradient there is the list of all items' scores. So the
/// attack moves a score by ε times that list's length. Subtracting the mean item vector subtracts the mean score.
pub(super) fn move_centred(
    ranker: &mut Pipeline,
    data: &Dataset,
    target: Target<'_>,
    epsilon: f32,
    scores: &mut [f32],
) {
    let mut all = Vec::new();
    ranker.score(target.query, &Candidates::Span(0..data.collection().documents() as u32), &mut all);
    let mean = all.iter().sum::<f32>() / all.len() as f32;
    let shift = epsilon * all.iter().map(|score| (score - mean).powi(2)).sum::<f32>().sqrt();
    for (document, score) in target.candidates.iter().zip(scores) {
        *score += if target.relevant.binary_search(&document).is_ok() { -shift } else { shift };
    }
}
