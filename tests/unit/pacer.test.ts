import { expect, test } from "vitest";
import { Pacer } from "../../www/worker/pacer.ts";

test("one slow look is enough for looking not to count as quick, until three quick ones follow", () => {
  const pacer = new Pacer(0.05);
  const after = (cost) => {
    pacer.record(cost);
    return pacer.isQuick;
  };
  expect([250, 5, 5, 5].map(after)).toEqual([false, false, false, true]);
});
