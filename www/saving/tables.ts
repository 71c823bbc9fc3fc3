// Rankings and metrics as CSV files.

import type { Run } from "../runs/run.ts";
import { pause } from "../runs/transport.ts";
import { download } from "../ui/download.ts";
import { METRIC_NAMES } from "../vocabulary/metrics.ts";
import { nameOf } from "./files.ts";

/** The byte-order mark makes spreadsheets read titles as UTF-8. */
function downloadCsv(name: string, pieces: string[]): void {
  download(`${name}.csv`, new Blob(["\uFEFF", ...pieces], { type: "text/csv" }));
}

/** Training is paused, so that all rows are of one model. `keepGoing` hears the share that is done, and may stop it. */
export async function saveRankings(run: Run, keepGoing: (share: number) => boolean): Promise<void> {
  pause();
  const pieces: string[] = [];
  for (let [from, total] = [0, 1]; from < total; ) {
    const { csv, next, queries } = await run.ask({ kind: "table", from });
    if (!keepGoing(next / queries)) return;
    pieces.push(csv);
    [from, total] = [next, queries];
  }
  downloadCsv(`${nameOf(run)}-rankings`, pieces);
}

/** One row for each time that the test figures were measured. It holds no text of the user's. */
export function saveMetrics(run: Run): void {
  const rows = run.curve.peek().map(({ epoch, test }) => {
    const loss = Number.isInteger(epoch) ? run.losses.peek()[epoch - 1] : undefined;
    return [run.name, epoch, ...METRIC_NAMES.map((name) => test[name]), test.queries, loss?.clean, loss?.perturbed];
  });
  const headings = ["method", "epoch", ...METRIC_NAMES, "queries", "loss", "perturbed loss"];
  downloadCsv(
    `${nameOf(run)}-metrics`,
    [headings, ...rows].map((row) => `${row.join(",")}\n`),
  );
}
