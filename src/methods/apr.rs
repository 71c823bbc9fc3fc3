//! Adversarial Personalized Ranking (He et al., SIGIR 2018), the rival that the paper names.
//!
//! It differs from AdvIR in three ways: it perturbs the embeddings and not the one-hot inputs, its negatives are
//! uniform, and it starts from a trained BPR model, without which a large ε keeps the model from learning.

use advir_data::Task;

use super::definition::Definition;
use crate::hyperparameters::Hyperparameters;
use crate::loss::{Weight, backpropagate_pairwise};
use crate::model::{Encoder, Vector};
use crate::perturbation::{Gradient, Perturbation, perturb_embedding};
use crate::training::objective::{Clean, ExampleScores, Objective, Perturbed, Terms};
use crate::training::{Algorithm, Phase};

pub(super) const APR: Definition = Definition {
    tasks: &[Task::Recommendation],
    uses: &["pretrain"],
    ignores: &["form", "norm"],
    // This ε is a distance between embeddings, so it is larger than AdvIR's. With He et al.'s 0.5, our short vectors
    // collapse to popularity.
    defaults: &[("epsilon", "0.1")],
    ..Definition::gradient(Algorithm {
        perturbation: Perturbation::Embedding,
        objective: &Apr,
        phase,
        ..Algorithm::PLAIN
    })
};

fn phase(usual: Phase, settings: &Hyperparameters, epoch: u32) -> Phase {
    match Phase::pretraining(settings) {
        [epochs, _] if epochs.contains(&epoch) => Phase { perturbs: false, epochs, ..usual },
        [_, epochs] => Phase { epochs, ..usual },
    }
}

/// `J(Θ) + α·J(Θ + Δ)`, where Θ is the three embeddings of an example.
struct Apr;

impl Objective for Apr {
    #[inline(always)]
    fn backpropagate<E: Encoder>(
        model: &mut E,
        Terms { adversary, alpha, .. }: Terms,
        clean: &Clean<E::Activations>,
        adversarial: &mut Perturbed<E::Activations>,
    ) -> ExampleScores {
        let clean_scores = backpropagate_pairwise(model, clean.inputs(), Weight::CLEAN);
        let [user, positive, negative] = clean.inputs().map(E::vector);
        let (gap, for_user, for_items) =
            (negative.plus(-1.0, positive), adversary.query_budget.epsilon, adversary.document_budget.epsilon);
        perturb_embedding(model, &clean.query, Gradient::along(&gap), for_user, &mut adversarial.query);
        perturb_embedding(model, &clean.positive, Gradient::against(user), for_items, &mut adversarial.positive);
        perturb_embedding(model, &clean.negative, Gradient::along(user), for_items, &mut adversarial.negative);
        let perturbed = backpropagate_pairwise(model, adversarial.inputs(), Weight::perturbed(alpha));
        ExampleScores { clean: clean_scores, perturbed }
    }
}
