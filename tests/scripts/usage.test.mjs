import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { temporaryFolder } from "../../scripts/lib/files.mjs";
import { chooseSteps, STEPS } from "../../scripts/test-steps.mjs";
import { runScript } from "./helpers.mjs";

for (const script of ["start", "build", "data", "wasm", "test"]) {
  test(`${script} explains itself, and refuses an unknown option with code 2`, () => {
    assert.match(runScript(script, ["--help"]).stdout, /^Usage: npm/);
    const { status, stderr } = runScript(script, ["--no-such-option"]);
    assert.equal(status, 2);
    assert.match(stderr, /^error: .*--no-such-option/);
  });
}

test("a bad port, host or step is named", () => {
  assert.match(runScript("start", ["--port", "70000"]).stderr, /--port must be .* not "70000"/);
  assert.match(runScript("start", ["--host", ""]).stderr, /--host must not be empty/);
  assert.match(runScript("test", ["lnt"]).stderr, /no step named "lnt"/);
});

test("the workflow's parallel jobs run every step once", () => {
  const workflow = readFileSync(new URL("../../.github/workflows/ci.yml", import.meta.url), "utf8");
  const steps = [...workflow.matchAll(/\{ steps: ([^,}]+)/g)].flatMap(([, names]) =>
    chooseSteps(names.trim().split(" ")),
  );
  assert.deepEqual(steps.map((step) => step.name).sort(), STEPS.map((step) => step.name).sort());
});

test("where Rust cannot be installed, the message says what to run", () => {
  const nothing = temporaryFolder();
  const { status, stderr } = runScript("test", ["rustfmt"], {
    PATH: nothing,
    CARGO_HOME: nothing,
    ADVIR_DEBIAN_RUST: nothing,
  });
  assert.equal(status, 1);
  assert.match(stderr, /rustup target add wasm32-unknown-unknown/);
});
