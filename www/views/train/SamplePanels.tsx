import { useState } from "preact/hooks";
import { runLabel } from "../../runs/RunName.tsx";
import { useAnswer } from "../../runs/useAnswer.ts";
import { Bars, Star } from "../../ui/Bars.tsx";
import { count, percent } from "../../ui/format.ts";
import { Icon } from "../../ui/Icon.tsx";
import { Figures, Panel } from "../../ui/Panel.tsx";
import { shortName } from "../../vocabulary/titles.ts";
import { TauDial } from "../common/Dials.tsx";
import { chosenQuery, QueryPicker } from "../common/QueryPicker.tsx";
import { Waiting } from "../common/Waiting.tsx";
import type { ViewProps } from "../view.ts";
import { examplePick } from "./example.ts";

/** The best-scored unlabelled documents, and their chances under the softmax. `alone` brings its own τ. */
export function ChancesPanel({ run, overview, nouns, alone = false }: ViewProps & { alone?: boolean }) {
  // This is the shortlist that the example's negative was drawn from.
  const { query, index: round } = examplePick();
  const { answer, problem } = useAnswer(run, { kind: "sampler", query, round, softmax: true });
  if (!answer) return <Waiting problem={problem} />;
  const { unlabelled, available, likeliest } = answer;
  const shortlist = unlabelled < available ? ` (a random shortlist of ${count(available)})` : "";
  const note = `It is proportional to exp(score / τ), over ${count(unlabelled)} unlabelled ${nouns.documents}${shortlist}.`;
  const bars = likeliest.slice(0, alone ? 3 : 6).map(({ document: { id, name, heldOut }, probability }) => ({
    key: id,
    name: shortName(name, overview),
    value: probability,
    text: percent(probability),
    starred: heldOut,
  }));
  const whatIf =
    overview.negatives !== "softmax" && `${runLabel(run)} does not use τ. This is what it would draw if it did.`;
  return (
    <Panel name="distribution" title="The chance of being drawn" note={note}>
      {/* A fixed shortest scale, so that a flat distribution looks low and flat, and not full. */}
      <Bars label="Chance of being drawn" bars={bars} tone="sampled" shortestScale={0.02} />
      {(alone || whatIf) && <TauDial overview={overview} hint={whatIf || ""} />}
    </Panel>
  );
}

export function SamplerTools(props: ViewProps) {
  return (
    <div class="toolbar">
      <TauDial overview={props.overview} />
      <QueryPicker {...props} among="training" />
    </div>
  );
}

export function DrawsPanel({ run, overview }: ViewProps) {
  const [round, setRound] = useState(0);
  const { answer, problem } = useAnswer(run, { kind: "sampler", query: chosenQuery.value, round, softmax: true });
  if (!answer) return <Waiting problem={problem} />;
  const { draws, heldOutChance } = answer;
  const again = (
    <button type="button" class="quiet small" onClick={() => setRound(round + 1)}>
      <Icon name="again" /> Draw again
    </button>
  );
  const mistakes = `${draws.filter(({ heldOut }) => heldOut).length} of ${draws.length}`;
  return (
    <Panel name="draws" title="Ten draws" note="Training would treat each as a negative." actions={again}>
      <ol class="ranking" aria-label="Draws">
        {draws.map(({ name, heldOut }, index) => (
          <li key={index} class={heldOut ? "hit" : ""}>
            <b class="sampled">⊖</b>
            <span class="name">
              {heldOut && <Star />}
              {shortName(name, overview)}
            </span>
          </li>
        ))}
      </ol>
      <div class="foot">
        <Figures
          items={[
            { label: "★ among these", value: mistakes, tone: "labelled" },
            { label: "★ in the long run", value: percent(heldOutChance), tone: "labelled" },
          ]}
        />
      </div>
    </Panel>
  );
}
