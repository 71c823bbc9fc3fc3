// Searches settings for the chosen methods, on validation labels. The result belongs to the data that it was started on.

import { batch, computed, effect, type Signal, signal, untracked } from "@preact/signals";
import type { Method, TuningProgress } from "../../pkg/advir.js";
import { change } from "../address/address.ts";
import { methods, mostRuns, preset, settingChanges } from "../address/choices.ts";
import { Engine } from "../runs/engine.ts";
import { currentSource } from "../runs/specs.ts";
import { pause } from "../runs/transport.ts";

export const TRIALS = 16;

/** One search for each method, spread over some workers. */
export class Tuning {
  readonly state = signal<"running" | "done" | "cancelled" | "failed">("running");
  readonly failure = signal("");
  readonly searches: { method: Method; progress: Signal<TuningProgress> }[];
  readonly shareDone = computed(
    () => this.searches.reduce((sum, { progress }) => sum + progress.value.shareDone, 0) / this.searches.length,
  );
  readonly data = currentSource.peek();
  private readonly plan = { preset: preset.peek(), settings: settingChanges.peek() };
  private readonly engines: Engine[];
  private started = 0;

  constructor(chosen: Method[], workers: number) {
    this.searches = chosen.map((method) => ({ method, progress: signal({ shareDone: 0 } as TuningProgress) }));
    this.engines = chosen.slice(0, workers).map(() => new Engine());
    for (const engine of this.engines) this.startNext(engine);
  }

  stop(state: "done" | "cancelled" | "failed"): void {
    for (const engine of this.engines) engine.close();
    if (this.state.peek() === "running") this.state.value = state;
  }

  /** Puts each method's best settings so far into the address, for that method alone. */
  apply(): void {
    const entries = this.searches.flatMap(({ method, progress }) =>
      Object.entries(progress.peek().best?.values ?? {}).map(([key, value]) => [`${method}.${key}`, String(value)]),
    );
    change(Object.fromEntries(entries));
  }

  private startNext(engine: Engine): void {
    const search = this.searches[this.started++];
    if (!search) return void engine.close();
    const command = {
      type: "tune",
      ...this.data,
      plan: { ...this.plan, method: search.method },
      trials: TRIALS,
    } as const;
    engine.start(command, (update) =>
      batch(() => {
        if (update.type === "failed") {
          this.failure.value = update.message;
          this.stop("failed");
        }
        if (update.type !== "tuning") return;
        search.progress.value = update.progress;
        if (update.progress.shareDone === 1) this.startNext(engine);
        if (this.shareDone.peek() === 1) this.stop("done");
      }),
    );
  }
}

/** The last search on the current data. */
export const tuning = signal<Tuning | undefined>(undefined);

export function startTuning(): void {
  // The runs that are shown keep their workers, and a core is left for the page.
  const workers = Math.min(navigator.hardwareConcurrency - 1, mostRuns.peek() - methods.peek().length);
  pause();
  tuning.peek()?.stop("cancelled");
  tuning.value = new Tuning(methods.peek(), Math.max(1, workers));
}

effect(() => {
  const { sourceKey } = currentSource.value;
  untracked(() => {
    if (tuning.value?.data.sourceKey === sourceKey) return;
    tuning.value?.stop("cancelled");
    tuning.value = undefined;
  });
});
