import { change } from "../../address/address.ts";
import { EXPERIMENT_NAMES } from "../../address/keys.ts";
import { Segmented, Select } from "../../ui/Choice.tsx";
import { capital } from "../../ui/format.ts";
import { Panel } from "../../ui/Panel.tsx";
import { headlineMetric } from "../../words/metrics.ts";
import type { ViewProps } from "../view.ts";
import { ResultChart, ResultTable, SIGNIFICANT } from "./Results.tsx";
import { experimentName, type Study, seeds, startStudy, study } from "./study.ts";
import { TOPICS } from "./topics.ts";
import "./experiments.css";

function progressWords(current: Study | undefined, runs: number, isSlow: boolean): string {
  if (!current) return `${runs} runs${isSlow ? ", of a minute or more each" : ""}`;
  const done = `${Math.floor(current.done.value)} of ${current.runs} runs`;
  return {
    running: done,
    done: `All ${current.runs} runs are done`,
    cancelled: `Cancelled after ${done}`,
    failed: capital(current.failure.value),
  }[current.state.value];
}

function Controls({ runs, isSlow }: { runs: number; isSlow: boolean }) {
  const current = study.value;
  const isRunning = current?.state.value === "running";
  const topics = EXPERIMENT_NAMES.map((value) => ({ value, label: TOPICS[value].label }));
  const counts = [...new Set([2, 3, 5, 10, seeds.value])].map((count) => ({
    value: String(count),
    label: String(count),
  }));
  return (
    <div class="toolbar study-tools">
      <Segmented
        label="Experiment"
        value={experimentName.value}
        options={topics}
        onChange={(experiment) => change({ experiment })}
      />
      <Select label="Seeds" value={String(seeds.value)} options={counts} onChange={(seeds) => change({ seeds })} />
      <button
        type="button"
        class={isRunning ? "" : "primary"}
        onClick={isRunning ? () => current.stop("cancelled") : startStudy}
      >
        {isRunning ? "Cancel" : "Run the experiment"}
      </button>
      <div class="study-progress" data-testid="experiment" data-state={current?.state.value ?? "ready"}>
        <p class="note">{progressWords(current, runs, isSlow)}</p>
        <progress aria-label="Experiment" max={runs} value={current?.done.value ?? 0} />
      </div>
    </div>
  );
}

export function Experiments({ overview, nouns }: ViewProps) {
  const topic = TOPICS[experimentName.value];
  const experiment = topic.plan(overview);
  const results = { topic, experiment, rows: study.value?.rows.value ?? [], metric: headlineMetric(overview.task) };
  const runs = experiment.methods.length * Math.max(1, experiment.values.length) * seeds.value;
  const note =
    `± is the 95% interval over seeds. The verdict is a paired t-test over ${nouns.queries} at p < ${SIGNIFICANT}, ` +
    "not corrected for the number of tests.";
  return (
    <>
      <Controls runs={runs} isSlow={overview.task === "answering"} />
      <div class="panels study">
        <Panel name="experiment" title={topic.label} note={topic.question}>
          <ResultChart {...results} />
        </Panel>
        <Panel name="significance" title="Is the difference real?" note={note}>
          <ResultTable {...results} />
          {(experiment.topic === "epsilon" || experiment.topic === "tau") && (
            <p class="foot note">
              These are test figures. To choose a value, use validation data, as “advir tune” does.
            </p>
          )}
        </Panel>
      </div>
    </>
  );
}
