import type { Reading, Step } from "../../../pkg/advir.js";
import { change } from "../../address/address.ts";
import { choice } from "../../address/choices.ts";
import { useAnswer } from "../../runs/useAnswer.ts";
import { Icon } from "../../ui/Icon.tsx";
import { Panel } from "../../ui/Panel.tsx";
import { AnotherExample, ShareBars } from "../common/ExampleParts.tsx";
import { examplePick } from "../common/example.ts";
import { QueryPicker } from "../common/QueryPicker.tsx";
import { ShadedWords } from "../common/ShadedWords.tsx";
import { Untrained } from "../common/Untrained.tsx";
import { Waiting } from "../common/Waiting.tsx";
import type { ViewProps } from "../view.ts";
import { Formula } from "./Formula.tsx";
import { ScoreLanes } from "./ScoreLanes.tsx";
import { type Stage, stagesOf } from "./stages.ts";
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
              <p>{words}</p>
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

function Vector({ name, push, isText }: { name: string; push: Reading; isText: boolean }) {
  return (
    <>
      <p>
        <b>{name}</b> <span class="note">on the positive: {isText ? "its first words" : "the largest entries"}</span>
      </p>
      {isText ? (
        <ShadedWords words={push.words.slice(0, 40)} />
      ) : (
        <ShareBars label={name} shares={push.largest} most={4} />
      )}
    </>
  );
}

function Scene({ step, stage, ...props }: ViewProps & { step: Step; stage: number }) {
  const { positive, negative, pushes } = step.example;
  const [name, push] = stage === 3 ? ["g", step.gradient] : ["η", pushes.positive];
  return (
    <Panel name="scene" title="The scores" actions={<AnotherExample />}>
      <QueryPicker {...props} among="training" />
      <div class="cast">
        <p class="clip labelled" title={positive.name}>
          + {positive.name}
        </p>
        <p class="clip sampled" title={stage >= 2 ? negative.name : undefined}>
          − {stage >= 2 ? negative.name : "not drawn yet"}
        </p>
      </div>
      <ScoreLanes step={step} stage={stage} isVirtual={props.overview.perturbation === "virtual"} />
      {stage >= 3 && push && <Vector name={name} push={push} isText={props.overview.task === "answering"} />}
    </Panel>
  );
}

export function SlowMotion(props: ViewProps) {
  const { answer: step, problem } = useAnswer(props.run, { kind: "step", pick: examplePick() });
  if (!step) return <Waiting problem={problem} />;
  const [stage, stages] = [Number(chosenStage.value ?? 1), stagesOf({ step, ...props })];
  const turns = (
    <>
      <button type="button" data-turn="back" disabled={stage === 1} onClick={() => goToStage(stage - 1)}>
        <Icon name="back" /> Back
      </button>
      <button
        type="button"
        class="primary"
        data-turn="forward"
        disabled={stage === stages.length}
        onClick={() => goToStage(stage + 1)}
      >
        Forward <Icon name="forward" />
      </button>
    </>
  );
  return (
    <>
      <Untrained run={props.run} />
      <div class="panels">
        <Panel name="captions" title="One step" actions={turns}>
          <Captions stages={stages} current={stage} />
        </Panel>
        <Scene {...props} step={step} stage={stage} />
      </div>
    </>
  );
}
