import { RunName } from "../../runs/RunName.tsx";
import { runs } from "../../runs/runs.ts";
import { fixed } from "../../ui/format.ts";
import { concealed, Panel } from "../../ui/Panel.tsx";
import { headlineMetric } from "../../vocabulary/metrics.ts";
import { AttackDial, attackSize } from "../common/Dials.tsx";
import type { ViewProps } from "../view.ts";
import { useAttacked } from "./RobustnessPanel.tsx";

function Line({ name, value, longest }: { name: "clean" | "attacked"; value?: number; longest: number }) {
  const isHidden = name === "attacked" && concealed.value;
  return (
    <div class={name === "attacked" ? "perturbed" : ""}>
      <dt>{name}</dt>
      <dd>
        <span class="bar" style={{ "--share": isHidden ? 0 : Math.min(1, (value ?? 0) / longest) }} />
        <b>{isHidden ? "?" : fixed(value)}</b>
      </dd>
    </div>
  );
}

function Pair({ run, overview, longest }: ViewProps & { longest: number }) {
  const metric = headlineMetric(overview);
  const { attacked, isBusy } = useAttacked(run, overview, attackSize(overview));
  return (
    <li aria-busy={isBusy}>
      <RunName run={run} />
      <dl>
        <Line name="clean" value={run.test.value?.[metric]} longest={longest} />
        <Line name="attacked" value={attacked?.[metric]} longest={longest} />
      </dl>
    </li>
  );
}

/** Each model's clean and attacked quality, as bars on one scale. */
export function Scorecard(props: ViewProps) {
  const { overview, nouns } = props;
  const metric = headlineMetric(overview);
  const longest = Math.max(0.1, ...runs.value.map((run) => run.test.value?.[metric] ?? 0));
  const note = `${metric.toUpperCase()} over all test ${nouns.queries}. A longer bar is better.`;
  return (
    <Panel name="scorecard" title="Clean and attacked" note={note}>
      <ul class="scorecard">
        {runs.value.map((run) => (
          <Pair key={run.name} {...props} run={run} longest={longest} />
        ))}
      </ul>
      {!concealed.value && (
        <div class="foot">
          <AttackDial overview={overview} />
        </div>
      )}
    </Panel>
  );
}
