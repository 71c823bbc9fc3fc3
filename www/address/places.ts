// Moving between views and data without losing the models that were left behind.

import { defaultData, isAvailable } from "../data/site.ts";
import type { Address } from "./fragment.ts";
import { backOnData, onOtherData } from "./moves.ts";

export function dataOf({ view, data }: Address): string {
  if (view === "playground") return "toy";
  return data !== undefined && isAvailable(data) ? data : defaultData();
}

/** The last state on generated points, and the last on other data. The models of both are kept. */
const lastStates: { toy?: Address; other?: Address } = {};
const sideOf = (state: Address) => (dataOf(state) === "toy" ? "toy" : "other");

/** Notes a state, so that a return from the playground, or to it, finds the models as they were left. */
export function noteLeft(state: Address): void {
  lastStates[sideOf(state)] = state;
}

/** A state with some changes, if they lead to the same data or to data whose models are kept. */
export function movedOnKnownData(state: Address, changes: Address): Address | undefined {
  const next = { ...state, ...changes };
  if (dataOf(next) === dataOf(state)) return next;
  const left = lastStates[sideOf(next)];
  const isReturn = left && dataOf(left) === dataOf(next) && [next.view, state.view].includes("playground");
  return isReturn ? backOnData(state, changes, left) : undefined;
}

/** A state with some changes. On other data, whatever was chosen for the old data is dropped. */
export function moved(state: Address, changes: Address): Address {
  return movedOnKnownData(state, changes) ?? onOtherData(state, changes);
}
