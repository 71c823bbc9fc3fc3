import { fixed } from "../../ui/format.ts";
import type { Lesson } from "../lesson.ts";
import { figure, finishTraining, leader } from "../trials.ts";
import { FILMS } from "./films.ts";

export const negatives: Lesson = {
  ...FILMS,
  title: "Which negatives teach",
  summary: "Easy negatives teach nothing. Hard ones do, even though some are wrong.",
  steps: [
    {
      text: "This model drew its negatives blindly. Click “Another” a few times: the negative usually scores far below the positive, and the loss is close to zero. Such a step changes almost nothing.",
      address: { view: "slow-motion", method: "plain", stage: "3" },
      spot: "scene",
      trained: true,
    },
    {
      text: "Adversarial sampling draws a film with a chance that grows with its score, as exp(score / τ). Slide τ. When it is low, a few dozen films get nearly all the draws; when it is high, the draw is blind again.",
      address: { view: "sampler", method: "sampling" },
      spot: "distribution",
      trained: true,
    },
    {
      text: "Hard negatives give a larger loss, but more of them are films that the user would like. These two models differ in nothing else. Which ranks better in the end?",
      address: { view: "race", method: "plain,sampling", seed: "2" },
      spot: "race",
      prediction: {
        options: ["Plain, with blind draws", "They end level", "Sampling, with hard draws"],
        expected: 2,
        async measure() {
          await finishTraining();
          const [plain, sampling] = await Promise.all([figure("plain"), figure("sampling")]);
          const evidence = `NDCG@5 is ${fixed(plain)} with blind draws and ${fixed(sampling)} with hard ones.`;
          return { outcome: leader(plain, sampling, 0.015), evidence };
        },
        moral:
          "Only the top of a ranking counts, and only hard negatives say anything about the top. That outweighs the false ones among them.",
      },
    },
  ],
};
