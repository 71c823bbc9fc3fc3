import type { Reading, Step } from "../../../pkg/advir.js";
import { change } from "../../address/address.ts";
import { choice } from "../../address/choices.ts";
import { useAnswer } from "../../runs/useAnswer.ts";
import { Icon } from "../../ui/Icon.tsx";
import { Panel } from "../../ui/Panel.tsx";
import { Glossed } from "../../vocabulary/Term.tsx";
import { AnotherExample, ShareBars } from "../common/ExampleParts.tsx";
import { examplePick } from "../common/example.ts";
import { QueryPicker } from "../common/QueryPicker.tsx";
import { ShadedWords } from "../common/ShadedWords.tsx";
import { Untrained } from "../common/Untrained.tsx";
import { Waiting } from "../common/Waiting.tsx";
import type { ViewProps } from "../view.ts";
import { Formula } from "./Formula.tsx";
import { ScoreLanes } from "./ScoreLanes.tsx";
import { lossFormula, type Stage, stagesOf } from "./stages.ts";
import "./slow-motion.css";

const chosenStage = choice("stage");
const goToStage = (stage: number) => change({ stage: String(stage) });

function Captions({ stages, current }: { stages: Stage[]; current: number }) {
  return (
    <ol class="captions">
      {stages.map(({ title, tone, words, formulas, result }, index) => (
        <li key={title} aria-current={index + 1 === current ? "step" : undefined}>
          <button type="button" class="quiet" onClick={() => goToStage(index + 1)}>
            <span class="badge" style={{ "--tone": `var(--${index < current ? tone : "soft"})` }}>
              {index + 1}
            </span>
            {title}
            {index < current && <span class="note">{result}</span>}
          </button>
          {index + 1 === current && (
            <div class="stack">
              <p>
                <Glossed text={words} />
              </p>
              {formulas.map((text, line) => (
                <Formula key={line} text={text} />
              ))}
            </div>
          )}
        </li>
      ))}
    </ol>
  );
}

function Vector({ name, vector, isText }: { name: string; vector: Reading; isText: boolean }) {
  return (
    <>
      <p>
        <b>{name}</b> <span class="note">on the positive: {isText ? "its first words" : "the largest entries"}</span>
      </p>
      {isText ? (
        <ShadedWords words={vector.words.slice(0, 40)} />
      ) : (
        <ShareBars label={name} shares={vector.largest} most={4} />
      )}
    </>
  );
}

function useStep({ run }: ViewProps) {
  return { ...useAnswer(run, { kind: "step", pick: examplePick() }), stage: Number(chosenStage.value ?? 1) };
}

function Cast({ step: { example }, stage }: { step: Step; stage: number }) {
  const { positive, negative } = example;
  return (
    <div class="cast">
      <p class="clip labelled" title={positive.name}>
        + {positive.name}
      </p>
      <p class="clip sampled" title={stage >= 2 ? negative.name : undefined}>
        − {stage >= 2 ? negative.name : "not drawn yet"}
      </p>
    </div>
  );
}

/** `alone` shows the formula of the loss, in place of the gradient and the lanes of later stages. */
export function ScoresPanel({ alone = false, ...props }: ViewProps & { alone?: boolean }) {
  const { answer: step, problem, stage } = useStep(props);
  if (!step) return <Waiting problem={problem} />;
  const { model, perturbation } = props.overview;
  const [name, vector] = stage === 3 ? ["g", step.gradient] : ["η", step.example.perturbations.positive];
  return (
    <Panel name="scene" title="The scores" actions={<AnotherExample />}>
      <QueryPicker {...props} among="training" />
      <Cast step={step} stage={stage} />
      <ScoreLanes step={step} stage={stage} isVirtual={perturbation === "virtual"} showsLater={!alone} />
      {alone && stage >= 3 && (
        <>
          <Formula text={lossFormula(step)} />
          <p class="note">
            J is the loss, f⁺ and f⁻ are the two scores, and σ turns any number into one between 0 and 1.
          </p>
        </>
      )}
      {!alone && stage >= 3 && vector && <Vector name={name} vector={vector} isText={model === "cnn"} />}
    </Panel>
  );
}

export function FormulasPanel(props: ViewProps) {
  const { answer: step, problem, stage } = useStep(props);
  if (!step) return <Waiting problem={problem} />;
  const stages = stagesOf({ step, ...props });
  const turn = (to: number) => {
    const isPossible = to >= 1 && to <= stages.length;
    return { "aria-disabled": !isPossible, onClick: () => isPossible && goToStage(to) };
  };
  const turns = (
    <>
      <button type="button" data-turn="back" {...turn(stage - 1)}>
        <Icon name="back" /> Back
      </button>
      <button type="button" data-turn="forward" {...turn(stage + 1)}>
        Forward <Icon name="forward" />
      </button>
    </>
  );
  return (
    <Panel name="captions" title="One step of training" actions={turns}>
      <Captions stages={stages} current={stage} />
    </Panel>
  );
}

export function SlowMotion(props: ViewProps) {
  return (
    <>
      <Untrained run={props.run} />
      <div class="panels">
        <FormulasPanel {...props} />
        <ScoresPanel {...props} />
      </div>
    </>
  );
}
