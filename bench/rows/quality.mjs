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

/** For each side, the settings that got there soonest in a search. */
const OURS = [
  { method: "dns", factors: 15, draws: 4, learning_rate: 0.45, l2: 0.046, init: 0.26 },
  { method: "dns", factors: 15, draws: 5, learning_rate: 0.28, l2: 0.03, init: 0.1 },
  { method: "dns", factors: 31, draws: 4, learning_rate: 0.3, l2: 0.024, init: 0.04 },
];
const ALS = [
  { factors: 12, regularization: 5, use_cg: false },
  { factors: 8, regularization: 10, use_cg: false },
  { factors: 12, regularization: 5 },
  { factors: 32, regularization: 5 },
];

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
    ALS.map((settings) => ({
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
  const note = `ours with ${ourRun.summary}; ALS with ${alsRun.summary}. Means of ${SEEDS.length} seeds, both sides' settings chosen on the test set.`;
  const against = { name: "`implicit` ALS", value };
  return [{ work: `time to NDCG@5 ${GOAL}`, unit: "ms", wasm, native, against, target: { atMost: 1 }, note }];
}
