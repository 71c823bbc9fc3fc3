// The article's models, with the lab's default settings.
// They train one after the other, so that the first is there soon and their times can be compared.

import { batch, computed, effect, signal } from "@preact/signals";
import type { Source } from "../../pkg/advir.js";
import { bestOf, DATA_FOLDER } from "../data/site.ts";
import { Engine } from "../runs/engine.ts";
import { Run } from "../runs/run.ts";
import { attackSizes, usualAttack } from "../views/common/scales.ts";

export type ModelName = "popularity" | "plain" | "sampling" | "advir";

/** The article takes the first of these that the site has. The films of `ml-100k` end in 1998, so fewer readers know them. */
const FILM_SETS = ["ml-small-2016", "ml-100k", "ml-latest-small"];

/** The first model takes at least so many seconds, so that the reader sees the map of the films take shape. */
const SECONDS_TO_WATCH = 3;

/** Chosen once, when the article starts. */
export const films = signal<string | undefined>(undefined);
export const seed = signal(1);

/** The models that have been asked for, in the order of their training. */
const wanted = signal<ModelName[]>(["sampling", "plain", "popularity"]);
export const runs = signal<Partial<Record<ModelName, Run>>>({});

/**
 * The lab's sizes of attack for these films, and the `usual` one among them. The reader's own list starts under the
 * size that is nearest to the ε that AdvIR trains with.
 */
export const attacks = computed(() => {
  const overview = runs.value.sampling?.overview.value;
  if (!overview) return { sizes: [], usual: 0, forReader: 0 };
  const sizes = attackSizes(overview, "gradient");
  const [nearest] = sizes.toSorted((a, b) => Math.abs(a - overview.epsilon) - Math.abs(b - overview.epsilon));
  return { sizes, usual: usualAttack(overview), forReader: nearest };
});

/** Each model's test NDCG@5 under attack, by the attack's size. */
export const attacked = signal<Partial<Record<ModelName, Record<number, number>>>>({});
const areAttacksWanted = signal(false);

export const failure = computed(() => {
  return Object.values(runs.value).find((run) => run.failure.value)?.failure.value?.message;
});

/** The model, once it is trained. */
export function trained(name: ModelName): Run | undefined {
  const run = runs.value[name];
  return run?.state.value === "done" ? run : undefined;
}

export function testFigure(name: ModelName): number | undefined {
  return trained(name)?.test.value?.["ndcg@5"];
}

export function isWanted(name: ModelName): boolean {
  return wanted.value.includes(name);
}

export function train(name: ModelName): void {
  if (!wanted.peek().includes(name)) wanted.value = [...wanted.peek(), name];
}

/** Attacking all test users takes a while, so it waits until the reader is near the figures that need it. */
export function measureAttacks(): void {
  areAttacksWanted.value = true;
}

export function trainAgain(withSeed: number): void {
  for (const run of Object.values(runs.peek())) {
    run.close();
    run.engine.close();
  }
  batch(() => {
    seed.value = withSeed;
    runs.value = {};
    attacked.value = {};
  });
}

function start(data: string, name: ModelName): Run {
  const source: Source = { kind: "named", name: data, folder: DATA_FOLDER, preset: "class" };
  const plan = { method: name, preset: "class" as const, settings: { seed: String(seed.peek()) } };
  const spec = { source, sourceKey: data, plan };
  const run: Run = new Run(new Engine(), spec, ([{ key, reason }]) => {
    run.failure.value = { message: `the setting ${key} was refused: ${reason}`, fatal: true };
  });
  return run;
}

async function attack(name: ModelName, run: Run): Promise<void> {
  const { forReader, sizes } = attacks.peek();
  for (const size of new Set([forReader, ...sizes])) {
    const figures = await run.ask({ kind: "quality", attack: size });
    attacked.value = { ...attacked.peek(), [name]: { ...attacked.peek()[name], [size]: figures["ndcg@5"] } };
  }
}

export function startTraining(): void {
  const data = bestOf(FILM_SETS);
  films.value = data;
  if (!data) return;
  effect(() => {
    const next = wanted.value.find((name) => !trained(name));
    if (!next) return;
    const run = runs.value[next];
    if (!run) runs.value = { ...runs.value, [next]: start(data, next) };
    else if (run.state.value === "ready") run.play({ seconds: next === "sampling" ? SECONDS_TO_WATCH : undefined });
  });
  const underAttack = new WeakSet<Run>();
  effect(() => {
    for (const name of areAttacksWanted.value ? (["sampling", "advir"] as const) : []) {
      const run = trained(name);
      if (!run || underAttack.has(run)) continue;
      underAttack.add(run);
      // A run that fails says so itself, and one that was replaced is of no interest.
      attack(name, run).catch(() => {});
    }
  });
}
