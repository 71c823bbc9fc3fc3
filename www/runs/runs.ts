// Keeps one run for each method that the address names. A change of data or settings replaces the run, so a view
// can never show an older run's results.

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { Refusal } from "../../pkg/advir.js";
import { type Address, address, arrivals, arriveAt, goTo, notifyIgnored } from "../address/address.ts";
import { choice, mostRuns, wantedMethods } from "../address/choices.ts";
import { MOST_RUNS } from "../address/keys.ts";
import { nameOf, VARIANTS } from "../address/variants.ts";
import { notifyWhile } from "../ui/notices.ts";
import { Engine } from "./engine.ts";
import { isAlike, planReconcile } from "./reconcile.ts";
import { Run, type RunSpec, type RunState } from "./run.ts";
import { specOf, specs } from "./specs.ts";

export const runs = signal<Run[]>([]);

const shownMethod = choice("show");

/** The run that a view of one model shows. */
export const focus = computed(() => runs.value.find((run) => run.name === shownMethod.value) ?? runs.value.at(-1));

export const state = computed((): RunState => {
  const states = runs.value.map((run) => run.state.value);
  const pressing = (["error", "loading", "running"] as const).find((state) => states.includes(state));
  if (pressing || states.length === 0) return pressing ?? "loading";
  return states.includes("paused") ? "paused" : states.includes("ready") ? "ready" : "done";
});

/** Runs that the current view does not show, kept so that coming back loses no training. */
let parked: Run[] = [];
let savedToContinue: Partial<Record<string, Uint8Array>> = {};
/** A worker that has already read the data of the next run. */
let offered: Engine | undefined;

/** The value that the address gives a setting of the run in focus. */
export function chosenSetting(key: string): string | undefined {
  return focus.value && specOf(focus.value.method).plan.settings[key];
}

/** Takes out of the address what the library has refused, and starts again on the rest. */
function dropRefused({ plan, variant }: RunSpec, refusals: Refusal[]): void {
  const state = { ...address.peek() };
  for (const refusal of refusals) {
    const ownKey = `${plan.method}.${refusal.key}`;
    const isOfVariant = variant && VARIANTS[variant].key === refusal.key;
    const key = isOfVariant ? "versus" : ownKey in state ? ownKey : refusal.key;
    notifyIgnored(key, isOfVariant ? variant : refusal.value, refusal.reason.replace(/\.$/, ""));
    const otherMethods = state.method?.split(",").filter((method) => method !== refusal.value);
    state[key] = key === "method" ? otherMethods?.join(",") : undefined;
  }
  // The runs that take the place of the refused ones still have to get to `at`.
  if (state.at) arriveAt(state, false);
  else goTo(state);
}

/** A worker that holds other data is closed and not reused, because wasm memory never shrinks. */
function engineFor(spec: RunSpec, retired: Run[]): Engine {
  const suits = ({ engine, spec: { source, sourceKey } }: Run) =>
    !engine.isDead && (sourceKey === spec.sourceKey || source.kind === "toy");
  const index = retired.findIndex(suits);
  const engine = offered ?? (index < 0 ? new Engine() : retired.splice(index, 1)[0].engine);
  offered = undefined;
  return engine;
}

export function offerEngine(engine: Engine): void {
  offered?.close();
  offered = engine;
}

/** Makes the runs match the specs. Runs for which `isReusable` holds go on; the others are replaced. */
function reconcile(wanted: RunSpec[], isReusable: (run: Run) => boolean): void {
  const { kept, retired, ...others } = planReconcile(
    [...runs.peek(), ...parked],
    wanted,
    isReusable,
    Math.min(MOST_RUNS, mostRuns.peek()),
  );
  parked = others.parked;
  for (const run of retired) run.close();
  for (const run of parked) run.pause();
  const next = wanted.map((spec, index) => {
    kept[index]?.adjust(spec);
    const saved = savedToContinue[nameOf(spec)];
    return kept[index] ?? new Run(engineFor(spec, retired), spec, (refusals) => dropRefused(spec, refusals), saved);
  });
  savedToContinue = {};
  for (const { engine } of retired) engine.close();
  if (next.length !== runs.peek().length || next.some((run, index) => run !== runs.peek()[index])) runs.value = next;
}

/** Starts all runs afresh. */
export function restart(): void {
  reconcile(specs.peek(), () => false);
}

/** Replaces only the runs that have failed. */
export function restartFailed(): void {
  reconcile(specs.peek(), (run) => !run.hasFailed());
}

/** Goes to a saved run's address, and continues each method from its saved bytes. */
export function continueSaved(state: Address, saved: typeof savedToContinue): void {
  batch(() => {
    arriveAt(state, true);
    savedToContinue = saved;
    restart();
  });
}

/** Counts the addresses that have arrived and whose runs are in place. */
export const settled = signal(0);

/** Follows the address. A control adjusts a live setting in mid-run, but a link always means a run from the start. */
export function followAddress(): void {
  settled.value = arrivals.peek();
  const isRefused = computed(() => wantedMethods.value.length > mostRuns.value);
  effect(() => {
    if (!isRefused.value) return;
    const most = mostRuns.value === 1 ? "one method" : `${mostRuns.value} methods`;
    notifyWhile(
      () => isRefused.value,
      `These files are too large for this race: each method needs its own copy, and a tab has room for ${most}. ` +
        "Open a subset of the files, or compare the methods with the command line.",
    );
  });
  effect(() => {
    const [wanted, loosely] = [specs.value, arrivals.value === settled.peek()];
    untracked(() => reconcile(wanted, (run) => isAlike(run, specOf(run.method, run.spec.variant), loosely)));
    settled.value = arrivals.value;
  });
}
