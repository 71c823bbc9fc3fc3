import { useState } from "preact/hooks";
import type { Explanation, Reading } from "../../../pkg/advir.js";
import { useAnswer } from "../../runs/useAnswer.ts";
import { Segmented } from "../../ui/Choice.tsx";
import { capital } from "../../ui/format.ts";
import { Panel } from "../../ui/Panel.tsx";
import { modelTask } from "../../vocabulary/data.ts";
import { EpsilonDial } from "../common/Dials.tsx";
import { AnotherExample, BeforeAndAfter, FeatureStrip, ShareBars } from "../common/ExampleParts.tsx";
import { examplePick, hardestWords, type InputName, perturbationWords } from "../common/example.ts";
import { QueryPicker } from "../common/QueryPicker.tsx";
import { Untrained } from "../common/Untrained.tsx";
import { Waiting } from "../common/Waiting.tsx";
import type { ViewProps } from "../view.ts";
import { ItemMap } from "./ItemMap.tsx";
import { WordPanels } from "./WordPanels.tsx";
import "./perturbation.css";

function Features({ eta }: { eta: Reading }) {
  const note = "Up raises a feature and down lowers it. Point at a bar for its name.";
  return (
    <Panel name="features" title={`All ${eta.features.length} features`} note={note}>
      <div class="tall-strip">
        <FeatureStrip features={eta.features} />
      </div>
      <p class="cluster ends note">
        <span>{eta.features[0]?.name}</span>
        <span>{eta.features.at(-1)?.name}</span>
      </p>
    </Panel>
  );
}

function Entries({ eta, input, overview, nouns }: ViewProps & { eta: Reading; input: InputName }) {
  const mixed = input === "query" ? nouns.queries : nouns.documents;
  const [title, note] =
    modelTask(overview) === "search"
      ? ["The largest changes", "The features that η raises and lowers most."]
      : [
          "The largest entries of η",
          `The input is one-hot, so η adds a little of some ${mixed} and takes away a little of others.`,
        ];
  return (
    <Panel name="mixture" title={title} note={note}>
      <ShareBars label="The largest entries of η" shares={eta.largest} most={12} />
    </Panel>
  );
}

function Panels({ example, ...props }: ViewProps & { example: Explanation }) {
  const { overview, nouns } = props;
  const [input, setInput] = useState<InputName>("positive");
  const names = { positive: "Positive", negative: "Negative", query: capital(nouns.query) };
  const inputs = (Object.keys(names) as InputName[]).filter((name) => example.perturbations[name]);
  const eta = example.perturbations[input] ?? example.perturbations.positive;
  return (
    <div class="panels three perturbation">
      <Panel
        name="example"
        title="The example"
        note={hardestWords(overview) + perturbationWords(overview)}
        actions={<AnotherExample />}
      >
        <QueryPicker {...props} among="training" />
        <BeforeAndAfter example={example} overview={overview} />
        <div class="field">
          <span class="label">Show η for the</span>
          <Segmented
            label="Input"
            value={input}
            options={inputs.map((value) => ({ value, label: names[value] }))}
            onChange={setInput}
          />
        </div>
        <div class="foot">
          <EpsilonDial overview={overview} />
        </div>
      </Panel>
      {eta && modelTask(overview) === "answering" && (
        <WordPanels key={`${example.positive.id} ${input}`} words={eta.words} />
      )}
      {eta && modelTask(overview) !== "answering" && <Entries {...props} eta={eta} input={input} />}
      {eta && modelTask(overview) === "search" && <Features eta={eta} />}
      {modelTask(overview) === "recommendation" && <ItemMap {...props} />}
    </div>
  );
}

export function Perturbation(props: ViewProps) {
  const { answer, problem } = useAnswer(props.run, { kind: "example", pick: examplePick() });
  return (
    <>
      <Untrained run={props.run} />
      {answer ? <Panels {...props} example={answer} /> : <Waiting problem={problem} />}
    </>
  );
}

/** The perturbation of one positive, in the form that suits the data: by word, by feature or by item. */
export function EtaFigure(props: ViewProps) {
  const { answer, problem } = useAnswer(props.run, { kind: "example", pick: examplePick() });
  const eta = answer?.perturbations.positive;
  if (!answer || !eta) return <Waiting problem={problem} />;
  const isText = modelTask(props.overview) === "answering";
  return (
    <>
      <div class="toolbar">
        {isText ? (
          <QueryPicker {...props} among="training" />
        ) : (
          <p class="clip">
            The positive is <b class="labelled">{answer.positive.name}</b>.
          </p>
        )}
        {!isText && <AnotherExample />}
      </div>
      {isText ? (
        <div class="panels word-panels">
          <WordPanels key={answer.positive.id} words={eta.words} most={4} />
        </div>
      ) : (
        <Entries {...props} eta={eta} input="positive" />
      )}
    </>
  );
}
