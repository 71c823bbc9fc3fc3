import { parseArgs } from "node:util";
import { ensurePackages } from "./lib/packages.mjs";
import { Failure, main, messageOf } from "./lib/project.mjs";
import { chooseSteps, GROUPS, STEPS } from "./test-steps.mjs";

/** @typedef {import("./test-steps.mjs").Step} Step */

const USAGE = `Usage: npm test [-- STEP...]

Installs what is missing, then runs every step, or only those named.

Steps: ${STEPS.map((step) => step.name).join(", ")}

${[...GROUPS].map(([name, steps]) => `\`${name}\` stands for ${steps.join(", ")}.`).join("\n")}`;

/**
 * A step that fails does not stop the others, so that one run shows everything that is wrong.
 * @param {Step} step
 */
async function runStep(step) {
  console.log(`\n── ${step.name} ──`);
  const start = performance.now();
  let problem = "";
  try {
    for (const need of step.needs) await need();
    step.run();
  } catch (error) {
    problem = messageOf(error);
    console.error(error instanceof Failure ? problem : error);
  }
  return { name: step.name, problem, seconds: Math.round((performance.now() - start) / 1000) };
}

await main(USAGE, async () => {
  const steps = chooseSteps(parseArgs({ allowPositionals: true }).positionals);
  ensurePackages({ dev: true });
  const results = [];
  for (const step of steps) results.push(await runStep(step));

  console.log();
  for (const { name, problem, seconds } of results) {
    console.log(
      `${problem ? "FAIL" : "ok  "} ${name.padEnd(12)} ${String(seconds).padStart(4)} s  ${problem}`.trimEnd(),
    );
  }
  const failed = results.filter(({ problem }) => problem).length;
  console.log(`\nSteps: ${results.length - failed} passed, ${failed} failed`);
  if (failed > 0) process.exitCode = 1;
});
