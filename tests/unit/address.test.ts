import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { fragmentOf, hasKeys, parseFragment } from "../../www/address/fragment.ts";
import { HistoryWriter } from "../../www/address/history.ts";
import { backOnData, onOtherData } from "../../www/address/moves.ts";
import { keysForAll, settingsFor, withChanges } from "../../www/address/settings.ts";

const anything = () => undefined;

describe("the fragment", () => {
  test("gives back the state that it was made from, whatever the text", () => {
    const state = { method: "plain,advir", ask: "50% & more? a=b #1 +ü", like: "<b>,~c" };
    expect(parseFragment(fragmentOf(state), anything)).toEqual({ state, ignored: [] });
  });

  test("keeps commas readable and leaves out empty keys", () => {
    expect(fragmentOf({ method: "plain,advir", seed: "", run: undefined })).toBe("#method=plain,advir");
  });

  test("names a wrong value, and keeps the right ones", () => {
    const parsed = parseFragment("#fold=9&seed=2&view=", (key) => (key === "seed" ? undefined : "from 1 to 5"));
    expect(parsed.state).toEqual({ seed: "2" });
    expect(parsed.ignored).toEqual([{ key: "fold", value: "9", reason: "fold must be from 1 to 5" }]);
  });

  test("opens the lab only with keys, and every state of the lab has one", () => {
    expect(["", "#", "#attack", "#run="].map(hasKeys)).toEqual([false, false, false, false]);
    expect(["#run=1", "#colour=red", fragmentOf({}), fragmentOf({ run: undefined })].every(hasKeys)).toBe(true);
  });
});

describe("a change of data", () => {
  const films = { data: "ml-100k", method: "svat", seed: "3", epsilon: "0.02", query: "42", theme: "dark" };

  test("drops what was chosen for the old data", () => {
    const moved = onOtherData(films, { data: "mslr" });
    expect(moved).toEqual({ data: "mslr", method: "svat", seed: "3", theme: "dark" });
  });

  test("brings back the settings of data that were left, but not their look", () => {
    const playground = { data: "ml-100k", view: "playground", tau: "5", shape: "ring", theme: "light" };
    const back = backOnData(playground, { view: "sampler" }, { ...films, at: "7" });
    expect(back).toEqual({ ...films, view: "sampler", shape: "ring", theme: "light" });
  });
});

describe("a setting for one method", () => {
  const state = { "advir.epochs": "40", epochs: "9", "advir-uniform.l2": "0.1", "plane.l2": "0" };

  test("wins in a link, and is nothing to the other methods", () => {
    expect(settingsFor("advir", state)).toEqual({ epochs: "40", "plane.l2": "0" });
    expect(settingsFor("advir-uniform", state)).toEqual({ epochs: "9", l2: "0.1", "plane.l2": "0" });
  });

  test("gives way to a later value for all methods, and not to one for another method", () => {
    const changed = withChanges(state, { epochs: "5", "plain.l2": "1" });
    expect(changed).toEqual({ epochs: "5", "advir-uniform.l2": "0.1", "plane.l2": "0", "plain.l2": "1" });
  });

  test("is written only where the methods differ", () => {
    const keys = keysForAll([
      { method: "plain", settings: { seed: "3", l2: "0.1" } },
      { method: "advir", settings: { seed: "3", l2: "0.2", tau: "1" } },
    ]);
    expect(keys).toEqual({ seed: "3", "plain.l2": "0.1", "advir.l2": "0.2", "advir.tau": "1" });
  });
});

describe("writing the history", () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());

  function browser() {
    const seen = { entries: ["#start"], times: [] as number[], refuses: false };
    const write = (isNew: boolean) => (_state: unknown, _title: string, url?: string | URL | null) => {
      if (seen.refuses) throw new DOMException("too many", "SecurityError");
      seen.times.push(performance.now());
      seen.entries = [...(isNew ? seen.entries : seen.entries.slice(0, -1)), String(url)];
    };
    return { seen, writer: new HistoryWriter({ pushState: write(true), replaceState: write(false) }) };
  }

  function drag(writer: HistoryWriter, steps: number): void {
    for (let step = 1; step <= steps; step++) {
      vi.advanceTimersByTime(16);
      writer.write({ fragment: `#step=${step}` }, false);
    }
  }

  test("a single change is written at once", () => {
    const { seen, writer } = browser();
    writer.write({ fragment: "#a=1" }, true);
    writer.write({ fragment: "#a=2" }, false);
    expect(seen.entries).toEqual(["#start", "#a=2"]);
  });

  test("a minute of dragging stays under Safari's limit, and its last value arrives", () => {
    const { seen, writer } = browser();
    drag(writer, 3750);
    vi.runAllTimers();
    const busiest = Math.max(
      ...seen.times.map((from) => seen.times.filter((t) => t >= from && t <= from + 30e3).length),
    );
    expect(busiest).toBeLessThan(100);
    expect(seen.entries).toEqual(["#step=3750"]);
  });

  test("a new entry that has to wait leaves the last value in the entry before it", () => {
    const { seen, writer } = browser();
    drag(writer, 40);
    writer.write({ fragment: "#view=race" }, true);
    writer.write({ fragment: "#view=race&seed=2" }, false);
    vi.runAllTimers();
    expect(seen.entries).toEqual(["#step=40", "#view=race&seed=2"]);
  });

  test("a refused write is tried again, unless the user has gone elsewhere", () => {
    const { seen, writer } = browser();
    seen.refuses = true;
    writer.write({ fragment: "#a=1" }, false);
    seen.refuses = false;
    vi.runAllTimers();
    expect(seen.entries).toEqual(["#a=1"]);
    seen.refuses = true;
    writer.write({ fragment: "#a=2" }, false);
    seen.refuses = false;
    writer.cancel();
    vi.runAllTimers();
    expect(seen.entries).toEqual(["#a=1"]);
  });
});
