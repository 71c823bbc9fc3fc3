import { useState } from "preact/hooks";
import type { ColumnRole, TableColumns } from "../../pkg/advir.js";
import { capital, count } from "../ui/format.ts";
import { chooseRole, findings } from "./draft.ts";

/** A matrix may have thousands of columns, so they are listed so many at a time. */
const PAGE = 60;

function Table({ table: { file, has_labels, roles, columns } }: { table: TableColumns }) {
  const [most, setMost] = useState(PAGE);
  // A feature makes any table of labels one of search rows.
  const offered = new Map([...roles, ...(has_labels ? [["feature", "feature"] as const] : []), ["unused", "unused"]]);
  const isMatrix = columns.filter(([, role]) => role === "rating").length > 1;
  const choose = (at: number, role: ColumnRole) =>
    chooseRole(has_labels ? String(at + 1) : `${file}:${at + 1}`, role, isMatrix);
  return (
    <>
      <ul class="column-roles" aria-label={`Columns of ${file}`}>
        {columns.slice(0, most).map(([name, role, reason], at) => (
          <li key={at}>
            <b>{name}</b>
            <select
              aria-label={`Role of ${name}`}
              value={role}
              onChange={(event) => choose(at, event.currentTarget.value as ColumnRole)}
            >
              {[...offered].map(([value, label]) => (
                <option key={value} value={value}>
                  {capital(label)}
                </option>
              ))}
            </select>
            <span class="note">{reason}</span>
          </li>
        ))}
      </ul>
      {columns.length > most && (
        <button type="button" onClick={() => setMost(most * 4)}>
          Show more of its {count(columns.length)} columns
        </button>
      )}
    </>
  );
}

/** Every column of every table, with its role and the reason. It is open where a file of labels has an unused one. */
export function ColumnRoles() {
  return (findings.value.tables ?? []).map((table) => {
    const unused = table.columns.filter(([, role]) => role === "unused").length;
    return (
      <details key={table.file} open={(table.has_labels && unused > 0) || undefined}>
        <summary class="note">
          {table.file}: {count(table.columns.length)} columns, {unused > 0 ? `${count(unused)} unused` : "all used"}
        </summary>
        <Table table={table} />
      </details>
    );
  });
}
