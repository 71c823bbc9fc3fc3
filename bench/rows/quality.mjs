// The time to a good ranking, against `implicit` ALS.

import { Failure } from "../../scripts/lib/project.mjs";
import { implicit, ours } from "../arena.mjs";
import { trainingJob } from "../jobs.mjs";
import { least, takeTurns } from "../measuring.mjs";

/**
 * @typedef {import("../runners.mjs").Runner} Runner
 * @typedef {{ text: string, job(epochs: number, seed: number): object }} Recipe
 */

const GOAL = 0.43;
const SEEDS = [1, 2, 3];
const EPOCH_COUNTS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 20, 25, 30, 40, 50, 70, 100, 150];

/**
 * Winners on validation labels, of `advir tune --data ml-100k --methods dns,sampling --trials 24 --set epochs=12
 * --set init=0.1 --set decay=0` with 5, 16 and 32 factors.
 * @type {({ method: string } & import("../jobs.mjs").Changes)[]}
 */
const OURS = [
  { method: "sampling", factors: 5, tau: 0.7, learning_rate: 0.3, l2: 0.03, init: 0.1, decay: 0 },
  { method: "dns", factors: 16, draws: 10, learning_rate: 0.3, l2: 0.04, init: 0.1, decay: 0 },
  { method: "dns", factors: 32, draws: 10, learning_rate: 0.3, l2: 0.04, init: 0.1, decay: 0 },
];

/** The same for ALS: at each size, the best of 24 settings for a short run, on validation labels. */
async function alsWinners() {
  const winners = [];
  for (const factors of [8, 16, 32]) {
    const trials = [];
    for (const regularization of [1, 2, 5, 10, 20, 40]) {
      for (const alpha of [1, 2]) {
        for (const use_cg of [true, false]) {
          const settings = { factors, regularization, alpha, use_cg };
          const { ndcg } = await implicit().run({ method: "als", settings, epochs: 3, seed: 1001, validate: true });
          trials.push({ settings, ndcg });
        }
      }
    }
    winners.push(trials.reduce((best, trial) => (trial.ndcg > best.ndcg ? trial : best)).settings);
  }
  return winners;
}

/** @param {object} settings */
function describe(settings) {
  return Object.entries(settings)
    .map((entry) => entry.join(" "))
    .join(", ");
}

/**
 * The shortest run of a recipe whose mean NDCG@5 over the seeds reaches the goal.
 * @param {Runner} runner
 * @param {Recipe} recipe
 */
async function shortestRun(runner, { text, job }) {
  for (const epochs of EPOCH_COUNTS) {
    const results = [];
    for (const seed of SEEDS) results.push(await runner.run(job(epochs, seed)));
    const ndcg = results.reduce((sum, result) => sum + result.ndcg, 0) / SEEDS.length;
    const summary = `${text}, ${epochs} epochs, NDCG@5 ${ndcg.toFixed(3)}`;
    if (ndcg >= GOAL) return [{ job: job(epochs, SEEDS[0]), ms: least(results, "totalMs"), summary }];
  }
  return [];
}

/**
 * @param {Runner} runner
 * @param {Recipe[]} recipes
 */
async function quickest(runner, recipes) {
  const runs = [];
  for (const recipe of recipes) runs.push(...(await shortestRun(runner, recipe)));
  if (runs.length === 0)
    throw new Failure(`NDCG@5 ${GOAL} was not reached with ${recipes.map(({ text }) => text).join("; ")}`);
  return runs.reduce((best, run) => (run.ms < best.ms ? run : best));
}

/** @returns {Promise<import("../table.mjs").Line[]>} */
export async function timeToQuality() {
  const builds = await ours();
  const ourRun = await quickest(
    builds.wasm,
    OURS.map(({ method, ...set }) => ({
      text: `\`${method}\`, ${describe(set)}`,
      job: (epochs, seed) => ({ ...trainingJob("ml-100k", method, { ...set, epochs, seed }), evaluate: true }),
    })),
  );
  const alsRun = await quickest(
    implicit(),
    (await alsWinners()).map((settings) => ({
      text: describe(settings),
      job: (epochs, seed) => ({ method: "als", settings, epochs, seed }),
    })),
  );
  const results = await takeTurns({
    wasm: () => builds.wasm.run(ourRun.job),
    native: () => builds.native.run(ourRun.job),
    als: () => implicit().run(alsRun.job),
  });
  const [wasm, native, value] = [results.wasm, results.native, results.als].map((runs) => least(runs, "totalMs"));
  const note = `ours with ${ourRun.summary}; ALS with ${alsRun.summary}. Means of ${SEEDS.length} seeds, settings chosen on validation labels; each side's time is that of its quickest run to reach the goal.`;
  const against = { name: "`implicit` ALS", value };
  return [{ work: `time to NDCG@5 ${GOAL}`, unit: "ms", wasm, native, against, target: { atMost: 1 }, note }];
}
