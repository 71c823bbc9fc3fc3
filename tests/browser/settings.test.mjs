// The baseline beside a result, the search for settings, and what a saved run remembers.

import assert from "node:assert/strict";
import { test } from "node:test";
import { choose, exported, ratings, useThem } from "./files.mjs";
import { addressOf, assertAccessible, figure, press, reach, useSite } from "./harness.mjs";

const open = useSite();

test("a result stands beside its baseline, and a run that ends below it says what to try", async (t) => {
  const page = await open(t, "data=ml-small-2016&method=plain&epochs=1&learning_rate=0&run=1");
  await reach(page, "done");
  assert.match(await page.getByTestId("run-notes").innerText(), /ends below its baseline.*popularity gets.*Try/);
  assert.ok((await figure(page, "floor")) > (await figure(page)));
});

test("a search for settings can be cancelled, finishes, and its result can be used", async (t) => {
  const page = await open(t, "data=toy");
  await choose(page, ratings());
  await useThem(page);
  await press(page, "Settings");
  const state = (name) => page.locator(`[data-tuning="${name}"]`).waitFor();
  await press(page, "Find good settings");
  await press(page, "Cancel the search");
  await state("cancelled");
  await press(page, "Find good settings");
  await state("done");
  const [first, best] = (await page.getByTestId("tuning").innerText()).match(/from (\S+) to (\S+)\./).slice(1);
  assert.ok(Number(best) >= Number(first) && Number(first) > 0);
  await assertAccessible(page, "the search");
  await press(page, "Use these settings");
  await page.waitForFunction(() => location.hash.includes("advir.l2="));
  await reach(page, "ready");
});

test("a saved run brings its split and its learning curve", async (t) => {
  const first = await open(t, "data=ml-small-2016&preset=paper&method=plain&split=time&test_share=0.1&at=3");
  await reach(first, "paused");
  const [run, curve] = [await exported(first, "Save the run"), await exported(first, "Metrics as CSV")];

  const second = await open(t, "data=toy");
  await second.getByTestId("file").setInputFiles(run);
  await second.getByTestId("epoch").getByText("3", { exact: true }).waitFor();
  await reach(second, "paused");
  const { split, test_share } = await addressOf(second);
  assert.deepEqual([split, test_share], ["time", "0.1"]);
  const epochs = ({ buffer }) => `${buffer}`.split("\n").map((row) => row.split(",")[1]);
  assert.deepEqual(epochs(await exported(second, "Metrics as CSV")), epochs(curve));
});
