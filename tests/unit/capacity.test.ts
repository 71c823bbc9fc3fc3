import { expect, test } from "vitest";
import { bytesOfRun, runsThatFit } from "../../www/data/capacity.ts";

const runsOn = (description) => runsThatFit(bytesOfRun(description));

test("half a million search rows allow one run, and MovieLens 1M a race of four", () => {
  expect(runsOn({ task: "search", rows: 546_000, features: 46, queries: 784, documents: 546_000 })).toBe(1);
  expect(runsOn({ task: "recommendation", rows: 1e6, features: 0, queries: 6040, documents: 3706 })).toBe(4);
});

test("data of unknown size set no limit", () => {
  expect(runsThatFit(undefined)).toBe(Number.POSITIVE_INFINITY);
});
