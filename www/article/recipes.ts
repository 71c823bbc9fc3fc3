// What the article trains. Its claims depend on these values, so none of them is left to a preset that may change.
// docs/article.md says how they were chosen.

import type { RunSpec } from "../runs/run.ts";

export type ModelName = "popularity" | "plain" | "sampling" | "advir";

type Settings = Record<string, string>;

export interface Recipe {
  data: string;
  /** The size of the attack until the reader changes it. Its effect grows with the root of the number of films. */
  attack: number;
  /** The sizes that the slider and the last chart offer. The largest is the ε that AdvIR trains with. */
  attacks: number[];
  settings: Partial<Record<ModelName, Settings>>;
}

const SHARED: Settings = {
  factors: "16",
  epochs: "60",
  epsilon: "0.01",
  alpha: "1",
  optimizer: "sgd",
  schedule: "linear",
  init: "0.05",
  decay: "0",
  candidates: "0",
};

const NINE_THOUSAND_FILMS = {
  attack: 0.002,
  attacks: [0, 0.0005, 0.001, 0.002, 0.003, 0.005, 0.01],
  settings: {
    plain: { learning_rate: "0.04", l2: "0.005" },
    sampling: { learning_rate: "0.16", l2: "0.08", tau: "0.3" },
    advir: { learning_rate: "0.04", l2: "0.13", tau: "0.15" },
  },
};

/** The article takes the first of these that the site has. The films of `ml-100k` end in 1998, so fewer readers know them. */
export const RECIPES: Recipe[] = [
  { data: "ml-small-2016", ...NINE_THOUSAND_FILMS },
  {
    data: "ml-100k",
    attack: 0.005,
    attacks: [0, 0.001, 0.002, 0.003, 0.005, 0.007, 0.01],
    settings: {
      plain: { learning_rate: "0.15", l2: "0.02" },
      sampling: { learning_rate: "0.08", l2: "0.08", tau: "0.15" },
      advir: { learning_rate: "0.16", l2: "0.13", tau: "0.3" },
    },
  },
  { data: "ml-latest-small", ...NINE_THOUSAND_FILMS },
];

export function planFor({ settings }: Recipe, method: ModelName, seed: number): RunSpec["plan"] {
  const pinned = { ...SHARED, ...settings[method], seed: String(seed) };
  return { method, preset: "paper", settings: method === "popularity" ? {} : pinned };
}
