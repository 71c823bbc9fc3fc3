import { fixed } from "../../ui/format.ts";
import type { Lesson } from "../lesson.ts";
import { attacked, band, figure, finishTraining, leader } from "../trials.ts";
import { FILMS } from "./films.ts";

export const defence: Lesson = {
  ...FILMS,
  title: "Training against the push",
  summary: "Show the model its own worst case at every step. Would any noise do?",
  steps: [
    {
      text: "AdvIR adds one term to the loss: the same example again, after the worst push. The model and the push play a game, since η is worked out afresh from the weights at every step.",
      address: { view: "slow-motion", method: "advir", stage: "5" },
      spot: "captions",
      trained: true,
    },
    {
      text: "Both models draw the same kind of negatives, and only AdvIR trained against pushes. Under attack, how does AdvIR compare?",
      address: { view: "attack", method: "sampling,advir", attack: "0" },
      spot: "victim-advir",
      trained: true,
      prediction: {
        options: ["It falls just as far", "It keeps twice as much or more", "It is not hurt at all"],
        expected: 1,
        veil: "robustness",
        reveal: { attack: undefined },
        async measure() {
          await finishTraining();
          const [control, clean, hurt] = await Promise.all([attacked("sampling"), figure("advir"), attacked("advir")]);
          const evidence = `Under attack, sampling alone has ${fixed(control)} and AdvIR ${fixed(hurt)}, down from ${fixed(clean)}.`;
          return { outcome: hurt > 0.9 * clean ? 2 : band(hurt / control, 2), evidence };
        },
        moral: "The push buys robustness, and not immunity: a large enough attack still wins.",
      },
    },
    {
      text: "Perhaps any shaking would do. “Random noise” trains with pushes of the same length, in random directions. Which model holds up better under the attack?",
      address: { view: "attack", method: "noise,advir", attack: "0" },
      spot: "victim-noise",
      trained: true,
      prediction: {
        options: ["Random noise", "About the same", "AdvIR"],
        expected: 2,
        veil: "robustness",
        reveal: { attack: undefined },
        async measure() {
          await finishTraining();
          const [noise, advir] = await Promise.all([attacked("noise"), attacked("advir")]);
          const evidence = `Under attack, random noise has ${fixed(noise)} and AdvIR ${fixed(advir)}.`;
          return { outcome: leader(noise, advir, 0.03), evidence };
        },
        moral: "Random pushes help as often as they hurt, and mostly cancel out. The direction is what teaches.",
      },
    },
  ],
};
