import type { TuningProgress } from "../../pkg/advir.js";
import { focus } from "../runs/runs.ts";
import { fixed } from "../ui/format.ts";
import { METHODS } from "../vocabulary/methods.ts";
import { headlineMetric } from "../vocabulary/metrics.ts";
import { startTuning, TRIALS, tuning } from "./tuning.ts";

function Outcome({ label, progress }: { label: string; progress: TuningProgress }) {
  const { firstFigure, bestFigure, best } = progress;
  if (!best) return <li>{label}: no trial has finished yet.</li>;
  const metric = headlineMetric(focus.value?.overview.value).toUpperCase();
  const values = Object.entries(best.values).map((entry) => entry.join("="));
  return (
    <li>
      {label}: validation {metric} went from {fixed(firstFigure)} to <b>{fixed(bestFigure)}</b>.{" "}
      <span class="note">{values.join(", ")}</span>
    </li>
  );
}

/** The search for settings: its start, its progress and its result. It goes on while the dialog is closed. */
export function FindSettings() {
  const current = tuning.value;
  const isRunning = current?.state.value === "running";
  const apply = () => {
    current?.stop("cancelled");
    current?.apply();
  };
  return (
    <section class="stack" data-testid="tuning" data-tuning={current?.state.value}>
      <div class="cluster">
        <button type="button" onClick={isRunning ? () => current.stop("cancelled") : startTuning}>
          {isRunning ? "Cancel the search" : "Find good settings"}
        </button>
        {isRunning && <progress aria-label="Search for settings" value={current.shareDone.value} />}
        {current?.searches.some(({ progress }) => progress.value.best) && (
          <button type="button" onClick={apply}>
            Use these settings
          </button>
        )}
      </div>
      <p class="note">
        Tries {TRIALS} settings for each method, and measures them on validation labels: some training labels that it
        sets aside. It never sees the test labels. Settings that you have changed stay as they are.
      </p>
      {current?.failure.value && (
        <p class="note problem" role="alert">
          The search stopped: {current.failure.value}
        </p>
      )}
      {current && (
        <ul>
          {current.searches.map(({ method, progress }) => (
            <Outcome key={method} label={METHODS[method].label} progress={progress.value} />
          ))}
        </ul>
      )}
    </section>
  );
}
