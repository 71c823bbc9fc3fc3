import type { Description, Preview, TableColumns } from "../../pkg/advir.js";
import { capital, count } from "../ui/format.ts";
import { findings } from "./draft.ts";
import { TASKS } from "./words.ts";

const MOST_COLUMNS = 100;

function Counts({ description, positives }: { description: Description; positives: number[] | undefined }) {
  const { queries, documents } = TASKS[description.task];
  const [train, valid, test] = positives ?? [];
  const figures = {
    [queries]: description.queries,
    [documents]: description.documents,
    features: description.features || undefined,
    positives: description.positives,
    "to train on": train,
    "to validate on": valid || undefined,
    "to test on": test,
  };
  return (
    <dl class="figures" data-testid="import-counts">
      {Object.entries(figures).map(
        ([name, value]) =>
          value !== undefined && (
            <div key={name}>
              <dt>{capital(name)}</dt>
              <dd>{count(value)}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

function FirstRows({ preview: { headings, rows }, table }: { preview: Preview; table: TableColumns | undefined }) {
  const roleOf = (column: number) => table?.roles.find(([role]) => role === table.columns[column]?.[1])?.[1];
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a wide table must scroll by keyboard too
    <section class="scroll first-rows" aria-label="First rows" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {headings.slice(0, MOST_COLUMNS).map((heading, column) => (
              <th key={column} scope="col">
                {heading} {roleOf(column) && <b class="role">{capital(roleOf(column) ?? "")}</b>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, line) => (
            <tr key={line}>
              {row.slice(0, MOST_COLUMNS).map((cell, column) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

export function Understood() {
  const { description, preview, positives, tables } = findings.value;
  return (
    <>
      {description && <Counts description={description} positives={positives} />}
      {preview && <FirstRows preview={preview} table={tables?.find((table) => table.has_labels)} />}
      {description && description.notes.length > 0 && (
        <ul class="note remarks" aria-label="Notes">
          {description.notes.map((note) => (
            <li key={note}>{note}</li>
          ))}
        </ul>
      )}
    </>
  );
}
