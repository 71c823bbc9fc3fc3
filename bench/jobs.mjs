// The training jobs that src/bench/jobs.rs takes.

import { DATA_SETS } from "../scripts/data/sets.mjs";

/** @typedef {Record<string, number | string>} Changes */

/**
 * @param {string} data The name of a data set, or of a generated file.
 * @param {string} method
 * @param {Changes} set
 */
export function trainingJob(data, method, set) {
  const files = DATA_SETS.find(({ name }) => name === data)?.files.map((file) => `${data}/${file}`) ?? [data];
  return { kind: "train", data, files, method, preset: "paper", set, evaluate: false };
}
