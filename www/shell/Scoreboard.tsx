import { Swatch } from "../charts/LineChart.tsx";
import { focus, runs } from "../runs/runs.ts";
import { fixed } from "../ui/format.ts";
import { methodStroke } from "../ui/MethodName.tsx";
import { METHODS } from "../words/methods.ts";
import { METRICS, type MetricName } from "../words/metrics.ts";

function Score({ metric }: { metric: MetricName }) {
  const isAlone = runs.value.length === 1;
  const untrained = runs.value[0]?.curve.value.find(({ epoch }) => epoch === 0)?.test[metric];
  return (
    <div title={METRICS[metric]}>
      <dt class="note">
        Test {metric.toUpperCase()}
        {isAlone && untrained !== undefined && <span class="untrained-figure"> untrained {fixed(untrained)}</span>}
      </dt>
      <dd class={isAlone ? "alone" : ""}>
        {runs.value.map((run, index) => (
          <span key={run.method} title={METHODS[run.method].label}>
            {!isAlone && <Swatch {...methodStroke(run.method)} />}
            <span class="unseen">{METHODS[run.method].label}</span>
            <b data-testid={index === 0 ? metric : undefined}>{fixed(run.test.value?.[metric])}</b>
          </span>
        ))}
      </dd>
    </div>
  );
}

/** Each run's current figure on the test labels. */
export function Scoreboard() {
  return (
    <dl class="scoreboard">
      {focus.value?.overview.value?.task === "answering" && <Score metric="p@1" />}
      <Score metric="ndcg@5" />
    </dl>
  );
}
