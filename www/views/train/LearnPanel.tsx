import { LineChart } from "../../charts/LineChart.tsx";
import { Panel, Placeholder } from "../../ui/Panel.tsx";
import { headlineMetric } from "../../vocabulary/metrics.ts";
import { lossSeries, metricSeries, zigzagWords } from "../common/curves.ts";
import type { ViewProps } from "../view.ts";

export function TestCurve({ run, overview }: ViewProps) {
  if (overview.test === 0) return <Placeholder>No labels are held out, so there is no test figure.</Placeholder>;
  const metric = headlineMetric(overview);
  const [title, series] = [`Test ${metric.toUpperCase()}`, [metricSeries(run, metric, 1)]];
  return <LineChart {...{ title, series }} xLabel="epoch" xMax={overview.epochs || 1} fromZero />;
}

export function LearnPanel(props: ViewProps) {
  const { run, overview } = props;
  const note =
    overview.negatives === "softmax" || overview.negatives === "best-of"
      ? "Each step lowers the loss. The curve stays high, because a better model draws harder negatives."
      : `Each step lowers the loss on the clean ${overview.perturbation === "none" ? "" : "and the perturbed "}example.`;
  return (
    <Panel name="learn" title="Epoch by epoch" note={overview.epochs > 0 && (zigzagWords(run) ?? note)}>
      {overview.epochs > 0 ? (
        <LineChart title="Training loss" xLabel="epoch" xMax={overview.epochs} series={lossSeries(run)} fromZero />
      ) : (
        <Placeholder>There is nothing to train, and so no loss.</Placeholder>
      )}
      <TestCurve {...props} />
    </Panel>
  );
}
