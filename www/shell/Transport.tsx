import { view } from "../address/choices.ts";
import { progressOfAll } from "../runs/position.ts";
import type { RunState } from "../runs/run.ts";
import { focus, runs, state } from "../runs/runs.ts";
import { reset, step, toggle } from "../runs/transport.ts";
import { count } from "../ui/format.ts";
import { IconButton, type IconName } from "../ui/Icon.tsx";
import { OpenButton } from "./OpenButton.tsx";
import { Scoreboard } from "./Scoreboard.tsx";
import { DataChoice, isCrowded, MethodChoice, SettingsButton, SpeedChoice } from "./Setup.tsx";

const STATES: Record<RunState, { word: string; icon: IconName; action: string }> = {
  loading: { word: "Loading", icon: "play", action: "Play" },
  ready: { word: "Ready", icon: "play", action: "Play" },
  running: { word: "Training", icon: "pause", action: "Pause" },
  paused: { word: "Paused", icon: "play", action: "Play" },
  done: { word: "Done", icon: "again", action: "Train again" },
  error: { word: "Stopped", icon: "again", action: "Start again" },
};

export function Status() {
  return (
    <span role="status" data-testid="status" data-state={state.value}>
      {STATES[state.value].word}
    </span>
  );
}

/** The methods of a race train at their own speeds. Where they stop at different epochs, it says from where to where. */
function Counter() {
  const all = runs.value.map((run) => run.progress.value);
  const { epoch, fraction, epochs } = progressOfAll(all);
  const furthest = Math.max(...all.map(({ epoch }) => epoch));
  return (
    <div class="counter">
      <p class="note">
        Epoch · <Status />
      </p>
      <p>
        <b data-testid="epoch">{count(epoch)}</b>{" "}
        <span class="note">
          {state.value === "paused" && furthest > epoch ? `to ${count(furthest)}` : `of ${count(epochs)}`}
        </span>
      </p>
      <progress aria-label="Training" max={epochs || 1} value={epoch + fraction} />
    </div>
  );
}

export function Buttons() {
  const { icon, action } = STATES[state.value];
  const canStep = ["ready", "paused", "running"].includes(state.value);
  return (
    <div class="buttons">
      <IconButton icon="reset" label="Reset" onClick={reset} />
      <IconButton icon={icon} label={action} class={`primary play ${icon}-icon`} onClick={toggle} />
      <IconButton icon="step" label="Train one epoch" disabled={!canStep} onClick={step} />
      <Counter />
    </div>
  );
}

/** The bar that runs the show: play, what to train, and how well it ranks. Experiments bring their own runs. */
export function Transport() {
  const hasOwnRuns = view.value === "experiments";
  return (
    <section class={`transport ${isCrowded.value ? "crowded" : ""}`} aria-label="Training">
      {!hasOwnRuns && <Buttons />}
      <div class="setup">
        <DataChoice />
        <OpenButton />
        {!hasOwnRuns && <MethodChoice />}
        {!hasOwnRuns && <SpeedChoice />}
        <SettingsButton disabled={!focus.value?.overview.value} />
      </div>
      {hasOwnRuns ? (
        <p class="unseen">
          <Status />
        </p>
      ) : (
        <Scoreboard />
      )}
    </section>
  );
}
