import type { Reading } from "../../../pkg/advir.js";
import { useAnswer } from "../../runs/useAnswer.ts";
import { Panel } from "../../ui/Panel.tsx";
import { modelTask } from "../../vocabulary/data.ts";
import { EpsilonDial } from "../common/Dials.tsx";
import { AnotherExample, BeforeAndAfter, FeatureStrip, ShareBars } from "../common/ExampleParts.tsx";
import { examplePick, perturbationWords } from "../common/example.ts";
import { ShadedWords } from "../common/ShadedWords.tsx";
import { Waiting } from "../common/Waiting.tsx";
import type { ViewProps } from "../view.ts";

const MOST_WORDS = 36;

function Eta({ eta, overview, nouns }: ViewProps & { eta: Reading }) {
  const heading = {
    recommendation: `${nouns.documents} mixed into the positive`,
    search: "on each feature of the positive",
    answering: "on the first words of the positive",
  }[modelTask(overview)];
  return (
    <>
      <p>
        <b>η</b> <span class="note">{heading}</span>
      </p>
      {eta.features.length > 4 && <FeatureStrip features={eta.features} />}
      {modelTask(overview) === "answering" ? (
        <ShadedWords words={eta.words.slice(0, MOST_WORDS)} />
      ) : (
        <ShareBars
          label="The largest entries of η"
          shares={eta.largest}
          most={modelTask(overview) === "search" ? 4 : 6}
        />
      )}
    </>
  );
}

export function PerturbPanel(props: ViewProps) {
  const { run, overview } = props;
  const { answer, problem } = useAnswer(run, { kind: "example", pick: examplePick() });
  const note = overview.attackable && perturbationWords(overview);
  return (
    <Panel
      name="perturb"
      number={2}
      tone="perturbed"
      title="Perturb"
      note={note}
      actions={answer && <AnotherExample />}
    >
      {answer ? (
        <>
          <BeforeAndAfter example={answer} overview={overview} />
          {answer.perturbations.positive && <Eta {...props} eta={answer.perturbations.positive} />}
          <div class="foot">
            <EpsilonDial overview={overview} />
          </div>
        </>
      ) : (
        <Waiting problem={problem} />
      )}
    </Panel>
  );
}
