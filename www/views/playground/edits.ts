// The user's changes to the points, kept in the address as index:x:y:label. The library reads and checks them.

import type { Point } from "../../../pkg/advir.js";
import { address, change } from "../../address/address.ts";
import { runs, state } from "../../runs/runs.ts";
import { hurry } from "../../runs/transport.ts";

/** Moves, relabels or adds a point. Models that were trained are trained again to the same epoch. */
export function placePoint(index: number, { x, y, clicked, relevant }: Point): void {
  const edit = [index, Number(x.toFixed(2)), Number(y.toFixed(2)), clicked ? "c" : relevant ? "r" : "u"].join(":");
  const edits = address.peek().points?.split(",") ?? [];
  const earlier = edits.findIndex((other) => other.startsWith(`${index}:`));
  const [epoch, wasRunning] = [runs.peek()[0].progress.peek().epoch, state.peek() === "running"];
  change({ points: (earlier < 0 ? [...edits, edit] : edits.with(earlier, edit)).join(",") });
  if (!wasRunning && epoch > 0) hurry(epoch);
}
