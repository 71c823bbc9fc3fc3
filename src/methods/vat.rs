//! AdvIR with virtual adversarial training (VAT), whose perturbation needs no label. Numbers are those of the
//! equations in Park and Chang (WWW 2019).
//!
//! `vat` adds the term `J_KL` for every document. Selective VAT, `svat`, adds it only for the positive and the negative.

use std::ops::Range;

use advir_data::{DocId, QueryId};

use super::definition::{Definition, network};
use crate::hyperparameters::Hyperparameters;
use crate::loss::{Weight, backpropagate_kl_divergence, kl_divergence};
use crate::model::{Batch, Encoder, LossSums, Query, score};
use crate::perturbation::{Adversary, Perturbation};
use crate::sampling::Negatives;
use crate::training::batch::{AnyObjective, measuring_mask};
use crate::training::objective::{Clean, ExampleScores, Examples, Objective, Perturbed, Terms, Unperturbed};
use crate::training::{Algorithm, Step, TrainingSet};
use crate::{Error, Result};

/// `vat` refuses to visit more pairs of a query and a document in an epoch, where queries share their documents.
const MOST_PAIRS: u64 = 50_000_000;
/// A batch's KL terms are worked out so many at a time, which bounds their memory.
const CHUNK: usize = 1 << 17;

const SELECTIVE: Algorithm = Algorithm {
    negatives: Some(Negatives::Softmax),
    perturbation: Perturbation::Virtual,
    objective: &Svat,
    ..Algorithm::PLAIN
};

pub(super) const SVAT: Definition = Definition::gradient(SELECTIVE);

pub(super) const VAT: Definition = Definition {
    uses: &["smoothed"],
    model: |set, settings, saved| {
        if saved.is_none() {
            check_size(set, settings)?;
        }
        network(set, settings, saved)
    },
    ..Definition::gradient(Algorithm { update: update_on_all_documents, ..SELECTIVE })
};

/// The number of pairs of a training query and one of its documents.
fn pairs(set: &TrainingSet) -> u64 {
    set.labels.queries.iter().map(|&query| set.collection.candidates(query).len() as u64).sum()
}

fn check_size(set: &TrainingSet, settings: &Hyperparameters) -> Result<()> {
    match pairs(set) {
        pairs if settings.smoothed == 0 && pairs > MOST_PAIRS.max(set.collection.documents() as u64) => {
            Err(Error::Data(format!(
                "with smoothed=0, vat would visit all {pairs} pairs of a query and a document in every epoch, and the \
                 limit is {MOST_PAIRS}: set smoothed=2 to visit a sample of them, or use svat"
            )))
        }
        _ => Ok(()),
    }
}

/// Back-propagates `J_KL(q, d)`: perturbs by equation 7, then takes equation 6. Returns the perturbed score.
#[inline(always)]
fn virtual_term<E: Encoder>(
    model: &mut E,
    adversary: &mut Adversary,
    clean: [&E::Activations; 2],
    [query, document]: [&mut E::Activations; 2],
    alpha: f32,
) -> f32 {
    adversary.perturb_virtually(model, clean, [query, document]);
    backpropagate_kl_divergence(model, clean, [query, document], Weight::perturbed(alpha))
}

/// Equation 15, `J(q, d⁺, d⁻) + α·J_KL(q, d⁺) + α·J_KL(q, d⁻)`; with the pointwise `J`, equation 12.
struct Svat;

impl Objective for Svat {
    #[inline(always)]
    fn backpropagate<E: Encoder>(
        model: &mut E,
        mut terms: Terms,
        clean: &Clean<E::Activations>,
        perturbed: &mut Perturbed<E::Activations>,
    ) -> ExampleScores {
        let scores = Unperturbed::backpropagate(model, terms, clean, perturbed);
        let (Perturbed { query, positive, second_query, negative }, adversary) = (perturbed, &mut terms.adversary);
        let perturbed = [
            virtual_term(model, adversary, [&clean.query, &clean.positive], [query, positive], terms.alpha),
            virtual_term(model, adversary, [&clean.query, &clean.negative], [second_query, negative], terms.alpha),
        ];
        ExampleScores { perturbed, ..scores }
    }
}

/// The clean loss of the batch's examples, plus `J_KL` for the batch's share of all documents or for a sample of them.
fn update_on_all_documents(step: &mut Step<'_>) -> LossSums {
    if step.terms.perturbation == Perturbation::None {
        return step.descend_on_pairs();
    }
    let Step { training_set: set, settings, examples, seed, mut terms, .. } = *step;
    let (share, shares) = (step.start / settings.batch as usize, set.examples.div_ceil(settings.batch as usize));
    let (count, mut documents): (usize, Box<dyn Iterator<Item = _>>) = match settings.smoothed as usize {
        0 => {
            let count = pairs(set).saturating_sub(share as u64).div_ceil(shares as u64);
            (count as usize, Box::new(set.share_of_documents(share, shares)))
        }
        each => {
            let sample = set.sample_documents(each * examples.len(), step.random);
            (sample.len(), Box::new(sample.into_iter()))
        }
    };
    let clean = Examples { terms: Terms { perturbation: Perturbation::None, ..terms }, examples, seed };
    // All of a batch's KL terms together weigh as much as the two for each example of `svat`.
    terms.alpha *= 2.0 * examples.len() as f32 / count.max(1) as f32;
    step.descend(&mut |network, pass| {
        let mut losses = Unperturbed.accumulate(network, clean, pass);
        for start in (0..count).step_by(CHUNK) {
            let (documents, seed) =
                (&documents.by_ref().take(CHUNK).collect::<Vec<_>>(), seed.wrapping_add(start as u64));
            losses += network.accumulate(&VirtualTerms { terms, documents, seed }, pass);
        }
        losses
    })
}

/// A batch of `J_KL` terms.
struct VirtualTerms<'a> {
    terms: Terms,
    documents: &'a [(QueryId, DocId)],
    seed: u64,
}

impl Batch for VirtualTerms<'_> {
    fn len(&self) -> usize {
        self.documents.len()
    }

    fn perturbs(&self) -> bool {
        true
    }

    fn inputs(&self) -> (Vec<QueryId>, Vec<DocId>) {
        self.documents.iter().copied().unzip()
    }

    fn run<E: Encoder>(&self, model: &mut E, items: Range<usize>) -> LossSums {
        let [mut query, mut document, mut new_query, mut new_document] = Default::default();
        let (mut losses, mask) = (LossSums::default(), measuring_mask(self.len()));
        for index in items {
            model.query(Query::Known(self.documents[index].0), &mut query);
            model.document(self.documents[index].1, &mut document);
            let Terms { mut adversary, alpha, .. } = self.terms.for_item(self.seed, index);
            let perturbed =
                virtual_term(model, &mut adversary, [&query, &document], [&mut new_query, &mut new_document], alpha);
            if index & mask == 0 {
                // An example of the other methods has two documents.
                losses.perturbed += f64::from(kl_divergence(score::<E>([&query, &document]), perturbed));
                losses.perturbed_count += 0.5;
            }
        }
        losses
    }
}
