// The six stages of a step, in words and in formulas that carry this step's own numbers.

import type { Overview, Scores, Step } from "../../../pkg/advir.js";
import type { Token } from "../../design/theme.ts";
import { brief, count, fixed, percent } from "../../ui/format.ts";
import type { Nouns } from "../../vocabulary/data.ts";
import { hardestWords } from "./example.ts";

export interface Stage {
  title: string;
  tone: Token;
  words: string;
  formulas: string[];
  /** What the stage found, to stand beside its title afterwards. */
  result: string;
}

interface Scene {
  step: Step;
  overview: Overview;
  nouns: Nouns;
}

/** A number inside a formula, in brackets if it is negative. */
function term(value: number, digits = 2): string {
  const text = fixed(value, digits);
  return text.startsWith("−") ? `(${text})` : text;
}

function lossOf({ positive, negative, loss }: Scores, { pairwise }: Step): string {
  const filled = pairwise
    ? `−log σ(${fixed(positive, 2)} − ${term(negative)})`
    : `−log σ(${fixed(positive, 2)}) − log σ(−${term(negative)})`;
  return `${filled} = ${fixed(loss)}`;
}

function positive({ step: { example }, nouns }: Scene): Stage {
  return {
    title: "Take a positive",
    result: `score ${fixed(example.clean.positive, 2)}`,
    tone: "labelled",
    words: `For ${nouns.query} ${example.query}, this ${nouns.document} is labelled as ${nouns.liked}. The model gives it a score.`,
    formulas: [`f(q, d⁺) = ${fixed(example.clean.positive, 2)}`],
  };
}

function negative({ step: { example, draw }, overview, nouns }: Scene): Stage {
  const chance = `${brief(draw.probability, 2)}`;
  const formula = {
    softmax: `p(d⁻) = {exp(f(q, d⁻) / τ)|∑ exp(f(q, d) / τ)} = {exp(${fixed(example.clean.negative, 2)} / ${brief(overview.tau)})|exp(${fixed(draw.logTotal, 2)})} = ${chance}`,
    uniform: `p(d⁻) = {1|${draw.among}}`,
    "best-of": `p(d⁻) = ${chance}`,
  }[overview.negatives ?? "uniform"];
  const truth = example.negative.heldOut ? " It is in truth a held-out positive, which training cannot know." : "";
  const lists = overview.negatives ? "" : "This method learns from whole lists; here is one pair of such a list. ";
  return {
    title: "Draw a negative",
    result: `score ${fixed(example.clean.negative, 2)}`,
    tone: "sampled",
    words: `${lists}${hardestWords(overview)}By score it is number ${count(draw.rank)} of ${count(draw.among)} unlabelled ${nouns.documents}, and had a chance of ${percent(draw.probability)}.${truth}`,
    formulas: [formula],
  };
}

export function lossFormula(step: Step): string {
  const general = step.pairwise ? "−log σ(f⁺ − f⁻)" : "−log σ(f⁺) − log σ(−f⁻)";
  return `J = ${general} = ${lossOf(step.example.clean, step)}`;
}

function gradient({ step }: Scene): Stage {
  return {
    title: "Find the gradient",
    result: `loss ${fixed(step.example.clean.loss)}`,
    tone: "accent",
    words:
      "The loss is small when the positive scores far above the negative. Its gradient is taken at the input, not at the weights: which change to the positive would hurt most?",
    formulas: [lossFormula(step), `g = {∂J|∂d⁺}, ‖g‖ = ${brief(step.gradientLength)}`],
  };
}

function perturb({ step, overview: { perturbation } }: Scene): Stage {
  const epsilon = brief(step.epsilon);
  const sign = perturbation === "virtual" ? "±" : "";
  const along = step.maxNorm
    ? `η = ${sign}ε sign(g) = ${sign}${epsilon} sign(g)`
    : `η = ${sign}ε {g|‖g‖} = ${sign}${epsilon} · {g|${brief(step.gradientLength)}}`;
  const words = {
    adversarial:
      "Keep the gradient's direction, and give it the size ε. Every other input gets its own perturbation in the same way.",
    embedding:
      "Keep the gradient's direction, and give it the size ε. APR adds this to the embedding, not to the input.",
    virtual:
      "Without a label, both directions along the gradient change the score equally, so the sign is chosen at random.",
    random: "This control ignores the gradient, and perturbs by ε in a random direction r.",
    none: "This method skips the perturbation. Here is the one that an attacker would make.",
  }[perturbation];
  const random = step.maxNorm ? `η = ${epsilon} sign(r)` : `η = ${epsilon} {r|‖r‖}`;
  return {
    title: "Perturb by η",
    result: `size ${epsilon}`,
    tone: "perturbed",
    words,
    formulas: [perturbation === "random" ? random : along],
  };
}

function losses({ step, overview: { perturbation } }: Scene): Stage {
  const { clean, perturbed } = step.example;
  const kl = (before: number, after: number) => `KL(σ(${fixed(before, 2)}) ‖ σ(${fixed(after, 2)}))`;
  const second =
    perturbation === "virtual"
      ? `J′ = ${kl(clean.positive, perturbed.positive)} + ${kl(clean.negative, perturbed.negative)} = ${fixed(perturbed.loss)}`
      : `J′ = ${lossOf(perturbed, step)}`;
  const total = `L = J + α J′ = ${fixed(clean.loss)} + ${brief(step.alpha)} · ${fixed(perturbed.loss)} = ${fixed(step.total)}`;
  const words =
    perturbation === "none"
      ? "The perturbed example would have a loss of its own, but this method gives it no weight."
      : `Score the perturbed example too. The model must ${perturbation === "virtual" ? "keep its prediction" : "get it right"} in spite of the perturbation.`;
  return {
    title: "Add the two losses",
    result: `total ${fixed(step.total)}`,
    tone: "perturbed",
    words,
    formulas: [second, total],
  };
}

function update({ step }: Scene): Stage {
  const rate = step.isFinished ? " The run is over, so this uses the learning rate of its start." : "";
  return {
    title: "Update the weights",
    result: `loss ${fixed(step.updated.loss)}`,
    tone: "accent",
    words: `A copy of the model takes one step on this example alone${step.adam ? ", which Adam rescales and mixes with earlier steps" : ""}.${rate}`,
    formulas: [`θ ← θ − ${brief(step.rate, 2)} · {∂L|∂θ}`, `J = ${lossOf(step.updated, step)}`],
  };
}

export function stagesOf(scene: Scene): Stage[] {
  return [positive, negative, gradient, perturb, losses, update].map((stage) => stage(scene));
}
