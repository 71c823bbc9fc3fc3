import { fixed, percent } from "../../ui/format.ts";
import type { Lesson } from "../lesson.ts";
import { attacked, band, figure, finishTraining } from "../trials.ts";
import { FILMS } from "./films.ts";

export const push: Lesson = {
  ...FILMS,
  title: "A small push, a big change",
  summary: "Move each input by a fraction of a percent, in the right direction, and the ranking falls apart.",
  steps: [
    {
      text: "To the model, a film is a long row of zeros with a single 1. A perturbation η adds a trace of some other films and takes away a trace of others. Look at how small the numbers are, and at which films they go to.",
      address: { view: "perturbation", method: "plain" },
      spot: "mixture",
      trained: true,
    },
    {
      text: "An attacker now pushes every film by a fraction of a percent of the input's length: the hidden likes down, and the rest up. How much of the plain model's quality is left?",
      address: { view: "attack", method: "plain,sampling", attack: "0" },
      spot: "victim-plain",
      trained: true,
      prediction: {
        options: ["Less than a quarter", "About half", "Nearly all"],
        expected: 0,
        veil: "robustness",
        reveal: { attack: undefined },
        async measure() {
          await finishTraining();
          const [clean, hurt] = await Promise.all([figure("plain"), attacked("plain")]);
          const evidence = `NDCG@5 falls from ${fixed(clean)} to ${fixed(hurt)}: ${percent(hurt / clean)} is left.`;
          return { outcome: band(hurt / clean, 0.25, 0.75), evidence };
        },
        moral:
          "The score is linear in the input. Each of the many entries of η is tiny, but all pull the same way, and they add up. Hard negatives alone are little protection.",
      },
    },
    {
      text: "Here is how the push is found. The gradient g says how the loss answers to each entry of the input, and η is g cut to the length ε. Go forward and back, and follow the scores.",
      address: { view: "slow-motion", method: "plain", stage: "4" },
      spot: "captions",
      trained: true,
    },
  ],
};
