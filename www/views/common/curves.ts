// A run's history, as lines for a chart.

import type { Series } from "../../charts/series.ts";
import { palette } from "../../design/theme.ts";
import { runStroke } from "../../runs/RunName.tsx";
import type { Run } from "../../runs/run.ts";
import type { MetricName } from "../../vocabulary/metrics.ts";

/** Longer histories are thinned, so that drawing stays quick. */
const MOST_POINTS = 600;

/** A method that needs no training has one figure, which is drawn level across `epochs`. */
export function metricSeries(run: Run, metric: MetricName, epochs: number): Series {
  const points = run.curve.value.flatMap(({ epoch, test }) => (test.queries ? { x: epoch, y: test[metric] } : []));
  if (run.progress.peek().epochs === 0 && points.length === 1) points.push({ ...points[0], x: epochs });
  return { ...runStroke(run), points };
}

export function lossSeries(run: Run): Series[] {
  const { ink, perturbed } = palette.value;
  const every = Math.ceil(run.losses.value.length / MOST_POINTS);
  const line = (kind: "clean" | "perturbed") =>
    run.losses.value.flatMap((loss, index) => {
      const y = loss[kind];
      return y === undefined || index % every !== 0 ? [] : [{ x: index + 1, y }];
    });
  const clean = { label: "clean", colour: ink, points: line("clean") };
  const kind = run.overview.value?.perturbation ?? "none";
  if (kind === "none") return [clean];
  return [
    clean,
    { label: kind === "virtual" ? "KL" : "perturbed", colour: perturbed, dash: [6, 3], points: line("perturbed") },
  ];
}

/** Explains a test curve that falls sharply again and again; nothing for any other. */
export function zigzagWords(run: Run): string | undefined {
  const figures = run.curve.value.map(({ test }) => test["ndcg@5"]);
  const falls = figures.filter((figure, index) => figure < figures[index - 1] - 0.05).length;
  if (falls < 3 || run.overview.value?.negatives !== "softmax") return undefined;
  return "The zigzag is real: training lowers the scores of one round of hard negatives too far, and then others are drawn.";
}
