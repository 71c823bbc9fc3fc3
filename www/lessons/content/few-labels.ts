import { fixed } from "../../ui/format.ts";
import type { Lesson } from "../lesson.ts";
import { figure, finishTraining, leader } from "../trials.ts";
import { FILMS } from "./films.ts";

export const fewLabels: Lesson = {
  ...FILMS,
  title: "Few labels",
  summary: "Take labels away, and see where the push starts to pay without any attacker.",
  steps: [
    {
      text: "We have thrown away half of the likes. Press play, and compare the test figure with the one that you saw in the earlier lessons. Many users now have only a handful of labels, which five numbers can fit in many wrong ways.",
      address: { view: "train", method: "sampling", labels: "0.5" },
      spot: "learn",
    },
    {
      text: "There is no attacker this time, only scarce labels. Does training against the push help on the clean test?",
      address: { view: "race", method: "sampling,advir", labels: "0.5", seed: "2" },
      spot: "race",
      prediction: {
        options: ["No, it hurts", "It makes no difference", "Yes, it helps"],
        expected: 2,
        async measure() {
          await finishTraining();
          const [control, advir] = await Promise.all([figure("sampling"), figure("advir")]);
          const evidence = `With half of the labels, NDCG@5 is ${fixed(control)} without the push and ${fixed(advir)} with it.`;
          return { outcome: leader(control, advir, 0.04 * control), evidence };
        },
        moral:
          "The push is a regulariser: each label has to hold for a whole neighbourhood. To be fair, a stronger L2 penalty is one too; try raising l2 in the settings.",
      },
    },
    {
      text: "That was one share and one seed. Run the experiment to see the whole curve. Where is the gap to “Sampling only” widest, and where does it close?",
      address: { view: "experiments", experiment: "labels", seeds: "2" },
      spot: "experiment",
    },
  ],
};
