import { fixed, percent } from "../../ui/format.ts";
import type { Lesson } from "../lesson.ts";
import { finishTraining, leader, runOf } from "../trials.ts";

const EPSILON = 0.25;

export const margin: Lesson = {
  title: "Room around the points",
  summary: "In two dimensions you can see what the push does to the boundary.",
  task: "search",
  data: ["toy"],
  bring: "nothing",
  address: {
    view: "playground",
    shape: "xor",
    epsilon: String(EPSILON),
    tau: "1",
    epochs: "400",
    hidden: "32",
    learning_rate: "0.02",
  },
  steps: [
    {
      text: "Each point is a document with two features. The model knows only the clicked ones, ⊕. Press play: rings mark the negatives that it draws, and on the right, arrows show each example being pushed towards the wrong side.",
      address: { method: "plain,advir" },
      spot: "surface-advir",
    },
    {
      text: "Both models here draw hard negatives, and only the right one trains on the pushed points too. Call a fresh point safe if no push of length ε can take it across the boundary. Which model leaves more points safe?",
      address: { method: "sampling,advir", seed: "2" },
      spot: "surface-advir",
      prediction: {
        options: ["Sampling only", "About the same", "AdvIR"],
        expected: 2,
        async measure() {
          await finishTraining();
          const question = { kind: "surface", reach: EPSILON } as const;
          const [without, pushed] = await Promise.all([runOf("sampling").ask(question), runOf("advir").ask(question)]);
          const evidence = `Without the push ${percent(without.safe)} are safe, with a margin of ${fixed(without.margin, 2)}; with it, ${percent(pushed.safe)} and ${fixed(pushed.margin, 2)}.`;
          return { outcome: leader(without.safe, pushed.safe, 0.05), evidence };
        },
        moral:
          "To get the pushed point right, the model must get the whole ball around it right. That leaves no room for a boundary that hugs single points.",
      },
    },
    {
      text: "The push does not always help. Choose the spiral, whose arms are so close that the balls of the two sides overlap, and train. Then try a smaller ε, or add a clicked point deep among the unlabelled ones: which model bends to reach it?",
      address: { method: "sampling,advir", seed: "2" },
      spot: "surface-advir",
      trained: true,
    },
  ],
};
