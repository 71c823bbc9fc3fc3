import { batch, signal } from "@preact/signals";
import type { Command, Update } from "../../pkg/advir.js";
import { Engine } from "./engine.ts";

type End = "done" | "cancelled" | "failed";

/** Long work in workers of its own, beside the runs on show. It stops as a whole if one of them fails. */
export class BackgroundJob {
  readonly state = signal<"running" | End>("running");
  readonly failure = signal("");
  protected readonly engines: Engine[];

  constructor(workers: number) {
    this.engines = Array.from({ length: Math.max(1, workers) }, () => new Engine());
  }

  get busyWorkers(): number {
    return this.engines.filter(({ isDead }) => !isDead).length;
  }

  stop(end: End): void {
    for (const engine of this.engines) engine.close();
    if (this.state.peek() === "running") this.state.value = end;
  }

  protected start(engine: Engine, command: Command, listener: (update: Update) => void): void {
    engine.start(command, (update) =>
      batch(() => {
        if (update.type !== "failed") return listener(update);
        this.failure.value = update.message;
        this.stop("failed");
      }),
    );
  }
}
