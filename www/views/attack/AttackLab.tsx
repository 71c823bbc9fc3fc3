import type { ComponentChildren } from "preact";
import { RunName } from "../../runs/RunName.tsx";
import type { Run } from "../../runs/run.ts";
import { runs } from "../../runs/runs.ts";
import { useAnswer } from "../../runs/useAnswer.ts";
import { fixed } from "../../ui/format.ts";
import { concealed, Panel, Placeholder } from "../../ui/Panel.tsx";
import { headlineMetric } from "../../vocabulary/metrics.ts";
import { AttackDial, AttackKindChoice, attackKind, attackSize, isAttackable } from "../common/Dials.tsx";
import { chosenQuery, QueryPicker } from "../common/QueryPicker.tsx";
import { RankingPair } from "../common/RankingPair.tsx";
import { Untrained } from "../common/Untrained.tsx";
import { Waiting } from "../common/Waiting.tsx";
import { SpammerPanel } from "../texts/Spammer.tsx";
import { VariantChoice } from "../texts/VariantChoice.tsx";
import type { ViewProps } from "../view.ts";
import { RobustnessPanel, useAttacked } from "./RobustnessPanel.tsx";
import "./attack.css";

export function Victim({ run, overview, nouns }: ViewProps) {
  const [attack, metric] = [concealed.value ? 0 : attackSize(overview), headlineMetric(overview)];
  const subject = { kind: "known", query: chosenQuery.value } as const;
  const { answer, problem } = useAnswer(run, { kind: "ranking", subject, attack, attack_kind: attackKind(overview) });
  const { attacked, isBusy } = useAttacked(run, overview, attack);
  const overall = !problem && (
    <p
      data-testid="attacked"
      aria-busy={isBusy}
      title={`${metric.toUpperCase()} on the test labels, clean and attacked`}
    >
      <span class="note">
        all {nouns.queries}
        {metric !== "ndcg@5" && `, ${metric.toUpperCase()}`}
      </span>{" "}
      <b>{fixed(run.test.value?.[metric])}</b> →{" "}
      <b class="perturbed">{concealed.value ? "?" : fixed(attacked?.[metric])}</b>
    </p>
  );
  return (
    <Panel name={`victim-${run.name}`} title={<RunName run={run} />} actions={overall}>
      {run.overview.value && !isAttackable(run.overview.value) ? (
        <Placeholder>This method has no gradient for the attack to follow. That does not make it safe.</Placeholder>
      ) : answer ? (
        <RankingPair ranking={answer} isCovered={concealed.value} />
      ) : (
        <Waiting problem={problem} />
      )}
    </Panel>
  );
}

export function AttackTools({ children, ...props }: ViewProps & { children?: ComponentChildren }) {
  return (
    <div class="toolbar">
      {children}
      {!concealed.value && <AttackDial overview={props.overview} />}
      <QueryPicker {...props} among="test" />
    </div>
  );
}

export function AttackLab(props: ViewProps) {
  const victim = (run: Run) => <Victim key={run.name} {...props} run={run} />;
  return (
    <>
      <Untrained run={props.run} />
      <AttackTools {...props}>
        <AttackKindChoice overview={props.overview} />
        <VariantChoice />
      </AttackTools>
      <div class="panels attack">
        {runs.value.map(victim)}
        <RobustnessPanel {...props} />
        {props.overview.task === "answering" && <SpammerPanel {...props} />}
      </div>
    </>
  );
}
