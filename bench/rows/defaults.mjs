// The default recommender on other people's data, against a tuned `implicit` ALS on the same split.

import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Failure, root } from "../../scripts/lib/project.mjs";
import { data, generated, implicitOn, ours } from "../arena.mjs";
import { trainingJob } from "../jobs.mjs";
import { least, takeTurns } from "../measuring.mjs";
import { secondsToTrain } from "./page.mjs";

/**
 * @typedef {import("../table.mjs").Line} Line
 * @typedef {ReturnType<typeof trainingJob> & { test?: string }} Job
 */

/** It has a folder for each click set, with a train.csv.gz and a test.csv.gz of users and items. */
const CLICKS = process.env.ADVIR_CLICKS ?? join(root, "../shared/data/clicks");
const ALS_GRID = [
  [10, 2],
  [30, 5],
  [10, 10],
  [30, 30],
  [100, 30],
  [100, 100],
];
/** A fit takes seconds. */
const ROUNDS = 1;
/** The size of the attack, times the root of the number of items. */
const ATTACK = 0.2;

/** @param {number[]} values */
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/**
 * @param {string} name A data set or a generated file.
 * @param {string} [test] A generated file.
 * @returns {Job}
 */
function defaultJob(name, test) {
  const job = trainingJob(name, "advir", {});
  return { ...job, test, files: test ? [name, test] : job.files, preset: "class", evaluate: true };
}

/**
 * ALS with 64 factors, 12 iterations and the best of six settings on validation labels.
 * @param {object} split
 */
async function tunedAls(split) {
  const peer = implicitOn(split);
  const trials = [];
  for (const [regularization, alpha] of ALS_GRID) {
    const job = { method: "als", settings: { factors: 64, regularization, alpha }, epochs: 12, seed: 1 };
    trials.push({ job, ...(await peer.run({ ...job, validate: true })) });
  }
  return { peer, job: trials.reduce((best, trial) => (trial.ndcg > best.ndcg ? trial : best)).job };
}

/**
 * The default `advir` on one data set: its quality, its resistance and its speed.
 * @param {string} name
 * @param {Job} job
 */
async function measureSet(name, job) {
  const { wasm, native } = await ours();
  const split = await native.run({ ...job, kind: "split" });
  const { peer, job: als } = await tunedAls(split);
  const attack = ATTACK / Math.sqrt(split.items);
  const attacked = (/** @type {string} */ method) => native.run({ ...job, method, attack });
  const [advir, sampling, noise] = [await attacked("advir"), await attacked("sampling"), await attacked("noise")];
  const [knn, rival] = [await native.run({ ...job, method: "knn" }), await peer.run(als)];
  const evaluate = false;
  const contestants = {
    wasm: () => wasm.run({ ...job, evaluate }),
    native: () => native.run({ ...job, evaluate }),
    als: () => peer.run({ ...als, evaluate }),
  };
  const times = await takeTurns(contestants, ROUNDS);
  peer.close();

  const wonBack = (/** @type {"attacked" | "centred"} */ key) =>
    (advir[key] - sampling[key]) / (sampling.ndcg - sampling[key]);
  const figures = Object.entries({ advir, sampling, noise }).map(
    ([method, run]) => `\`${method}\` ${[run.ndcg, run.attacked, run.centred].map((x) => x.toFixed(3)).join(", ")}`,
  );
  /** @type {Line[]} */
  const lines = [
    {
      work: `default \`advir\` on ${name}: NDCG@5`,
      unit: "",
      native: advir.ndcg,
      against: { name: "tuned ALS", value: rival.ndcg },
      judged: "native",
      target: { atLeast: 0.85 },
      note: `ALS has ${JSON.stringify(als.settings)}. Our \`knn\` has ${knn.ndcg.toFixed(3)}.`,
    },
    {
      work: `on ${name}, the share of \`sampling\`'s loss that it wins back`,
      unit: "%",
      native: 100 * wonBack("attacked"),
      note: `NDCG@5 clean, attacked and centred: ${figures.join("; ")}.`,
    },
    { work: "the same under the centred attack", unit: "%", native: 100 * wonBack("centred") },
    {
      work: `its training time on ${name}`,
      unit: "ms",
      wasm: least(times.wasm, "totalMs"),
      native: least(times.native, "totalMs"),
      against: { name: "one ALS fit", value: least(times.als, "totalMs") },
      judged: "native",
      target: { atMost: 6 },
    },
    {
      work: `an evaluation under the gradient attack on ${name}`,
      unit: "ms",
      native: least([advir, sampling, noise], "attackMs"),
      against: { name: "a clean one", value: least([advir, sampling, noise], "evaluationMs") },
      judged: "native",
      target: { atMost: 2 },
    },
  ];
  return { lines, ofAls: advir.ndcg / rival.ndcg, wonBack: wonBack("attacked"), centred: wonBack("centred") };
}

