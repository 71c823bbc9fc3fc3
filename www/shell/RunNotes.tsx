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

/** What to know about a finished run's figures. A lesson says that in its own words. */
export function RunNotes() {
  if (address.value.lesson || address.value.figure) return null;
  return (
    <>
      {runs.value.map((run) => (
        <Notes key={run.name} run={run} />
      ))}
    </>
  );
}
