import type { Run } from "../../runs/run.ts";
import { hurry } from "../../runs/transport.ts";

/** An untrained model gives pictures that look like noise. This says why, and offers the cure. */
export function Untrained({ run }: { run: Run }) {
  if (run.state.value !== "ready") return null;
  return (
    <div class="untrained cluster">
      <p>Nothing is trained yet, so what you see comes from random weights.</p>
      <button type="button" class="small" onClick={() => hurry()}>
        Train now
      </button>
    </div>
  );
}
