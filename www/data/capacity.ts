// How many runs fit into a tab. Each has a worker of its own, with its own copy of the data.

import type { Description } from "../../pkg/advir.js";

/** What is left of 500 MB beside the page and the browser's own needs. */
const BUDGET_BYTES = 280e6;

/** About how much memory one run on these data takes. */
export function bytesOfRun({ task, rows, features, queries, documents }: Description): number {
  if (task === "search") return rows * (4 * features + 90);
  // The weights, a backup, a copy for scoring and one for saving, in 32-bit numbers.
  const width = task === "recommendation" && Math.min(queries, documents) < 5000 ? 68 : 132;
  return rows * 50 + (queries + documents) * width * 16;
}

/** One run is always allowed: the reader's own limits guard that. */
export function runsThatFit(bytesEach = 0): number {
  return Math.max(1, Math.floor(BUDGET_BYTES / bytesEach));
}
