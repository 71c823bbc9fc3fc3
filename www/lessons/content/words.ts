import { fixed, percent } from "../../ui/format.ts";
import type { Lesson } from "../lesson.ts";
import { band, figure, finishTraining, leader, runOf } from "../trials.ts";

export const words: Lesson = {
  title: "A push you can read",
  summary: "Question answering: which words does η go for, and does the network beat counting words?",
  task: "answering",
  data: ["insuranceqa"],
  bring: "a CSV file of questions and answers",
  address: { method: "advir,bm25", show: "advir", epochs: "2" },
  steps: [
    {
      text: "A small network must find the right answer among 500. BM25 just counts shared words, and needs no training. After two epochs, which puts the right answer first more often?",
      address: { view: "race" },
      spot: "race",
      prediction: {
        options: ["The network", "About the same", "BM25"],
        expected: 2,
        async measure() {
          await finishTraining();
          const [network, bm25] = await Promise.all([figure("advir", 0, "p@1"), figure("bm25", 0, "p@1")]);
          const untrained = runOf("advir").curve.peek()[0].test["p@1"];
          const evidence = `P@1 went from ${fixed(untrained)} untrained to ${fixed(network)}. BM25 has ${fixed(bm25)}.`;
          return { outcome: leader(network, bm25, 0.03), evidence };
        },
        moral:
          "Always show the floor, and the untrained figure. The paper's far larger network trains on the whole corpus.",
      },
    },
    {
      text: "Every word of an answer gets its own part of η. In this example, how much of the push, by its square, falls on the most-pushed fifth of the words?",
      address: { view: "perturbation" },
      spot: "words",
      trained: true,
      prediction: {
        options: ["About a fifth: it is spread evenly", "Half of it or more"],
        expected: 1,
        veil: "words",
        async measure() {
          await finishTraining();
          const share = await topFifthShare();
          return { outcome: band(share, 0.5), evidence: `The top fifth of the words takes ${percent(share)} of it.` };
        },
        moral:
          "The push goes where the score comes from, so it shows what the model relies on. Click a word to see what is mixed into it: the paper left this reading as future work.",
      },
    },
    {
      text: "Ask something about insurance in your own words, and then raise the attack. Switch to BM25 above the panels: where do the two disagree, and who is right?",
      address: { view: "you", ask: "Does car insurance cover a stolen laptop?" },
      spot: "question",
      trained: true,
    },
  ],
};

async function topFifthShare(): Promise<number> {
  const { pushes } = await runOf("advir").ask({ kind: "example", pick: { index: 0 } });
  const squares = (pushes.positive?.words ?? []).map(({ size }) => size ** 2).sort((a, b) => b - a);
  const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
  return sum(squares.slice(0, Math.ceil(squares.length / 5))) / sum(squares);
}
