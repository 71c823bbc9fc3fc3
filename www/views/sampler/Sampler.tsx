import { useState } from "preact/hooks";
import type { Sampling } from "../../../pkg/advir.js";
import { LineChart } from "../../charts/LineChart.tsx";
import { palette } from "../../design/theme.ts";
import { runLabel } from "../../runs/RunName.tsx";
import { useAnswer } from "../../runs/useAnswer.ts";
import { Star } from "../../ui/Bars.tsx";
import { count, percent } from "../../ui/format.ts";
import { Icon } from "../../ui/Icon.tsx";
import { Figures, Panel } from "../../ui/Panel.tsx";
import { TauDial } from "../common/Dials.tsx";
import { chosenQuery, QueryPicker } from "../common/QueryPicker.tsx";
import { Untrained } from "../common/Untrained.tsx";
import { Waiting } from "../common/Waiting.tsx";
import type { ViewProps } from "../view.ts";
import { ChanceBars } from "./ChanceBars.tsx";
import { MistakesPanel } from "./MistakesPanel.tsx";
import "./sampler.css";

function Concentration({ sampling: { cumulative, unlabelled }, nouns }: ViewProps & { sampling: Sampling }) {
  const { sampled, unlabelled: grey } = palette.value;
  const series = [
    { label: "at this τ", colour: sampled, points: cumulative.map(([x, y]) => ({ x, y })) },
    { label: "uniform", colour: grey, dash: [5, 4], points: cumulative.map(([x]) => ({ x, y: x / unlabelled })) },
  ];
  const xStops = cumulative.map(([x]) => x);
  const xLabel = `k, for the top k ${nouns.documents} by score`;
  return (
    <LineChart
      title="Share of the draws that fall in the top k"
      {...{ xLabel, xStops, series }}
      xFormat={count}
      fromZero
    />
  );
}

function Draws({ sampling: { draws, heldOutChance } }: { sampling: Sampling }) {
  const mistakes = draws.filter(({ heldOut }) => heldOut).length;
  return (
    <>
      <ol class="ranking draws" aria-label="Draws">
        {draws.map(({ name, heldOut }, index) => (
          <li key={index} class={heldOut ? "hit" : ""}>
            <span class="ring" />
            <span class="clip" title={name}>
              {heldOut && <Star />}
              {name}
            </span>
          </li>
        ))}
      </ol>
      <div class="foot">
        <Figures
          items={[
            { label: "★ among these", value: `${mistakes} of ${draws.length}`, tone: "labelled" },
            { label: "★ in the long run", value: percent(heldOutChance), tone: "labelled" },
          ]}
        />
      </div>
    </>
  );
}

function useSampling({ run }: ViewProps, round = 0) {
  return useAnswer(run, { kind: "sampler", query: chosenQuery.value, round, softmax: true });
}

export function SamplerTools(props: ViewProps) {
  const { run, overview } = props;
  const whatIf = `${runLabel(run)} does not use τ. This shows what it would draw if it did.`;
  return (
    <div class="toolbar">
      <TauDial overview={overview} hint={overview.negatives === "softmax" ? undefined : whatIf} />
      <QueryPicker {...props} among="training" />
    </div>
  );
}

export function DistributionPanel(props: ViewProps) {
  const { answer, problem } = useSampling(props);
  const shortlist =
    answer && answer.unlabelled < answer.available ? ` (a random shortlist of ${count(answer.available)})` : "";
  const note =
    answer &&
    `The chance is proportional to exp(score / τ), over ${count(answer.unlabelled)} unlabelled ${props.nouns.documents}${shortlist}.`;
  return (
    <Panel name="distribution" title="The chance of being drawn" note={note}>
      {answer ? <ChanceBars chances={answer.likeliest.slice(0, 6)} /> : <Waiting problem={problem} />}
      {answer && <Concentration {...props} sampling={answer} />}
    </Panel>
  );
}

export function DrawsPanel(props: ViewProps) {
  const [round, setRound] = useState(0);
  const { answer, problem } = useSampling(props, round);
  const again = (
    <button type="button" class="quiet small" onClick={() => setRound(round + 1)}>
      <Icon name="again" /> Draw again
    </button>
  );
  return (
    <Panel name="draws" title="Ten draws" note="Training would treat each as a negative." actions={answer && again}>
      {answer ? <Draws sampling={answer} /> : <Waiting problem={problem} />}
    </Panel>
  );
}

export function Sampler(props: ViewProps) {
  return (
    <>
      <Untrained run={props.run} />
      <SamplerTools {...props} />
      <div class="panels three sampler">
        <DistributionPanel {...props} />
        <DrawsPanel {...props} />
        <MistakesPanel {...props} />
      </div>
    </>
  );
}
