import { LineChart } from "../../charts/LineChart.tsx";
import { Panel, Placeholder } from "../../ui/Panel.tsx";
import { headlineMetric } from "../../vocabulary/metrics.ts";
import { lossSeries, metricSeries, zigzagWords } from "../common/curves.ts";
import type { ViewProps } from "../view.ts";

export function LearnPanel({ run, overview }: ViewProps) {
  const [metric, epochs] = [headlineMetric(overview), overview.epochs];
  const note =
    overview.negatives === "softmax" || overview.negatives === "best-of"
      ? "Each step lowers the loss. The curve stays high, because a better model draws harder negatives."
      : `Each step lowers the loss on the clean ${overview.perturbation === "none" ? "" : "and the perturbed "}example.`;
  return (
    <Panel name="learn" number={3} title="Learn" note={epochs > 0 && (zigzagWords(run) ?? note)}>
      {epochs > 0 ? (
        <LineChart title="Training loss" xLabel="epoch" xMax={epochs} series={lossSeries(run)} fromZero />
      ) : (
        <Placeholder>There is nothing to train, and so no loss.</Placeholder>
      )}
      {overview.test > 0 ? (
        <LineChart
          title={`Test ${metric.toUpperCase()}`}
          xLabel="epoch"
          xMax={epochs || 1}
          series={[metricSeries(run, metric, 1)]}
          fromZero
        />
      ) : (
        <Placeholder>No labels are held out, so there is no test figure.</Placeholder>
      )}
    </Panel>
  );
}
