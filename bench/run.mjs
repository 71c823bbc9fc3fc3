import { writeFileSync } from "node:fs";
import { cpus, loadavg, release, type } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { ensurePackages } from "../scripts/lib/packages.mjs";
import { callersFolder, main, messageOf, root, UsageError } from "../scripts/lib/project.mjs";
import { problemsWithPkg } from "../scripts/wasm/stamp.mjs";
import { judge, toMarkdown } from "./table.mjs";

const USAGE = `Usage: npm run bench [-- [ROW]... [--json FILE]]

Measures the wasm build in Chromium and the native build beside their peers, on one thread each, and prints a
Markdown table. A missed target is marked in the table; only a row that cannot be measured makes the command fail.

  ROW           measure only these rows; an unknown name lists them
  --json FILE   also write the figures as JSON`;

/** @param {string} chromium */
function describeMachine(chromium) {
  const processor = `${cpus()[0]?.model.trim() ?? "Unknown processor"}, ${cpus().length} cores`;
  return `${processor}; ${type()} ${release().split("-")[0]}; Chromium ${chromium}`;
}

await main(USAGE, async () => {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { json: { type: "string" } } });
  ensurePackages({ dev: true });
  const { ROWS } = await import("./rows/index.mjs");
  const { browser, closeAll } = await import("./arena.mjs");
  const unknown = positionals.find((name) => !Object.hasOwn(ROWS, name));
  if (unknown !== undefined)
    throw new UsageError(`there is no row named "${unknown}"; there are ${Object.keys(ROWS).join(", ")}`);

  const load = loadavg()[0];
  const warnings = problemsWithPkg(root);
  const machine = describeMachine((await browser()).version());
  const lines = [];
  for (const row of positionals.length > 0 ? positionals : Object.keys(ROWS)) {
    console.error(`Measuring ${row}…`);
    try {
      lines.push(...(await ROWS[row]()).map((line) => ({ row, ...judge(line) })));
    } catch (error) {
      warnings.push(`${row} could not be measured: ${messageOf(error)}`);
      process.exitCode = 1;
    }
  }
  await closeAll();

  console.log(`${toMarkdown(lines)}\n\n${machine}. Load average at the start: ${load.toFixed(1)}.`);
  console.log("One thread each; times and rates are the best of repeats that take turns.");
  for (const warning of warnings) console.log(`\nWarning: ${warning}.`);
  if (values.json) {
    const report = { version: 1, machine, load, lines, warnings };
    writeFileSync(resolve(callersFolder(), values.json), `${JSON.stringify(report, null, 2)}\n`);
  }
});