/** @returns {Promise<Line[]>} */
export async function clickSets() {
  if (!existsSync(CLICKS)) throw new Failure("no click sets were found. Set ADVIR_CLICKS to a folder of them");
  const sets = [await measureSet("`ml-small-2016`", defaultJob("ml-small-2016"))];
  for (const name of readdirSync(CLICKS)) {
    const [train, test] = ["train", "test"].map((part) => {
      copyFileSync(join(CLICKS, name, `${part}.csv.gz`), join(generated(), `${name}-${part}.csv.gz`));
      return `${name}-${part}.csv.gz`;
    });
    sets.push(await measureSet(name, defaultJob(train, test)));
  }
  const meanOf = (/** @type {"ofAls" | "wonBack" | "centred"} */ key) => mean(sets.map((set) => set[key]));
  const judged = "native";
  return [
    ...sets.flatMap((set) => set.lines),
    { work: "the mean share of ALS's NDCG@5", unit: "", native: meanOf("ofAls"), judged, target: { atLeast: 1.03 } },
    { work: "the mean share won back", unit: "%", native: 100 * meanOf("wonBack"), judged, target: { atLeast: 40 } },
    { work: "the same under the centred attack", unit: "%", native: 100 * meanOf("centred") },
  ];
}

/** @returns {Promise<Line[]>} */
export async function smallMovieLens() {
  const wasm = await secondsToTrain("data=ml-small-2016");
  return [{ work: "the default `advir` on `ml-small-2016` in the page", unit: "s", wasm, target: { atMost: 6 } }];
}

/** @returns {Promise<Line[]>} */
export async function movieLens() {
  const rows = readFileSync(join(data().folder, "ml-100k/ml-100k.inter"), "utf8").split("\n").slice(1);
  writeFileSync(join(generated(), "u1.base"), rows.slice(20_000).join("\n"));
  writeFileSync(join(generated(), "u1.test"), rows.slice(0, 20_000).join("\n"));
  const { wasm, native } = await ours();
  /**
   * @param {string} work
   * @param {Job} job
   * @param {number} atLeast
   */
  const overSeeds = async (work, job, atLeast) => {
    /** @type {number[][]} */
    const figures = [[], []];
    for (const seed of [1, 2, 3, 4, 5]) {
      for (const [index, runner] of [wasm, native].entries())
        figures[index].push((await runner.run({ ...job, set: { seed } })).ndcg);
    }
    return {
      work: `${work}: NDCG@5, 5 seeds`,
      unit: "",
      wasm: mean(figures[0]),
      native: mean(figures[1]),
      target: { atLeast },
    };
  };
  return [
    await overSeeds("default `advir` on `ml-100k` u1, given as files", defaultJob("u1.base", "u1.test"), 0.455),
    await overSeeds(
      "`advir` on `ml-100k` with the preset `paper`",
      { ...defaultJob("ml-100k"), preset: "paper" },
      0.433,
    ),
  ];
}
