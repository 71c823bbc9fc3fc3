// Runs one experiment at a time. Its results belong to the data and settings that it was started with.

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { Experiment, Row, Update } from "../../../pkg/advir.js";
import { choice, preset, settingChanges } from "../../address/choices.ts";
import type { ExperimentName } from "../../address/keys.ts";
import { Engine } from "../../runs/engine.ts";
import { focus } from "../../runs/runs.ts";
import { currentSource } from "../../runs/specs.ts";
import { TOPICS } from "./topics.ts";

const [chosenName, chosenSeeds] = [choice("experiment"), choice("seeds")];
export const experimentName = computed(() => (chosenName.value ?? "sampling") as ExperimentName);
export const seeds = computed(() => Number(chosenSeeds.value ?? 3));

interface Share {
  done: number;
  runs: number;
  rows: Row[];
}

/** One experiment, spread over some workers by the values that it varies. */
export class Study {
  readonly state = signal<"running" | "done" | "cancelled" | "failed">("running");
  readonly failure = signal("");
  readonly rows = computed(() => this.shares.flatMap((share) => share.value.rows));
  readonly done = computed(() => this.shares.reduce((sum, share) => sum + share.value.done, 0));
  readonly runs: number;
  private readonly shares;
  private readonly engines: Engine[];

  constructor(
    readonly key: string,
    readonly experiment: Required<Experiment>,
    mostWorkers: number,
  ) {
    const { values, methods } = experiment;
    const workers = Math.max(1, Math.min(mostWorkers, values.length));
    const plan = { preset: preset.peek(), settings: settingChanges.peek() };
    this.runs = methods.length * Math.max(1, values.length) * seeds.peek();
    this.shares = Array.from({ length: workers }, () => signal<Share>({ done: 0, runs: 1, rows: [] }));
    this.engines = this.shares.map((_, index) => {
      const [engine, own] = [new Engine(), { ...experiment, values: values.filter((_, at) => at % workers === index) }];
      const command = {
        type: "experiment",
        ...currentSource.peek(),
        plan,
        experiment: own,
        seeds: seeds.peek(),
      } as const;
      engine.start(command, (update) => batch(() => this.receive(index, update)));
      return engine;
    });
  }

  stop(state: "done" | "cancelled" | "failed"): void {
    for (const engine of this.engines) engine.close();
    if (this.state.peek() === "running") this.state.value = state;
  }

  private receive(index: number, update: Update): void {
    if (update.type === "failed") {
      this.failure.value = update.message;
      this.stop("failed");
    }
    if (update.type !== "results") return;
    const { done, runs, rows = this.shares[index].peek().rows } = update;
    this.shares[index].value = { done, runs, rows };
    if (done === runs) this.engines[index].close();
    if (this.shares.every((share) => share.peek().done === share.peek().runs)) this.stop("done");
  }
}

const latest = signal<Study | undefined>(undefined);
const listedMethods = choice("method");

const currentKey = computed(() => {
  const methods = experimentName.value === "methods" ? listedMethods.value : undefined;
  const { sourceKey } = currentSource.value;
  return JSON.stringify([experimentName.value, methods, seeds.value, sourceKey, preset.value, settingChanges.value]);
});

/** The experiment that the address describes, if it has been started. */
export const study = computed(() => (latest.value?.key === currentKey.value ? latest.value : undefined));

export function startStudy(): void {
  const overview = focus.peek()?.overview.peek();
  if (!overview) return;
  // Each worker holds its own copy of the data, and a core is left for the page.
  const isLarge = overview.task === "answering" || !overview.named;
  const workers = Math.min(Math.max(2, navigator.hardwareConcurrency - 1), isLarge ? 2 : 6);
  latest.peek()?.stop("cancelled");
  latest.value = new Study(currentKey.peek(), TOPICS[experimentName.peek()].plan(overview), workers);
}

effect(() => {
  if (latest.value && !study.value) untracked(() => latest.value?.stop("cancelled"));
});
