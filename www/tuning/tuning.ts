// Searches settings for the chosen methods, on validation labels. The result belongs to the data that it was started on.

import { computed, effect, type Signal, signal } from "@preact/signals";
import type { Method, TuningProgress } from "../../pkg/advir.js";
import { change } from "../address/address.ts";
import { methods, mostRuns, preset, settingChanges, view } from "../address/choices.ts";
import { BackgroundJob } from "../runs/background.ts";
import type { Engine } from "../runs/engine.ts";
import { currentSource } from "../runs/specs.ts";
import { pause } from "../runs/transport.ts";

export const TRIALS = 16;

/** One search for each method, spread over some workers. */
export class Tuning extends BackgroundJob {
  readonly searches: { method: Method; progress: Signal<TuningProgress> }[];
  readonly shareDone = computed(
    () => this.searches.reduce((sum, { progress }) => sum + progress.value.shareDone, 0) / this.searches.length,
  );
  readonly data = currentSource.peek();
  private readonly plan = { preset: preset.peek(), settings: settingChanges.peek() };
  private started = 0;

  constructor(chosen: Method[], workers: number) {
    super(Math.min(workers, chosen.length));
    this.searches = chosen.map((method) => ({ method, progress: signal({ shareDone: 0 } as TuningProgress) }));
    for (const engine of this.engines) this.startNext(engine);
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
    this.start(engine, command, (update) => {
      if (update.type !== "tuning") return;
      search.progress.value = update.progress;
      if (update.progress.shareDone === 1) this.startNext(engine);
      if (this.shareDone.peek() === 1) this.stop("done");
    });
  }
}

const latest = signal<Tuning | undefined>(undefined);

/** The last search, if it is on the current data. */
export const tuning = computed(() =>
  latest.value?.data.sourceKey === currentSource.value.sourceKey ? latest.value : undefined,
);

export function startTuning(): void {
  // The runs that are shown keep their workers, and a core is left for the page.
  const workers = Math.min(navigator.hardwareConcurrency - 1, mostRuns.peek() - methods.peek().length);
  pause();
  latest.peek()?.stop("cancelled");
  latest.value = new Tuning(methods.peek(), workers);
}

// Other data end a search, but a visit to the playground does not.
effect(() => {
  if (!tuning.value && view.value !== "playground") latest.peek()?.stop("cancelled");
});
