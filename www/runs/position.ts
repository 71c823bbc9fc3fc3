// How far the runs have trained, as the key `at` spells it: epochs, with the fraction of one that was paused.

import type { RunProgress } from "../../pkg/advir.js";

/** An epoch has fewer updates than this, so training to a position rounded down stops at the very same update. */
const PARTS = 1e6;

export function positionOf({ epoch, fraction }: Pick<RunProgress, "epoch" | "fraction">): number {
  return Number((epoch + Math.floor(fraction * PARTS) / PARTS).toFixed(6));
}

/** Where a race stands: with the run that is furthest behind, until all are done. So it never goes backwards. */
export function progressOfAll(all: RunProgress[]): RunProgress {
  const byPosition = all.slice().sort((a, b) => positionOf(a) - positionOf(b));
  const leading = byPosition.find(({ done }) => !done) ?? byPosition[all.length - 1];
  return { ...leading, epochs: Math.max(...all.map(({ epochs }) => epochs)) };
}

/** One number where it says all, and otherwise one for each run. Nothing for untrained runs. */
export function atOf(all: RunProgress[]): string | undefined {
  const positions = all.map(positionOf);
  const furthest = Math.max(0, ...positions);
  if (furthest === 0) return undefined;
  return all.every(({ done }, index) => done || positions[index] === furthest) ? String(furthest) : positions.join();
}

/** Where `at` puts the run with this index. A list that is too short repeats its last number. */
export function positionAt(at: string, index: number): number {
  const positions = at.split(",");
  return Number(positions[Math.min(index, positions.length - 1)]);
}
