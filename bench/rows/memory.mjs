// How much memory a tab takes to open a large file of the user's, train on it and save the run.

import { readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "../../scripts/lib/project.mjs";
import { browser, generated, site } from "../arena.mjs";
import { writeLetor, writeRatings } from "../generate.mjs";

const PATIENCE_MS = 600_000;
const EPOCHS = 3;
const SHAPES = [
  { what: "546,000 LETOR rows of 46 features", rows: 546_000, write: writeLetor },
  { what: "a million ratings", rows: 1_000_000, write: writeRatings },
];

/** The ids of the browser's page processes, which hold the pages' workers too. */
async function renderers() {
  const session = await (await browser()).newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  await session.detach();
  return processInfo.filter(({ type }) => type === "renderer").map(({ id }) => id);
}

/**
 * The most memory that a process has ever had resident, in MB.
 * @param {number} id
 */
function peakOf(id) {
  return (Number(readFileSync(`/proc/${id}/status`, "utf8").match(/VmHWM:\s*(\d+) kB/)?.[1]) * 1024) / 1e6;
}

/** @param {string} path */
async function openAndTrain(path) {
  const others = await renderers();
  const context = await (await browser()).newContext({ serviceWorkers: "block" });
  context.setDefaultTimeout(PATIENCE_MS);
  const page = await context.newPage();
  const press = (/** @type {string} */ name) => page.getByRole("button", { name, exact: true }).click();
  const reach = (/** @type {string} */ state) => page.locator(`[data-state="${state}"]`).waitFor();
  await page.goto(`${(await site()).url}#method=advir&speed=full`);
  await reach("ready");

  const start = performance.now();
  await page.getByTestId("file").setInputFiles(path);
  await page.getByTestId("import-counts").waitFor();
  const readSeconds = (performance.now() - start) / 1000;
  await press("Use these data");
  await page.evaluate(`location.hash += "&epochs=${EPOCHS}&run=1"`);
  await reach("done");
  await press("Save and export");
  await Promise.all([page.waitForEvent("download"), press("Save the run")]);

  const megabytes = Math.max(...(await renderers()).filter((id) => !others.includes(id)).map(peakOf));
  await context.close();
  return { megabytes, readSeconds };
}

/** @returns {Promise<import("../table.mjs").Line[]>} */
export async function tabMemory() {
  if (process.platform !== "linux") throw new Failure("the peak memory of a process is read from Linux's /proc");
  const lines = [];
  for (const { what, rows, write } of SHAPES) {
    const path = join(generated(), "large.txt");
    write(path, rows);
    const { megabytes, readSeconds } = await openAndTrain(path);
    lines.push({
      work: `peak memory of a tab that opens ${what}, trains \`advir\` for ${EPOCHS} epochs and saves it`,
      unit: "MB",
      wasm: megabytes,
      target: { atMost: 500 },
      note: `${Math.round(statSync(path).size / 1e6)} MB read in ${readSeconds.toFixed(1)} s`,
    });
    rmSync(path);
  }
  return lines;
}
