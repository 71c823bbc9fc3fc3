// The measurements that lessons are judged by.

import { effect } from "@preact/signals";
import type { Method, Row } from "../../pkg/advir.js";
import type { Run } from "../runs/run.ts";
import { focus, runs, state } from "../runs/runs.ts";
import { play } from "../runs/transport.ts";
import { usualAttack } from "../views/common/scales.ts";
import { startStudy, study } from "../views/experiments/study.ts";
import type { MetricName } from "../words/metrics.ts";

/** Resolves once `check` gives true, and rejects if it gives a reason. */
function until(check: () => boolean | string): Promise<void> {
  let stop = () => {};
  const waiting = new Promise<void>((resolve, reject) => {
    stop = effect(() => {
      const outcome = check();
      if (outcome === true) resolve();
      else if (outcome) reject(new Error(outcome));
    });
  });
  return waiting.finally(stop);
}

/** Plays the current runs to their end, unless they are there already. */
export async function finishTraining(): Promise<void> {
  const started = runs.peek();
  if (state.peek() !== "done" && state.peek() !== "running") play();
  await until(() => {
    if (runs.value !== started) return "the models were replaced";
    return state.value === "error" ? "training stopped" : state.value === "done";
  });
}

export function runOf(method: Method): Run {
  const run = runs.peek().find((run) => run.method === method);
  if (!run) throw new Error(`this step needs the method ${method}`);
  return run;
}

/** A method's test figure, clean or under attack. */
export async function figure(method: Method, attack = 0, metric: MetricName = "ndcg@5"): Promise<number> {
  return (await runOf(method).ask({ kind: "quality", attack }))[metric];
}

/** A method's NDCG@5 under the attack that suits the data. */
export function attacked(method: Method): Promise<number> {
  const overview = runOf(method).overview.peek();
  return overview ? figure(method, usualAttack(overview)) : Promise.reject(new Error("the data did not load"));
}

/** Runs the experiment that the address describes, unless it is done already. */
export async function finishStudy(): Promise<Row[]> {
  await until(() => focus.value?.overview.value !== undefined || (state.value === "error" && "the data did not load"));
  if (study.peek()?.state.peek() !== "done") startStudy();
  await until(() => {
    const now = study.value?.state.value;
    return now === "done" || (now !== "running" && "the experiment did not finish");
  });
  return study.peek()?.rows.peek() ?? [];
}

/** 0 if `first` is ahead by more than `slack`, 2 if `second` is, and 1 if they are level. */
export function leader(first: number, second: number, slack: number): number {
  return first - second > slack ? 0 : second - first > slack ? 2 : 1;
}

/** How many of the ascending `limits` a value reaches. */
export function band(value: number, ...limits: number[]): number {
  return limits.filter((limit) => value >= limit).length;
}
