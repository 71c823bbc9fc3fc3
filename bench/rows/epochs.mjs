// One epoch on MovieLens 100k, against `implicit` BPR and TensorFlow.js.

import { Failure } from "../../scripts/lib/project.mjs";
import { implicit, ours, split, tfjs } from "../arena.mjs";
import { trainingJob } from "../jobs.mjs";
import { least, takeTurns } from "../measuring.mjs";
import { ndcgOf } from "../split.mjs";

/** @typedef {import("../table.mjs").Line} Line */

const EPOCHS = 30;
/** An epoch of TensorFlow.js takes seconds. */
const TFJS_ROUNDS = 3;
/** Popularity alone gets 0.26, and a model that does not learn about 0.02. */
const LEARNS = 0.1;

/**
 * @param {string} method
 * @param {number} factors
 */
async function ourEpochs(method, factors) {
  const { wasm, native } = await ours();
  const job = trainingJob("ml-100k", method, { factors, epochs: EPOCHS, refresh: 1, candidates: 0 });
  /** @param {import("../runners.mjs").Runner} runner */
  const turn = (runner) => async () => {
    const result = await runner.run(job);
    const expected = split().train.length;
    if (result.examples !== expected)
      throw new Failure(`we train on ${result.examples} positives, the peers on ${expected}`);
    return result;
  };
  return { wasm: turn(wasm), native: turn(native) };
}

/**
 * @param {string} work
 * @param {string} method
 * @param {number} factors
 * @param {number} atMost
 * @returns {Promise<Line[]>}
 */
export async function againstBpr(work, method, factors, atMost) {
  const bpr = () => implicit().run({ method: "bpr", settings: { factors }, epochs: EPOCHS, seed: 1 });
  const results = await takeTurns({ ...(await ourEpochs(method, factors)), bpr });
  const [wasm, native, value] = [results.wasm, results.native, results.bpr].map((runs) => least(runs, "epochMs"));
  return [{ work, unit: "ms", wasm, native, against: { name: "`implicit` BPR", value }, target: { atMost } }];
}

/** @returns {Promise<Line[]>} */
export async function againstTfjs() {
  const peer = await tfjs();
  const peers = { paper: () => peer.run({ form: "paper" }), short: () => peer.run({ form: "short" }) };
  const results = await takeTurns({ ...(await ourEpochs("advir", 5)), ...peers }, TFJS_ROUNDS);

  /**
   * @param {keyof typeof peers} form
   * @param {string} work
   * @returns {Line}
   */
  const line = (form, work) => {
    const ndcg = Math.max(...results[form].map(({ top }) => ndcgOf(split(), top)));
    if (!(ndcg > LEARNS)) throw new Failure(`the TensorFlow.js peer does not learn: its NDCG@5 is ${ndcg}`);
    const [wasm, native, value] = [results.wasm, results.native, results[form]].map((runs) => least(runs, "epochMs"));
    return { work, unit: "ms", wasm, native, against: { name: "TensorFlow.js", value }, ratio: "faster" };
  };
  return [
    { ...line("paper", "the same epoch, the peer following the paper's equations"), target: { atLeast: 50 } },
    line("short", "the same epoch, the peer given our O(k²) form"),
  ];
}
