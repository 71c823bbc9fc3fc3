import { fixed, percent } from "../../ui/format.ts";
import { METHODS } from "../../words/methods.ts";
import type { Lesson } from "../lesson.ts";
import { band, figure, finishStudy, finishTraining } from "../trials.ts";
import { FILMS } from "./films.ts";

export const care: Lesson = {
  ...FILMS,
  title: "Reading a result with care",
  summary: "The missing control, the luck of the seed, and choosing on the test set.",
  steps: [
    {
      text: "AdvIR beats the plain model, as the paper says. But it changes two things at once: the negatives and the push. “Sampling only” is the control that the paper lacks. How much of AdvIR's gain does it get without any push?",
      address: { view: "race", method: "plain,sampling,advir" },
      spot: "race",
      prediction: {
        options: ["Under a third", "About half", "Two thirds or more"],
        expected: 2,
        async measure() {
          await finishTraining();
          const [plain, control, advir] = await Promise.all([figure("plain"), figure("sampling"), figure("advir")]);
          const share = (control - plain) / (advir - plain);
          const evidence = `Plain has ${fixed(plain)}, sampling only ${fixed(control)} and AdvIR ${fixed(advir)}: that is ${share >= 1 ? "all" : percent(share)} of the gain.`;
          return { outcome: band(share, 1 / 3, 2 / 3), evidence };
        },
        moral:
          "With all the labels and no attacker, the sampler does most of the work. When a method changes two things, ask for the run that changes one.",
      },
    },
    {
      text: "The paper ranks AdvIR-VAT above AdvIR by a published 0.003. We now repeat each method with five seeds, and change nothing else. How far apart can two runs of one and the same method be?",
      address: { view: "experiments", experiment: "methods", method: "sampling,advir", seeds: "5" },
      spot: "significance",
      prediction: {
        options: ["Less than 0.003", "0.003 or more"],
        expected: 1,
        async measure() {
          const spans = (await finishStudy()).map(({ method, seeds }) => ({
            method,
            worst: Math.min(...seeds),
            best: Math.max(...seeds),
          }));
          const { method, worst, best } = spans.reduce((a, b) => (b.best - b.worst > a.best - a.worst ? b : a));
          const evidence = `“${METHODS[method].label}” runs from ${fixed(worst, 4)} to ${fixed(best, 4)}, which is ${fixed(best - worst, 4)} apart.`;
          return { outcome: band(best - worst, 0.003), evidence };
        },
        moral:
          "The seed alone moves a result by more than the gaps that tables are often ranked by. A figure needs its error bar.",
      },
    },
    {
      text: "One more trap. A test curve wobbles, and “Best on test” reports its highest point, as IRGAN's code does. That can only be at or above the honest figure, the one at an epoch fixed beforehand. Settings and epochs must be chosen on validation data.",
      address: { view: "race", method: "plain,sampling,advir" },
      spot: "standings",
      trained: true,
    },
  ],
};
