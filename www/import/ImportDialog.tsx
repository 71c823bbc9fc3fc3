import type { Control, OwnFile, Part, ReadProblem } from "../../pkg/advir.js";
import { Dialog } from "../ui/Dialog.tsx";
import { FilePicker } from "../ui/FilePicker.tsx";
import { brief, count } from "../ui/format.ts";
import { IconButton } from "../ui/Icon.tsx";
import { Corrections } from "./Corrections.tsx";
import {
  abandon,
  accept,
  cancelReading,
  changeFiles,
  choose,
  chooseFormat,
  draft,
  findings,
  isAskedFor,
  progress,
} from "./draft.ts";
import { Understood } from "./Understood.tsx";
import { FORMATS } from "./words.ts";

const PARTS: Record<Part, string> = { train: "Training, or all", valid: "Validation", test: "Test" };

function Welcome() {
  return (
    <div class="stack">
      <div class="placeholder welcome">
        <p>Drop files anywhere on this page. They never leave your browser.</p>
        <FilePicker label="Choose files" look="primary" />
      </div>
      <dl class="kinds">
        <div>
          <dt>Ratings or clicks</dt>
          <dd class="note">
            A table of <code>user,item</code>, with <code>rating</code> and <code>time</code> if you have them. Any
            MovieLens download works, also as its zip. So does a survey with a column for each film.
          </dd>
        </div>
        <div>
          <dt>Search features</dt>
          <dd class="note">
            LETOR, MSLR or SVMlight rows such as <code>1 qid:7 1:0.5</code>, in one file or as training, validation and
            test. A table with <code>qid</code>, <code>label</code> and features works too.
          </dd>
        </div>
        <div>
          <dt>Questions and answers</dt>
          <dd class="note">
            CSV or JSON with <code>question,answer</code>, in any script. SQuAD and BEIR files work as they are
            published.
          </dd>
        </div>
        <div>
          <dt>A saved run</dt>
          <dd class="note">
            A <code>.safetensors</code> file from this page or from the command line.
          </dd>
        </div>
      </dl>
    </div>
  );
}

function size(bytes: number): string {
  return bytes < 1000 ? `${bytes} bytes` : bytes < 1e6 ? `${brief(bytes / 1e3)} kB` : `${brief(bytes / 1e6)} MB`;
}

function FileLine({ own, index }: { own: OwnFile; index: number }) {
  const [{ files }, { name }] = [draft.value, own.file];
  const isFromHere = (entry: { name: string }) => entry.name === name || entry.name.startsWith(`${name}/`);
  const contents = findings.value.description?.files.filter(isFromHere) ?? [];
  const setPart = (part: Part) => changeFiles(files.map((other) => (other === own ? { ...own, part } : other)));
  return (
    <li>
      <div>
        <b>{name}</b> <span class="note">{size(own.file.size)}</span>
        {contents.map((entry) => (
          <p key={entry.name} class="note">
            {entry.name !== name && `${entry.name.slice(name.length + 1)}: `}
            {count(entry.rows)} {entry.rows === 1 ? "row" : "rows"} of {entry.layout}
          </p>
        ))}
      </div>
      {(files.length > 1 || own.part) && (
        <select
          aria-label={`Part of ${name}`}
          value={own.part ?? findings.value.parts?.[index] ?? "train"}
          onChange={(event) => setPart(event.currentTarget.value as Part)}
        >
          {Object.entries(PARTS).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      )}
      <IconButton
        icon="close"
        label={`Remove ${name}`}
        onClick={() => changeFiles(files.filter((other) => other !== own))}
      />
    </li>
  );
}

function Actions() {
  const isReading = progress.value !== undefined;
  return (
    <footer class="cluster">
      <button
        type="button"
        class="primary"
        disabled={isReading || !(findings.value.positives || isAskedFor())}
        onClick={accept}
      >
        Use these data
      </button>
      <FilePicker label="Add files" />
      {isReading && (
        <div class="reading">
          <progress aria-label="Reading" value={progress.value} />
          <span class="note">{Math.floor((progress.value ?? 0) * 100)}%</span>
          <button type="button" onClick={cancelReading}>
            Cancel
          </button>
        </div>
      )}
    </footer>
  );
}

/** The answers that take one press. Other controls have a field of their own. */
function answersFor(control: Control): [string, () => void][] {
  if (control === "header-row")
    return [1, 2].map((row) => [`Headings are in row ${row}`, () => choose({ header_row: row })]);
  return typeof control === "string"
    ? []
    : [[`Read as: ${FORMATS[control.format]}`, () => chooseFormat(control.format)]];
}

function Problem({ problem: { kind, message, controls } }: { problem: ReadProblem }) {
  return (
    <div class={kind === "ambiguous" ? "notice" : "notice failure"} role="alert" data-testid="import-problem">
      <p>{message}.</p>
      {controls.flatMap(answersFor).map(([label, answer]) => (
        <button key={label} type="button" onClick={answer}>
          {label}
        </button>
      ))}
    </div>
  );
}

function Review() {
  const { problem } = findings.value;
  return (
    <div class="stack review" aria-busy={progress.value !== undefined}>
      <ul class="files">
        {draft.value.files.map((own, index) => (
          <FileLine key={own.file} own={own} index={index} />
        ))}
      </ul>
      {problem && <Problem problem={problem} />}
      <Understood />
      <Corrections />
      <Actions />
    </div>
  );
}

/** Shows what the reader makes of the user's files, and lets the user correct it before training. */
export function ImportDialog({ onClose }: { onClose: () => void }) {
  const close = () => {
    abandon();
    onClose();
  };
  return (
    <Dialog title="Your own data" onClose={close}>
      {draft.value.files.length === 0 ? <Welcome /> : <Review />}
    </Dialog>
  );
}
