//! The loop that takes a batch of examples through an objective.

use std::marker::PhantomData;
use std::ops::Range;

use advir_data::{DocId, QueryId};

use super::objective::{Clean, ExampleScores, Examples, Objective, Perturbed, Terms, encode};
use super::trace::{self, Trace};
use crate::hyperparameters::{Form, Norm};
use crate::model::{Batch, Encoder, LossSums, Model, Network, Pass, with_model};
use crate::perturbation::{Adversary, Budget, Perturbation};

/// The loss curve looks at every n-th item of a long batch, since logarithms would cost more than the update itself.
/// Gives n - 1, a bit mask.
pub(crate) fn measuring_mask(items: usize) -> usize {
    if items > 128 { 31 } else { 0 }
}

/// Any [`Objective`] behind one pointer. A call is a whole batch, so the indirection costs nothing.
pub(crate) trait AnyObjective: Sync {
    fn accumulate(&self, network: &mut Network, batch: Examples<'_>, pass: Pass) -> LossSums;
    /// The scores and perturbations of the batch's first example. The model does not change.
    fn trace(&self, network: &mut Network, batch: Examples<'_>) -> Trace;
}

impl<O: Objective> AnyObjective for O {
    fn accumulate(&self, network: &mut Network, batch: Examples<'_>, pass: Pass) -> LossSums {
        network.accumulate(&WithObjective::<O>(batch, PhantomData), pass)
    }

    fn trace(&self, network: &mut Network, batch: Examples<'_>) -> Trace {
        with_model!(network, model => trace::of::<O, _>(&mut model.encoder(Pass::default(), true), batch))
    }
}

struct WithObjective<'a, O>(Examples<'a>, PhantomData<O>);

impl<O: Objective> WithObjective<'_, O> {
    #[inline(always)]
    fn run_with<E: Encoder>(&self, terms: Terms, encoder: &mut E, items: Range<usize>) -> LossSums {
        let (mut clean, mut perturbed, mut losses) = (Clean::default(), Perturbed::default(), LossSums::default());
        let (Examples { examples, seed, .. }, mask) = (self.0, measuring_mask(self.len()));
        for (index, &example) in items.clone().zip(&examples[items]) {
            if let Some(soon) = examples.get(index + 2) {
                encoder.prefetch(soon.query, [soon.positive, soon.negative]);
            }
            encode(encoder, example, &mut clean);
            let scores = O::backpropagate(encoder, terms.for_item(seed, index), &clean, &mut perturbed);
            if index & mask == 0 {
                measure(&self.0.terms, scores, &mut losses);
            }
        }
        losses
    }

    /// Apart, since inlining it for every model adds about 13 kB to the gzipped wasm.
    #[inline(never)]
    fn run_apart<E: Encoder>(&self, encoder: &mut E, items: Range<usize>) -> LossSums {
        self.run_with(self.0.terms, encoder, items)
    }
}

impl<O: Objective> Batch for WithObjective<'_, O> {
    fn len(&self) -> usize {
        self.0.examples.len()
    }

    fn perturbs(&self) -> bool {
        !matches!(self.0.terms.perturbation, Perturbation::None | Perturbation::Embedding)
    }

    fn inputs(&self) -> (Vec<QueryId>, Vec<DocId>) {
        let documents = self.0.examples.iter().flat_map(|example| [example.positive, example.negative]);
        (self.0.examples.iter().map(|example| example.query).collect(), documents.collect())
    }

    #[inline(always)]
    fn run<E: Encoder>(&self, encoder: &mut E, items: Range<usize>) -> LossSums {
        let terms @ Terms { form, adversary: Adversary { query_budget, document_budget, is_random, .. }, .. } =
            self.0.terms;
        if E::IS_TINY && form == Form::Pairwise && document_budget.norm == Norm::L2 && !is_random {
            // With the usual choices spelled out as constants, the compiler drops every branch that they cannot take.
            let [query_budget, document_budget] = [query_budget.epsilon, document_budget.epsilon].map(Budget::l2);
            let adversary = Adversary { query_budget, document_budget, is_random: false, seed: 0, perturbed: 0 };
            self.run_with(Terms { form: Form::Pairwise, adversary, ..terms }, encoder, items)
        } else if E::IS_SMALL {
            self.run_with(terms, encoder, items)
        } else {
            self.run_apart(encoder, items)
        }
    }
}

#[inline(never)]
fn measure(terms: &Terms, scores: ExampleScores, losses: &mut LossSums) {
    losses.clean += f64::from(terms.loss(scores.clean));
    losses.clean_count += 1.0;
    if let Some(loss) = terms.perturbed_loss(scores) {
        losses.perturbed += f64::from(loss);
        losses.perturbed_count += 1.0;
    }
}
