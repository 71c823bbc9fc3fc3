//! AdvIR: adversarial sampling with adversarial training. Numbers are those of the equations in Park and Chang
//! (WWW 2019). For each click `(q, d⁺)` it does the five steps below.

use super::definition::Definition;
use crate::hyperparameters::Form;
use crate::loss::{IRRELEVANT, RELEVANT, Weight, backpropagate_pairwise, backpropagate_pointwise};
use crate::model::{Encoder, Vector};
use crate::perturbation::{Gradient, Perturbation};
use crate::sampling::Negatives;
use crate::training::Algorithm;
use crate::training::objective::{Clean, ExampleScores, Objective, Perturbed, Terms, Unperturbed};

const ALGORITHM: Algorithm = Algorithm {
    // 1. Draw a negative d⁻ from the unlabelled documents, the likelier the higher the model scores it (equation 10).
    negatives: Some(Negatives::Softmax),
    perturbation: Perturbation::Adversarial,
    // Steps 2 to 4 are the loss of one example, below.
    objective: &AdvIr,
    // 5. Update the weights against the summed gradient of a batch of examples, as any method does.
    ..Algorithm::PLAIN
};

/// Equation 13: `J(q, d⁺, d⁻) + α·J(q + η_q, d⁺ + η⁺, d⁻ + η⁻)`.
#[inline(always)]
fn pairwise<E: Encoder>(
    model: &mut E,
    Terms { mut adversary, alpha, .. }: Terms,
    clean: &Clean<E::Activations>,
    adversarial: &mut Perturbed<E::Activations>,
) -> ExampleScores {
    // 2. Take the gradient of the loss J = −log σ(f⁺ − f⁻) (equation 14). At the weights it is kept for the update.
    let clean_scores = backpropagate_pairwise(model, clean.inputs(), Weight::CLEAN);
    // At the inputs: J rises with f⁻ − f⁺ = q·(d⁻ − d⁺), so it rises as q follows d⁻ − d⁺, as d⁺ leaves q, and as d⁻
    // follows q.
    let [query, positive, negative] = clean.inputs().map(E::vector);
    let gap = negative.plus(-1.0, positive);

    // 3. Make each input's perturbation η = ε·g/‖g‖ from its gradient g (equation 5), and add it to that input.
    adversary.perturb_query(model, &clean.query, Gradient::along(&gap), &mut adversarial.query);
    adversary.perturb_document(model, &clean.positive, Gradient::against(query), &mut adversarial.positive);
    adversary.perturb_document(model, &clean.negative, Gradient::along(query), &mut adversarial.negative);

    // 4. Add α times the loss of the adversarial example (equation 2). Its gradient joins that of the clean loss.
    let adversarial_scores = backpropagate_pairwise(model, adversarial.inputs(), Weight::perturbed(alpha));
    ExampleScores { clean: clean_scores, perturbed: adversarial_scores }
}

/// Equation 9: steps 2 to 4 for `form=pointwise`, where each document has a loss and a perturbed query of its own.
#[inline(never)]
fn pointwise<E: Encoder>(
    model: &mut E,
    mut terms: Terms,
    clean: &Clean<E::Activations>,
    adversarial: &mut Perturbed<E::Activations>,
) -> ExampleScores {
    let scores = Unperturbed::backpropagate(model, terms, clean, adversarial);
    let (adversary, weight) = (&mut terms.adversary, Weight::perturbed(terms.alpha));
    let [q, positive_vector, negative_vector] = clean.inputs().map(E::vector);
    let Perturbed { query, positive, second_query, negative } = adversarial;

    adversary.perturb_query(model, &clean.query, Gradient::against(positive_vector), query);
    adversary.perturb_document(model, &clean.positive, Gradient::against(q), positive);
    adversary.perturb_query(model, &clean.query, Gradient::along(negative_vector), second_query);
    adversary.perturb_document(model, &clean.negative, Gradient::along(q), negative);

    let perturbed = [
        backpropagate_pointwise(model, [query, positive], RELEVANT, weight),
        backpropagate_pointwise(model, [second_query, negative], IRRELEVANT, weight),
    ];
    ExampleScores { perturbed, ..scores }
}

struct AdvIr;

impl Objective for AdvIr {
    #[inline(always)]
    fn backpropagate<E: Encoder>(
        model: &mut E,
        terms: Terms,
        clean: &Clean<E::Activations>,
        perturbed: &mut Perturbed<E::Activations>,
    ) -> ExampleScores {
        match terms.form {
            Form::Pairwise => pairwise(model, terms, clean, perturbed),
            Form::Pointwise => pointwise(model, terms, clean, perturbed),
        }
    }
}

pub(super) const ADVIR: Definition = Definition::gradient(ALGORITHM);

/// A control for step 1.
pub(super) const UNIFORM: Definition =
    Definition::gradient(Algorithm { negatives: Some(Negatives::Uniform), ..ALGORITHM });

/// A control for step 3: η has the same length, and a random direction.
pub(super) const NOISE: Definition =
    Definition::gradient(Algorithm { perturbation: Perturbation::Random, ..ALGORITHM });
