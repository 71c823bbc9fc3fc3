import type { Lesson } from "../lesson.ts";

/** What the lessons on films share. All methods get the same settings, so that only the method differs. */
export const FILMS = {
  task: "recommendation",
  data: ["ml-100k", "ml-latest-small"],
  bring: "MovieLens 100k (ml-100k.zip, from GroupLens)",
  address: {
    factors: "5",
    epochs: "150",
    optimizer: "sgd",
    init: "0.05",
    learning_rate: "0.02",
    l2: "0.02",
    decay: "0",
    tau: "0.5",
    epsilon: "0.01",
    alpha: "1",
  },
} satisfies Partial<Lesson>;
