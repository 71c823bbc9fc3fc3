// Quality against the size of the attack: for each model, and for attacks of rising strength on one model.

import { useState } from "preact/hooks";
import type { AttackKind, Overview } from "../../../pkg/advir.js";
import { LineChart } from "../../charts/LineChart.tsx";
import type { Series } from "../../charts/series.ts";
import { palette } from "../../design/theme.ts";
import { runLabel, runStroke } from "../../runs/RunName.tsx";
import { runs } from "../../runs/runs.ts";
import { CONCEALED, concealed, Panel } from "../../ui/Panel.tsx";
import { ATTACKS, editsWords } from "../../vocabulary/attacks.ts";
import { headlineMetric } from "../../vocabulary/metrics.ts";
import { attackKind, attackSize } from "../common/Dials.tsx";
import { attackSizes } from "../common/scales.ts";
import type { ViewProps } from "../view.ts";
import { type Curve, isAtRest, useCurves } from "./measures.ts";

/** From the weakest attack to the bound that none can pass. The lines differ in width, because they may coincide. */
const STRENGTHS = [
  { kind: "gradient", label: "one step", tone: "unlabelled", dash: [], width: 3 },
  { kind: "pgd", label: "PGD", tone: "perturbed", dash: [7, 5], width: 1.3 },
  { kind: "certified", label: "certified", tone: "ink", dash: [2, 3], width: 0.8 },
] as const;

const BUSY = <p class="note">Attacking…</p>;

function pointsOf(curve: Curve | undefined, overview: Overview): Series["points"] {
  const points = [...(curve?.figures ?? [])].map(([x, test]) => ({ x, y: test[headlineMetric(overview)] }));
  return points.sort((a, b) => a.x - b.x);
}

function SizeChart({
  overview,
  kind,
  series,
  title,
}: ViewProps & { kind: AttackKind; series: Series[]; title: string }) {
  const waiting = isAtRest.value ? "" : "This is measured once training has paused or ended.";
  return (
    <LineChart
      title={`Test ${headlineMetric(overview).toUpperCase()} ${title}`}
      xLabel={ATTACKS[kind].size.toLowerCase()}
      xStops={attackSizes(overview, kind)}
      marker={{ x: attackSize(overview), colour: palette.value.perturbed }}
      series={series}
      empty={concealed.value ? CONCEALED : waiting}
      fromZero
    />
  );
}

export function RobustnessPanel({ alone = false, ...props }: ViewProps & { alone?: boolean }) {
  const { overview, nouns } = props;
  const kind = attackKind(overview);
  const sizes = isAtRest.value && !concealed.value ? attackSizes(overview, kind) : [];
  const { curves, isBusy } = useCurves(runs.value, [kind], sizes);
  const series = runs.value.map((run) => ({
    ...runStroke(run),
    points: pointsOf(
      curves.find((curve) => curve.run === run),
      overview,
    ),
  }));
  const note = `${alone ? `Over all test ${nouns.queries}. ` : ""}${ATTACKS[kind].about}`;
  return (
    <Panel name="robustness" title="As the attack grows" note={note} actions={isBusy && BUSY}>
      <SizeChart {...props} {...{ kind, series }} title="under attack" />
    </Panel>
  );
}

export function BoundsPanel(props: ViewProps) {
  const { run, overview } = props;
  // Several steps through a convolutional network take minutes over all questions.
  const [isAskedFor, setAskedFor] = useState(false);
  const isHeldBack = overview.model === "cnn" && !isAskedFor;
  const isPossible = overview.attackable && !editsWords(attackKind(overview));
  const kinds = overview.attacks.filter((kind) => STRENGTHS.some((strength) => strength.kind === kind));
  const isDue = isPossible && isAtRest.value && !concealed.value && !isHeldBack;
  const { curves, isBusy } = useCurves([run], kinds, isDue ? attackSizes(overview, "gradient") : []);
  if (!isPossible) return null;
  const refused = curves.find(({ problem }) => problem);
  const series = STRENGTHS.filter(({ kind }) => kinds.includes(kind) && kind !== refused?.kind).map(
    ({ kind, tone, dash, ...line }) => ({
      ...line,
      dash: [...dash],
      colour: palette.value[tone],
      points: pointsOf(
        curves.find((curve) => curve.kind === kind),
        overview,
      ),
    }),
  );
  const note =
    overview.task === "recommendation"
      ? "For a recommender the lines coincide: one step already finds the worst case."
      : `PGD takes several steps. ${series.length === STRENGTHS.length ? "No attack within ε goes below the certified line." : "This model has no certified bound."}`;
  const measure = isHeldBack && isAtRest.value && (
    <button type="button" class="small" onClick={() => setAskedFor(true)}>
      Measure (slow)
    </button>
  );
  return (
    <Panel name="bounds" title="The worst case" note={note} actions={isBusy ? BUSY : measure}>
      <SizeChart {...props} kind="gradient" series={series} title={`of ${runLabel(run)}`} />
    </Panel>
  );
}
