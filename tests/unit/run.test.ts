import { expect, test } from "vitest";
import { Run } from "../../www/runs/run.ts";

/** A measured, untrained run, and a way to report to it as its worker would. */
function readyRun() {
  const engine = { listener: undefined, send() {}, start: (_, listener) => Object.assign(engine, { listener }) };
  const run = new Run(engine, { plan: { method: "plain", settings: {} } }, () => {});
  const report = (plays, epoch, rest = {}) => {
    const progress = { epoch, fraction: 0, epochs: 9, done: false };
    engine.listener({ type: "progress", progress, plays, playing: false, losses: [], answers: [], ...rest });
  };
  report(0, 0, { evaluation: {} });
  return { run, report };
}

test("a report that was sent before the worker heard of a play does not show the run at rest", () => {
  const { run, report } = readyRun();
  expect(run.state.value).toBe("ready");
  for (const epoch of [1, 2]) {
    run.play({ until: epoch });
    report(epoch - 1, epoch - 1);
    expect(run.state.value).toBe("running");
    report(epoch, epoch);
    expect(run.state.value).toBe("paused");
  }
});
