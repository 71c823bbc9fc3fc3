// The user's changes to the points, kept in the address as index:x:y:label. The library reads and checks them.

import { signal } from "@preact/signals";
import type { Point, Surface } from "../../../pkg/advir.js";
import { address, change } from "../../address/address.ts";
import type { Run } from "../../runs/run.ts";
import { runs, state } from "../../runs/runs.ts";
import { hurry } from "../../runs/transport.ts";

/** The points after the last edit, the run that it started, and the epoch that this run is to reach. */
const lastEdit = signal<{ points: Point[]; run: Run; epoch: number } | undefined>(undefined);

/** An edit shows at once, while the surface is still that of the run before it. */
export function pointsOn(surface: Surface): Point[] {
  return lastEdit.value?.run === runs.value[0] ? lastEdit.value.points : surface.points;
}

/** An edit that comes before the models have caught up with the last one keeps their goal. */
function epochToReach(): number {
  const [run, edit] = [runs.peek()[0], lastEdit.peek()];
  const isCatchingUp = edit?.run === run && run.state.peek() !== "paused";
  return Math.max(run.progress.peek().epoch, isCatchingUp ? edit.epoch : 0);
}

/** Moves, relabels or adds a point. Models that were trained are trained again to the same epoch. */
export function placePoint(points: Point[], index: number, place: Point): void {
  const point = { ...place, x: Number(place.x.toFixed(3)), y: Number(place.y.toFixed(3)) };
  const edit = [index, point.x, point.y, point.clicked ? "c" : point.relevant ? "r" : "u"].join(":");
  const edits = address.peek().points?.split(",") ?? [];
  const earlier = edits.findIndex((other) => other.startsWith(`${index}:`));
  const epoch = epochToReach();
  const isPlaying = state.peek() === "running" && epoch === runs.peek()[0].progress.peek().epoch;
  change({ points: (earlier < 0 ? [...edits, edit] : edits.with(earlier, edit)).join(",") });
  lastEdit.value = { points: points.toSpliced(index, 1, point), run: runs.peek()[0], epoch: isPlaying ? 0 : epoch };
  if (!isPlaying && epoch > 0) hurry(epoch);
}
