import { useId, useState } from "preact/hooks";
import type { Description, Preview, Subset, Task } from "../../pkg/advir.js";
import { Select } from "../ui/Choice.tsx";
import { brief, capital, count } from "../ui/format.ts";
import { ColumnRoles } from "./ColumnRoles.tsx";
import { choose, chooseFormat, chooseRole, correct, draft, findings } from "./draft.ts";
import { FORMATS, OPEN_ROLES, PAIR_ROLES, SCALINGS, SEPARATORS, SPLITS, TASKS } from "./words.ts";

const MOST = 2 ** 32 - 1;

function optionsOf<T extends string>(labels: Record<T, string>, values = Object.keys(labels) as T[]) {
  return values.map((value) => ({ value, label: labels[value] }));
}

interface NumberProps {
  label: string;
  value: number | undefined;
  /** What holds while the field is empty. */
  usual: string;
  /** The range of a whole number; any number is allowed without one. */
  range?: [number, number];
  onChange: (value: number | undefined) => void;
}

function NumberField({ label, value, usual, range, onChange }: NumberProps) {
  const id = useId();
  const [problem, setProblem] = useState("");
  const commit = ({ currentTarget }: Event) => {
    const { validity, valueAsNumber } = currentTarget as HTMLInputElement;
    const wanted = range ? `A whole number from ${range[0]} to ${count(range[1])}.` : "A number.";
    setProblem(validity.valid ? "" : `Not used. ${wanted}`);
    if (validity.valid) onChange(Number.isNaN(valueAsNumber) ? undefined : valueAsNumber);
  };
  const limits = range ? { min: range[0], max: range[1] } : { step: "any" };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input id={id} type="number" {...limits} defaultValue={value} placeholder={usual} onChange={commit} />
      {problem && (
        <p class="note problem" role="alert">
          {problem}
        </p>
      )}
    </div>
  );
}

/** A menu whose first entry leaves the choice to the reader. */
function Override<T extends string>(props: {
  label: string;
  value: T | undefined;
  labels: Record<T, string>;
  onChange: (value: T | undefined) => void;
}) {
  const options = [{ value: "" as const, label: "From the file" }, ...optionsOf(props.labels)];
  return (
    <Select<T | "">
      {...props}
      value={props.value ?? ""}
      options={options}
      onChange={(value) => props.onChange(value || undefined)}
    />
  );
}

function ColumnFields({ preview: { headings, columns } }: { preview: Preview }) {
  const [chosen, { problem, tables }] = [draft.value.options.columns, findings.value];
  const options = [
    ...headings.map((label, index) => ({ value: String(index + 1), label })),
    { value: "none", label: "None" },
  ];
  // A menu that showed the guess could not be used to confirm it.
  const isAsked = (role: string) =>
    (problem?.kind === "ambiguous" || problem?.kind === "no-users") &&
    problem.controls.some((control) => control === `${role}-column`);
  const known = new Map(tables?.find((table) => table.has_labels)?.roles);
  const names = known.size === 0 || (isAsked("document") && known.has("time")) ? new Map(OPEN_ROLES) : known;
  return PAIR_ROLES.map((role) => {
    const [label, value] = [names.get(role), chosen?.[role] ?? (isAsked(role) ? "" : (columns?.[role] ?? "none"))];
    return (
      label && (
        <Select
          key={role}
          label={`${capital(label)} column`}
          class={value === "" ? "asked" : ""}
          value={value}
          options={value === "" ? [{ value, label: "Choose…", disabled: true }, ...options] : options}
          onChange={(column) => chooseRole(column, role)}
        />
      )
    );
  });
}

function LabelFields({ description: { threshold, scaling, splits } }: { description: Description }) {
  const { options } = draft.value;
  const split = options.split ?? splits[0];
  const offered = splits.includes(split) ? splits : [split, ...splits];
  const share = options.test_share && Math.round(options.test_share * 100);
  const setShare = (percent?: number) => correct({ test_share: percent && percent / 100 });
  return (
    <>
      {threshold !== undefined && (
        <NumberField
          label="Positive from"
          value={options.threshold}
          usual={brief(threshold)}
          onChange={(threshold) => correct({ threshold })}
        />
      )}
      {scaling && (
        <Select
          label="Feature scaling"
          value={options.scaling ?? scaling}
          options={optionsOf(SCALINGS)}
          onChange={(scaling) => correct({ scaling })}
        />
      )}
      <Select
        label="Test on"
        value={split}
        options={optionsOf(SPLITS, offered)}
        onChange={(split) => correct({ split })}
      />
      {split !== "files" && split !== "leave-one-out" && (
        <NumberField label="Test share, %" value={share} usual="20" range={[0, 99]} onChange={setShare} />
      )}
    </>
  );
}

function SubsetFields({ task }: { task: Task | undefined }) {
  const { subset } = draft.value.options;
  const field = (key: keyof Subset, label: string) => (
    <NumberField
      label={label}
      value={subset?.[key]}
      usual="all"
      range={[1, MOST]}
      onChange={(most) => correct({ subset: { ...subset, [key]: most } })}
    />
  );
  return (
    <>
      {field("queries", `Subset: ${task ? TASKS[task].queries : "queries or users"}`)}
      {(task ?? "search") === "search" && field("unlabelled", "Subset: unlabelled each")}
    </>
  );
}

function ExpertFields() {
  const { task, separator, header, encoding, split_seed, fold } = draft.value.options;
  const tasks = {
    recommendation: TASKS.recommendation.label,
    search: TASKS.search.label,
    answering: TASKS.answering.label,
  };
  const isSecond = draft.value.files[0]?.header_row === 2;
  const firstRow = isSecond ? "second" : header === undefined ? undefined : header ? "headings" : "data";
  const setHeader = (first?: string) =>
    choose(
      { header_row: first === "second" ? 2 : undefined },
      { header: { headings: true, data: false }[first ?? ""] },
    );
  return (
    <details
      open={
        findings.value.problem?.controls.some((control) => control === "task" || control === "encoding") || undefined
      }
    >
      <summary class="note">More</summary>
      <div class="corrections">
        <Override label="Kind of data" value={task} labels={tasks} onChange={(task) => correct({ task })} />
        <Override<string>
          label="Separator"
          value={separator}
          labels={SEPARATORS}
          onChange={(separator) => correct({ separator })}
        />
        <Override
          label="First row"
          value={firstRow}
          labels={{ headings: "Headings", data: "Data", second: "Above the headings" }}
          onChange={setHeader}
        />
        <Override
          label="Encoding"
          value={encoding}
          labels={{ "utf-8": "UTF-8", "latin-1": "Latin-1" }}
          onChange={(encoding) => correct({ encoding })}
        />
        <NumberField
          label="Seed of the split"
          value={split_seed}
          usual="0"
          range={[0, MOST]}
          onChange={(split_seed) => correct({ split_seed })}
        />
        <NumberField
          label="Fold of a LETOR zip"
          value={fold}
          usual="1"
          range={[1, 99]}
          onChange={(fold) => correct({ fold })}
        />
      </div>
    </details>
  );
}

export function Corrections() {
  const { description, preview, problem } = findings.value;
  const task = description?.task ?? draft.value.options.task;
  return (
    <>
      <div class="corrections">
        <Override label="Format" value={draft.value.files[0]?.format} labels={FORMATS} onChange={chooseFormat} />
        {preview && (preview.columns || problem?.controls.includes("query-column")) && (
          <ColumnFields preview={preview} />
        )}
        {description && <LabelFields description={description} />}
        <SubsetFields task={task} />
      </div>
      <ColumnRoles />
      <ExpertFields />
    </>
  );
}
