// Decides which runs go on when the address asks for other ones. It starts and stops nothing itself.

import { nameOf } from "../address/variants.ts";
import type { RunSpec } from "./run.ts";

/** What the decision needs to know of a run. */
export interface ExistingRun {
  spec: RunSpec;
  /** Whether a setting can change in mid-run. */
  isLive(key: string): boolean;
  hasFailed(): boolean;
}

export interface ReconcilePlan<R> {
  /** For each spec, the run that serves it; nothing where a new one has to start. */
  kept: (R | undefined)[];
  /** Paused and out of sight, so that coming back loses no training. */
  parked: R[];
  retired: R[];
}

/** Whether a run is on a spec's data and settings. `loosely` lets live settings differ. */
export function isAlike(run: ExistingRun, { sourceKey, plan }: RunSpec, loosely: boolean): boolean {
  const [old, wanted] = [run.spec.plan.settings, plan.settings];
  const agrees = (key: string) => old[key] === wanted[key] || (loosely && key in wanted && run.isLive(key));
  const isSameStart = run.spec.sourceKey === sourceKey && run.spec.plan.preset === plan.preset;
  return isSameStart && Object.keys({ ...old, ...wanted }).every(agrees);
}

/**
 * Runs for which `isReusable` holds serve the specs or are parked, up to `most` in all; the others are retired.
 * Generated points and real data have room of their own, so a visit to the playground costs no trained model.
 */
export function planReconcile<R extends ExistingRun>(
  old: R[],
  wanted: RunSpec[],
  isReusable: (run: R) => boolean,
  most: number,
): ReconcilePlan<R> {
  const isGenerated = ({ source }: RunSpec) => source.kind === "toy";
  const elsewhere = old.filter((run) => isGenerated(run.spec) !== isGenerated(wanted[0]));
  const reusable = old.filter((run) => !elsewhere.includes(run) && isReusable(run));
  const kept = wanted.map((spec) => reusable.find((run) => nameOf(run.spec) === nameOf(spec)));
  const isWorthKeeping = (run: R) => !kept.includes(run) && !run.hasFailed();
  const parked = [
    ...reusable.filter(isWorthKeeping).slice(0, most - wanted.length),
    ...elsewhere.filter(isWorthKeeping),
  ];
  return { kept, parked, retired: old.filter((run) => !kept.includes(run) && !parked.includes(run)) };
}
