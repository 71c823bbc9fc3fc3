import { useEffect, useState } from "preact/hooks";
import type { AttackKind, Evaluation, Overview } from "../../../pkg/advir.js";
import { LineChart } from "../../charts/LineChart.tsx";
import { palette } from "../../design/theme.ts";
import { runStroke } from "../../runs/RunName.tsx";
import type { Run } from "../../runs/run.ts";
import { runs, state } from "../../runs/runs.ts";
import { useAnswer } from "../../runs/useAnswer.ts";
import { CONCEALED, concealed, Panel } from "../../ui/Panel.tsx";
import { ATTACKS, editsWords } from "../../vocabulary/attacks.ts";
import { headlineMetric } from "../../vocabulary/metrics.ts";
import { attackKind, attackSize } from "../common/Dials.tsx";
import { attackSizes } from "../common/scales.ts";
import type { ViewProps } from "../view.ts";

/** Attacking every test question takes many seconds, so on text it waits until a trained model is at rest. */
function isAffordable({ task }: Overview): boolean {
  return task !== "answering" || state.value === "done" || state.value === "paused";
}

/** A run's test figures under an attack of one size, and whether they are still being measured. */
export function useAttacked(run: Run, overview: Overview, attack: number): { attacked?: Evaluation; isBusy: boolean } {
  const request = { kind: "quality", attack, attack_kind: attackKind(overview) } as const;
  const { answer, problem, isBehind } = useAnswer(run, isAffordable(overview) ? request : undefined);
  return {
    attacked: isBehind && overview.task === "answering" ? undefined : answer,
    isBusy: isAffordable(overview) && (isBehind || !(answer || problem)),
  };
}

/** Each run's test figures at each size, as they come in. */
function useAttackCurves(all: Run[], sizes: number[], kind: AttackKind): Map<Run, Map<number, Evaluation>> {
  const [curves, setCurves] = useState(new Map<Run, Map<number, Evaluation>>());
  useEffect(() => {
    const found = new Map(all.map((run) => [run, new Map<number, Evaluation>()]));
    const watch = (run: Run, attack: number) =>
      run.watch({ kind: "quality", attack, attack_kind: kind }, ({ answer }) => {
        if (answer?.kind === "quality") found.get(run)?.set(attack, answer.value);
        setCurves(new Map(found));
      });
    const stops = all.flatMap((run) => sizes.map((size) => watch(run, size)));
    setCurves(found);
    return () => stops.forEach((stop) => void stop());
  }, [all, kind, sizes.length, sizes.at(-1)]);
  return curves;
}

export function RobustnessPanel({ overview, nouns }: ViewProps) {
  const kind = attackKind(overview);
  const [sizes, metric] = [attackSizes(overview, kind), headlineMetric(overview)];
  const curves = useAttackCurves(runs.value, isAffordable(overview) && !concealed.value ? sizes : [], kind);
  const series = runs.value.map((run) => ({
    ...runStroke(run),
    points: [...(curves.get(run) ?? [])].map(([x, test]) => ({ x, y: test[metric] })),
  }));
  const isBusy =
    !concealed.value &&
    isAffordable(overview) &&
    series.some(
      ({ points }, at) =>
        points.length < sizes.length && (editsWords(kind) || runs.value[at].overview.value?.attackable),
    );
  const note = `Over all test ${nouns.queries}. ${ATTACKS[kind].about}`;
  return (
    <Panel
      name="robustness"
      title="Quality against the size of the attack"
      note={note}
      actions={isBusy && <p class="note">Attacking…</p>}
      wide={runs.value.length % 2 === 0}
    >
      <LineChart
        title={`Test ${metric.toUpperCase()} under attack`}
        xLabel={ATTACKS[kind].size.toLowerCase()}
        xStops={sizes}
        marker={{ x: attackSize(overview), colour: palette.value.perturbed }}
        series={series}
        empty={
          concealed.value
            ? CONCEALED
            : isAffordable(overview)
              ? ""
              : "On text this is measured once training has paused or ended."
        }
        fromZero
      />
    </Panel>
  );
}
