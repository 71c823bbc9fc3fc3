import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { choose, file, useThem } from "./files.mjs";
import { useSite } from "./harness.mjs";

const open = useSite();

test("test questions that are also in training are counted beside the figures", async (t) => {
  const page = await open(t, "data=toy");
  const read = (name) => readFileSync(new URL(`../leaks/test-questions-in-training/${name}`, import.meta.url));
  await choose(page, ...["train.csv", "test.csv"].map((name) => file(name, read(name))));
  await useThem(page);
  assert.match(await page.getByTestId("caveats").innerText(), /8 of the 10 test pairs/);
});
