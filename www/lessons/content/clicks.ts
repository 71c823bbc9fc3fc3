import { brief, percent } from "../../ui/format.ts";
import type { Lesson } from "../lesson.ts";
import { band, finishTraining, runOf } from "../trials.ts";
import { FILMS } from "./films.ts";

export const clicks: Lesson = {
  ...FILMS,
  title: "Clicks are not labels",
  summary: "A film that nobody rated is not a bad film, yet training has to pretend so.",
  steps: [
    {
      text: "We know some films that each user liked, and nothing about the rest. A fifth of the ratings are hidden from training. Press play, and watch the hidden likes, marked ★, climb into this user's top ten.",
      address: { view: "train", method: "sampling" },
      spot: "rank",
    },
    {
      text: "To learn, the model needs negatives, and it takes them from the unlabelled films. The hidden likes are among those. Compared with a blind draw, how often does a draw of high-scoring films hit one?",
      address: { view: "sampler", method: "sampling" },
      spot: "mistakes",
      prediction: {
        options: ["Less often", "About as often", "Several times as often"],
        expected: 2,
        veil: "mistakes",
        async measure() {
          await finishTraining();
          const { sampled, uniform } = await runOf("sampling").ask({
            kind: "mistakes",
            taus: [Number(FILMS.address.tau)],
          });
          const ratio = sampled[0] / uniform;
          const evidence = `${percent(sampled[0])} of the hard negatives are hidden likes; drawn blindly, ${percent(uniform)}. That is ${brief(ratio, 2)} times as many.`;
          return { outcome: band(ratio, 0.8, 2), evidence };
        },
        moral:
          "The better the model, the more its hardest negatives are what we hope to recommend. These are only the likes that we know of: the true share is higher.",
      },
    },
    {
      text: "Draw again a few times, and slide τ. Each ★ is a film that this user likes and that training would push down. So an unlabelled document is a guess at a negative, and never a fact.",
      address: { view: "sampler", method: "sampling" },
      spot: "draws",
      trained: true,
    },
  ],
};
