import { signal } from "@preact/signals";
import { useRef } from "preact/hooks";
import { address, change } from "../../address/address.ts";
import { savePicture } from "../../charts/export.ts";
import { MethodName } from "../../charts/MethodName.tsx";
import { SaveButton } from "../../charts/SaveButton.tsx";
import type { Run } from "../../runs/run.ts";
import { runs } from "../../runs/runs.ts";
import { useAnswer } from "../../runs/useAnswer.ts";
import { Segmented, Select } from "../../ui/Choice.tsx";
import { percent } from "../../ui/format.ts";
import { concealed, Panel } from "../../ui/Panel.tsx";
import { METHODS } from "../../vocabulary/methods.ts";
import { EpsilonDial, TauDial } from "../common/Dials.tsx";
import { Waiting } from "../common/Waiting.tsx";
import type { ViewProps } from "../view.ts";
import { Board, type Tool } from "./Board.tsx";
import { SHAPES } from "./shapes.ts";
import "./playground.css";

const TOOLS: Record<Tool, string> = {
  move: "Drag",
  clicked: "Add clicked",
  unlabelled: "Add unlabelled",
  relabel: "Relabel",
};

const tool = signal<Tool>("move");

function optionsOf<T extends string>(labels: Record<T, string>) {
  return (Object.keys(labels) as T[]).map((value) => ({ value, label: labels[value] }));
}

function Model({ run, reach, isBare = false }: { run: Run; reach: number; isBare?: boolean }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { answer, problem } = useAnswer(run, { kind: "surface", reach });
  // An edit replaces the run. The board stays for that instant, so that it keeps the keyboard's focus.
  const last = useRef(answer);
  if (answer || problem) last.current = answer;
  const surface = last.current;
  const title = `Score surface of ${METHODS[run.method].label}`;
  const share = (value?: number) => (isBare ? "?" : value === undefined ? "–" : percent(value));
  const figures = (
    <span class="shares" data-testid="margin">
      correct <b>{share(answer?.correct)}</b> · safe <b>{share(answer?.safe)}</b>
    </span>
  );
  const save = (
    <SaveButton kind="PNG" what={title} onClick={() => canvas.current && savePicture(title, canvas.current)} />
  );
  return (
    <Panel name={`surface-${run.method}`} title={<MethodName method={run.method} />} note={figures} actions={save}>
      {surface ? (
        <Board label={title} surface={surface} reach={reach} isBare={isBare} tool={tool.value} canvas={canvas} />
      ) : (
        <Waiting problem={problem} />
      )}
    </Panel>
  );
}

function Key() {
  return (
    <ul class="legend">
      <li>
        <b class="labelled">⊕</b> clicked
      </li>
      <li>● unlabelled</li>
      <li>
        <b class="labelled">★</b> unlabelled, in truth relevant
      </li>
      <li>
        <b class="sampled">◯</b> drawn as a negative; around a ★, a false one
      </li>
      <li>
        <b class="perturbed">↗</b> perturbation η
      </li>
      <li>
        The thick line is the decision boundary, and the band reaches ε from it. Of 200 new points, those that the line
        sorts rightly are correct, and those that are also outside the band are safe. A model may give up some correct
        points to make many more safe.
      </li>
    </ul>
  );
}

function ShapeChoice() {
  const onChange = (shape: string) => change({ shape, points: undefined });
  return (
    <Select
      label="Shape"
      value={(address.value.shape ?? "moons") as keyof typeof SHAPES}
      options={optionsOf(SHAPES)}
      onChange={onChange}
    />
  );
}

/** The boards without the tools. While a prediction is open, the last one shows only its points. */
export function Boards({ overview, shown }: ViewProps & { shown: Run[] }) {
  return (
    <>
      <div class="panels boards">
        {shown.map((run) => (
          <Model key={run.method} run={run} reach={overview.epsilon} isBare={concealed.value && run === shown.at(-1)} />
        ))}
      </div>
      <Key />
    </>
  );
}

export function PlaygroundDials({ overview }: ViewProps) {
  return (
    <div class="toolbar playground-tools">
      <ShapeChoice />
      <EpsilonDial overview={overview} />
    </div>
  );
}

export function Playground({ overview }: ViewProps) {
  const { points } = address.value;
  return (
    <>
      <div class="toolbar playground-tools">
        <ShapeChoice />
        <div class="cluster">
          <Segmented
            label="Tool"
            value={tool.value}
            options={optionsOf(TOOLS)}
            onChange={(next) => (tool.value = next)}
          />
          <button type="button" class="quiet" disabled={!points} onClick={() => change({ points: undefined })}>
            Undo all
          </button>
        </div>
        <div class="toolbar dials">
          <EpsilonDial overview={overview} />
          <TauDial overview={overview} />
        </div>
      </div>
      <div class="panels playground">
        {runs.value.map((run) => (
          <Model key={run.method} run={run} reach={overview.epsilon} />
        ))}
      </div>
      <Key />
    </>
  );
}
