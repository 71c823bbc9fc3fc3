import { useState } from "preact/hooks";
import type { Explanation, Reading } from "../../../pkg/advir.js";
import { useAnswer } from "../../runs/useAnswer.ts";
import { Segmented } from "../../ui/Choice.tsx";
import { capital } from "../../ui/format.ts";
import { Panel } from "../../ui/Panel.tsx";
import { EpsilonDial } from "../common/Dials.tsx";
import { AnotherExample, BeforeAndAfter, FeatureStrip, ShareBars } from "../common/ExampleParts.tsx";
import { examplePick, type InputName, pushWords } from "../common/example.ts";
import { QueryPicker } from "../common/QueryPicker.tsx";
import { Untrained } from "../common/Untrained.tsx";
import { Waiting } from "../common/Waiting.tsx";
import type { ViewProps } from "../view.ts";
import { ItemMap } from "./ItemMap.tsx";
import { WordPanels } from "./WordPanels.tsx";
import "./perturbation.css";

function Features({ push }: { push: Reading }) {
  const note = "Up raises a feature and down lowers it. Point at a bar for its name.";
  return (
    <Panel name="features" title={`All ${push.features.length} features`} note={note}>
      <div class="tall-strip">
        <FeatureStrip features={push.features} />
      </div>
      <p class="cluster ends note">
        <span>{push.features[0]?.name}</span>
        <span>{push.features.at(-1)?.name}</span>
      </p>
    </Panel>
  );
}

function Entries({ push, input, overview, nouns }: ViewProps & { push: Reading; input: InputName }) {
  const mixed = input === "query" ? nouns.queries : nouns.documents;
  const [title, note] =
    overview.task === "search"
      ? ["The largest changes", "The features that η raises and lowers most."]
      : ["The mixture", `The input is one-hot, so η adds a little of some ${mixed} and takes away a little of others.`];
  return (
    <Panel name="mixture" title={title} note={note}>
      <ShareBars label="The largest entries of η" shares={push.largest} most={12} />
    </Panel>
  );
}

function Panels({ example, ...props }: ViewProps & { example: Explanation }) {
  const { overview, nouns } = props;
  const [input, setInput] = useState<InputName>("positive");
  const names = { positive: "Positive", negative: "Negative", query: capital(nouns.query) };
  const inputs = (Object.keys(names) as InputName[]).filter((name) => example.pushes[name]);
  const push = example.pushes[input] ?? example.pushes.positive;
  return (
    <div class="panels three perturbation">
      <Panel name="example" title="The example" note={pushWords(overview)} actions={<AnotherExample />}>
        <QueryPicker {...props} among="training" />
        <BeforeAndAfter example={example} overview={overview} />
        <div class="field">
          <span class="label">Read the push on the</span>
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
      {push && overview.task === "answering" && (
        <WordPanels key={`${example.positive.id} ${input}`} words={push.words} />
      )}
      {push && overview.task !== "answering" && <Entries {...props} push={push} input={input} />}
      {push && overview.task === "search" && <Features push={push} />}
      {overview.task === "recommendation" && <ItemMap {...props} />}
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
