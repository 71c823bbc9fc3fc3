import { useEffect, useRef, useState } from "preact/hooks";
import { shown } from "../address/choices.ts";
import { runLabel } from "../runs/RunName.tsx";
import type { Run } from "../runs/run.ts";
import { runs } from "../runs/runs.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { showDialog } from "../ui/dialogs.ts";
import { FilePicker } from "../ui/FilePicker.tsx";
import { capital, count, messageOf } from "../ui/format.ts";
import { IconButton } from "../ui/Icon.tsx";
import { saveRun } from "./files.ts";
import { saveMetrics, saveRankings } from "./tables.ts";

function RunFiles({ run }: { run: Run }) {
  const [share, setShare] = useState<number | undefined>(undefined);
  const [problem, setProblem] = useState("");
  const isOpen = useRef(true);
  useEffect(
    () => () => {
      isOpen.current = false;
    },
    [],
  );
  const attempt = (work: () => unknown) => async () => {
    setProblem("");
    try {
      await work();
    } catch (error) {
      setProblem(`${capital(messageOf(error))}.`);
    }
  };
  const rank = async () => {
    setShare(0);
    const keepGoing = (share: number) => {
      setShare(share);
      return isOpen.current;
    };
    await saveRankings(run, keepGoing).finally(() => setShare(undefined));
  };
  const disabled = run.curve.value.length === 0 || run.failure.value?.fatal === true || share !== undefined;
  const label = runLabel(run);
  return (
    <section class="stack" aria-label={label}>
      <h3>
        {label} <span class="note">after epoch {count(run.progress.value.epoch)}</span>
      </h3>
      <div class="cluster">
        <button type="button" class="primary" disabled={disabled} onClick={attempt(() => saveRun(run))}>
          Save the run
        </button>
        <button type="button" disabled={disabled} onClick={attempt(rank)}>
          Rankings as CSV
        </button>
        <button type="button" disabled={disabled} onClick={attempt(() => saveMetrics(run))}>
          Metrics as CSV
        </button>
      </div>
      {share !== undefined && <progress aria-label="Ranking" value={share} />}
      {problem && (
        <p class="note problem" role="alert">
          {problem}
        </p>
      )}
    </section>
  );
}

export function SaveDialog({ onClose }: { onClose: () => void }) {
  return (
    <Dialog title="Save and export" onClose={onClose}>
      <div class="stack">
        <p class="note">
          A saved run is one safetensors file. This page and the command line continue it exactly where it stopped, on
          the same data. The rankings are the top ten of every user, or of every test query.
        </p>
        {runs.value.map((run) => (
          <RunFiles key={run.name} run={run} />
        ))}
        <h3>An earlier run</h3>
        <div class="cluster">
          <FilePicker label="Open a saved run" />
        </div>
      </div>
    </Dialog>
  );
}

export function SaveDialogButton() {
  return shown("export") ? <IconButton icon="save" label="Save and export" onClick={() => showDialog("save")} /> : null;
}
