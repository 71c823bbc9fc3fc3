import { address } from "../address/address.ts";
import { runLabel } from "../runs/RunName.tsx";
import type { Run } from "../runs/run.ts";
import { runs } from "../runs/runs.ts";
import { useFloor } from "../runs/useFloor.ts";

function Notes({ run }: { run: Run }) {
  const notes = useFloor(run)?.notes ?? [];
  if (notes.length === 0 || run.state.value !== "done") return null;
  return (
    <p class="run-notes note" data-testid="run-notes" role="status">
      <b>{runLabel(run)}:</b> {notes.join(" ")}
    </p>
  );
}

/** Leaks in the user's own files. The few of a built-in data set are told in the footer. */
function Caveats() {
  const overview = runs.value[0]?.overview.value;
  if (!overview || overview.named || overview.caveats.length === 0) return null;
  return (
    <p class="run-notes note" data-testid="caveats" role="status">
      <b>Read the figures with care.</b> {overview.caveats.join(" ")}
    </p>
  );
}

/** What to know about a finished run's figures. A lesson says that in its own words. */
export function RunNotes() {
  if (address.value.lesson || address.value.figure) return null;
  return (
    <>
      <Caveats />
      {runs.value.map((run) => (
        <Notes key={run.name} run={run} />
      ))}
    </>
  );
}
