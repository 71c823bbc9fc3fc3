// Judges every prediction of the course with five seeds, by the page's own measurements but without a browser.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { Data, initSync, LiveRun, type Method, type Preset, type Question, type Row } from "../../pkg/advir.js";
import { dataFolder } from "../../scripts/data/folder.mjs";
import { root } from "../../scripts/lib/project.mjs";
import type { Address } from "../../www/address/address.ts";
import { isPageKey } from "../../www/address/keys.ts";
import { FIGURE_PLACES } from "../../www/address/views.ts";
import { BUILT_IN } from "../../www/lessons/built-in.ts";
import { keysOf } from "../../www/lessons/lesson.ts";
import { type Bench, judge } from "../../www/lessons/measures.ts";
import { headlineMetric } from "../../www/vocabulary/metrics.ts";

initSync({ module: readFileSync(join(root, "pkg/advir_bg.wasm")) });

const SEEDS = [1, 2, 3, 4, 5];
/** The public site's data and the paper's. ADVIR_CLAIMS names others, such as insuranceqa, which takes minutes. */
const SETS = (process.env.ADVIR_CLAIMS ?? "toy,ml-100k,ml-small-2016,xquad").split(",");
const PATIENCE = 30 * 60_000;

function pathsOf(name: string): string[] {
  return Data.catalogue().find((named) => named.name === name)?.files ?? [];
}

/** Lessons share most of their runs, so each is trained once. */
class Models {
  private readonly made = new Map<string, Data | LiveRun>();

  constructor(private readonly name: string) {}

  trained(method: Method, keys: Address): LiveRun {
    const settings = Object.fromEntries(Object.entries(keys).filter(([key, value]) => value && !isPageKey(key)));
    const [preset, shape] = [(keys.preset ?? "class") as Preset, keys.shape ?? "moons"];
    const data = this.once([preset, shape], () => {
      const files = pathsOf(this.name).map((name) => ({ name, bytes: readFileSync(join(dataFolder(), name)) }));
      return this.name === "toy" ? Data.toy(shape, keys.points ?? "") : Data.named(this.name, files, preset, {});
    });
    return this.once([preset, shape, method, Object.entries(settings).sort()], () => {
      const run = new LiveRun(data, { method, preset, settings: settings as Record<string, string> });
      while (!run.progress().done) run.advance(1000, Number.MAX_SAFE_INTEGER);
      return run;
    });
  }

  free(): void {
    for (const thing of this.made.values()) thing.free();
  }

  private once<T extends Data | LiveRun>(what: unknown, make: () => T): T {
    const key = JSON.stringify(what);
    if (!this.made.has(key)) this.made.set(key, make());
    return this.made.get(key) as T;
  }
}

function ask(run: LiveRun, question: Question) {
  run.ask(question);
  for (;;) {
    const answer = run.answer(1000);
    if (answer) return answer.value as never;
  }
}

function benchOf(models: Models, keys: Address, seed: number): Bench {
  const quality = (method: Method, seed: number) => {
    const run = models.trained(method, { ...keys, seed: String(seed) });
    return ask(run, { kind: "quality" })[headlineMetric(run.overview())];
  };
  const row = (method: Method) => ({ method, seeds: SEEDS.map((seed) => quality(method, seed)) }) as Row;
  return {
    attack: keys.attack === undefined ? undefined : Number(keys.attack),
    attackKind: keys.attack_kind as Bench["attackKind"],
    rows: async () => ((keys.method ?? "").split(",") as Method[]).map(row),
    async trained(method) {
      // Lets the test runner's messages through between two runs.
      await new Promise(setImmediate);
      const run = models.trained(method, { ...keys, seed: String(seed) });
      return { overview: run.overview(), ask: async (question) => ask(run, question) };
    },
  };
}

for (const name of SETS) {
  const isHere = pathsOf(name).every((path) => existsSync(join(dataFolder(), path)));
  describe.skipIf(!isHere)(`on ${name}`, () => {
    const models = new Models(name);
    afterAll(() => models.free());
    for (const lesson of BUILT_IN.filter(({ data }) => data.includes(name))) {
      for (const [index, step] of lesson.steps.entries()) {
        const { prediction } = step;
        if (!prediction) continue;
        // An experiment is over the five seeds already.
        const seeds = FIGURE_PLACES[step.figure].view === "experiments" ? [1] : SEEDS;
        const claim = prediction.options[prediction.expected];
        test(`${lesson.name}, step ${index + 1}: ${claim}`, { timeout: PATIENCE }, async () => {
          const keys = { ...keysOf(lesson, step, name), ...prediction.reveal };
          for (const seed of seeds) {
            const { outcome, evidence } = await judge(prediction, benchOf(models, keys, seed));
            if (process.env.ADVIR_CLAIMS) console.log(`${name} ${lesson.name} ${index + 1}, seed ${seed}: ${evidence}`);
            expect.soft(prediction.options[outcome], `seed ${seed}: ${evidence}`).toBe(claim);
          }
        });
      }
    }
  });
}
