import { fixed } from "../../ui/format.ts";
import type { Lesson } from "../lesson.ts";
import { attacked, figure, finishTraining, leader } from "../trials.ts";
import { FILMS } from "./films.ts";

export const virtual: Lesson = {
  ...FILMS,
  title: "No labels needed",
  summary: "VAT and SVAT ask only that a small push should not change the model's mind.",
  steps: [
    {
      text: "AdvIR's push trusts the label, and a sampled negative's label is a guess. The virtual push needs none: its loss is the KL divergence between the model's own answers before and after.",
      address: { view: "slow-motion", method: "svat", stage: "5" },
      spot: "captions",
      trained: true,
    },
    {
      text: "SVAT never learns which way is wrong; it only learns to stay steady. Does that protect it from an attacker who does know the labels?",
      address: { view: "attack", method: "sampling,svat", attack: "0" },
      spot: "victim-svat",
      trained: true,
      prediction: {
        options: ["No, it does worse", "It makes no difference", "Yes, it keeps clearly more"],
        expected: 2,
        veil: "robustness",
        reveal: { attack: undefined },
        async measure() {
          await finishTraining();
          const [control, svat] = await Promise.all([attacked("sampling"), attacked("svat")]);
          const evidence = `Under attack, sampling alone has ${fixed(control)} and SVAT ${fixed(svat)}.`;
          return { outcome: leader(control, svat, 0.02), evidence };
        },
        moral: "A score that changes slowly in every direction also changes slowly in the attacker's.",
      },
    },
    {
      text: "Since it needs no labels, VAT steadies the model on every pair of user and film, over a million of them in each epoch. SVAT does so only on the positive and its sampled negative. What does all that extra work buy on the clean test?",
      address: { view: "race", method: "svat,vat", epochs: "40", smoothed: "0" },
      spot: "race",
      prediction: {
        options: ["SVAT is clearly ahead", "They end about level", "VAT is clearly ahead"],
        expected: 1,
        async measure() {
          await finishTraining();
          const [svat, vat] = await Promise.all([figure("svat"), figure("vat")]);
          return {
            outcome: leader(svat, vat, 0.02),
            evidence: `NDCG@5 is ${fixed(svat)} for SVAT and ${fixed(vat)} for VAT.`,
          };
        },
        moral:
          "Most films are nowhere near a user's top, so steadiness there is wasted. Being selective loses nothing, and is much faster.",
      },
    },
  ],
};
