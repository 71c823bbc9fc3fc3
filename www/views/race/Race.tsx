import type { Overview } from "../../../pkg/advir.js";
import { address, change } from "../../address/address.ts";
import { LineChart } from "../../charts/LineChart.tsx";
import type { Level } from "../../charts/series.ts";
import type { Run } from "../../runs/run.ts";
import { runs } from "../../runs/runs.ts";
import { Select } from "../../ui/Choice.tsx";
import { capital, fixed } from "../../ui/format.ts";
import { MethodName, methodStroke } from "../../ui/MethodName.tsx";
import { Panel } from "../../ui/Panel.tsx";
import { METHODS } from "../../words/methods.ts";
import { headlineMetric, METRIC_NAMES, METRICS, type MetricName } from "../../words/metrics.ts";
import { metricSeries, zigzagWords } from "../common/curves.ts";
import type { ViewProps } from "../view.ts";
import "./race.css";

export function chosenMetric({ task }: Overview): MetricName {
  return (address.value.metric as MetricName | undefined) ?? headlineMetric(task);
}

/** The paper's own figure. The library gives one only where data and split are the paper's. */
function published(run: Run, metric: MetricName): Level[] {
  const figure = run.overview.value?.published.find((figure) => figure.metric === metric);
  const { colour } = methodStroke(run.method);
  return figure ? [{ label: `published: ${figure.name} ${fixed(figure.value, 4)}`, y: figure.value, colour }] : [];
}

function Standing({ run, metric }: { run: Run; metric: MetricName }) {
  const best = run.curve.value.reduce((best, { test }) => Math.max(best, test[metric]), Number.NEGATIVE_INFINITY);
  return (
    <tr>
      <th scope="row">
        <MethodName method={run.method} />
        <p class="note">{METHODS[run.method].about}</p>
      </th>
      <td class="now">{fixed(run.test.value?.[metric])}</td>
      <td class="note">{fixed(best)}</td>
    </tr>
  );
}

export function Race({ overview }: ViewProps) {
  const metric = chosenMetric(overview);
  const epochs = Math.max(1, ...runs.value.map((run) => run.overview.value?.epochs ?? 0));
  const series = runs.value.map((run) => metricSeries(run, metric, epochs));
  const levels = runs.value.flatMap((run) => published(run, metric));
  const zigzag = runs.value.map(zigzagWords).find(Boolean) ?? "";
  const options = METRIC_NAMES.map((value) => ({ value, label: value.toUpperCase() }));
  return (
    <div class="panels lead race">
      <Panel name="race" title="Learning curves" note={`${capital(METRICS[metric])}. ${zigzag}`}>
        <LineChart title={`Test ${metric.toUpperCase()}`} xLabel="epoch" xMax={epochs} {...{ series, levels }} />
      </Panel>
      <Panel name="standings" title="Standings">
        <Select label="Measure" value={metric} options={options} onChange={(metric) => change({ metric })} />
        <table class="standings">
          <thead>
            <tr>
              <th scope="col">Method</th>
              <th scope="col">Now</th>
              <th scope="col">Best on test</th>
            </tr>
          </thead>
          <tbody>
            {runs.value.map((run) => (
              <Standing key={run.method} run={run} metric={metric} />
            ))}
          </tbody>
        </table>
        <p class="foot note">
          “Best on test” picks the epoch by looking at the test labels, so it flatters.{" "}
          {levels.length > 0
            ? "The paper follows IRGAN's code, which picks that way; expect honest figures a little below its dotted lines."
            : "No published figure is drawn: the paper has none for these methods on these data, labels and split."}
        </p>
      </Panel>
    </div>
  );
}
