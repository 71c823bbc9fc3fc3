// The epochs after which a run is measured at any speed and on any machine.

import type { Overview } from "../../pkg/advir.js";

/** In per cent of a run. They are closer at the start, where most of the change is. */
const SHARES = [0, 2, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100];

/** A recommender is measured by scoring every item for every user. So many scores take about a second. */
const MOST_SCORES = 1e8;

type Size = Pick<Overview, "task" | "queries" | "documents" | "epochs">;

/** In a run of up to ten epochs, that is every epoch. Data on which it would take longer than the training have none. */
export function milestonesOf({ task, queries, documents, epochs }: Size): Set<number> {
  const isSlow = task === "recommendation" && queries * documents > MOST_SCORES;
  return new Set(isSlow ? [] : SHARES.map((share) => Math.ceil((share * epochs) / 100)));
}
