import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Inbox } from "../../www/runs/inbox.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function inbox(isHurried) {
  const seen = [];
  const box = Object.assign(new Inbox(({ seconds }) => seen.push(seconds)), { isHurried });
  return { box, seen, report: (seconds, playing = true) => box.add({ type: "progress", playing, seconds }) };
}

test("reports of a hurried run come together, and those of a slowed run at once", () => {
  const [hurried, slowed] = [inbox(true), inbox(false)];
  for (const { report } of [hurried, slowed]) for (const seconds of [1, 2]) report(seconds);
  expect([hurried.seen, slowed.seen]).toEqual([[], [1, 2]]);
  vi.runAllTimers();
  expect(hurried.seen).toEqual([1, 2]);
});

test("a pause does not wait, and comes after the earlier reports", () => {
  const { seen, report } = inbox(true);
  report(1);
  report(2, false);
  expect(seen).toEqual([1, 2]);
});

test("nothing arrives after the inbox is cleared", () => {
  const { box, seen, report } = inbox(true);
  report(1);
  box.clear();
  vi.runAllTimers();
  expect(seen).toEqual([]);
});
