import type { FunctionComponent } from "preact";
import { useRef } from "preact/hooks";
import type { Overview } from "../../pkg/advir.js";
import { address, change, goTo } from "../address/address.ts";
import { shown, view } from "../address/choices.ts";
import { FIGURE_NAMES, FIGURE_PLACES, type FigureName, TEXT_FIGURES } from "../address/views.ts";
import { activeLesson, soleFigure } from "../lessons/progress.ts";
import { runLabel } from "../runs/RunName.tsx";
import { focus, runs, state } from "../runs/runs.ts";
import { isHurried } from "../runs/transport.ts";
import { Segmented } from "../ui/Choice.tsx";
import { Placeholder } from "../ui/Panel.tsx";
import { FIGURES } from "../views/figures.tsx";
import { VIEWS } from "../views/index.ts";
import type { ViewProps } from "../views/view.ts";
import { nounsFor } from "../vocabulary/data.ts";
import { FigureBar } from "./FigureBar.tsx";
import { addressOfNow } from "./link.ts";
import "./figure.css";

function FocusChoice() {
  if (runs.value.length < 2 || !focus.value) return null;
  const options = runs.value.map((run) => ({ value: run.name, label: runLabel(run) }));
  return (
    <Segmented label="Model to show" value={focus.value.name} options={options} onChange={(show) => change({ show })} />
  );
}

/** Leads to the address that shows one figure alone, for a slide or a course page. */
function FigureChoice() {
  const hasTexts = focus.value?.overview.value?.task === "answering";
  const names = FIGURE_NAMES.filter(
    (name) => FIGURE_PLACES[name].view === view.value && (hasTexts || !TEXT_FIGURES.includes(name)),
  );
  const embed = (figure: string) => {
    const now = state.peek() === "paused" ? addressOfNow() : address.peek();
    goTo({ ...now, figure, ...(["running", "done"].includes(state.peek()) && { run: "1" }) }, true);
  };
  return (
    <select
      class="figure-choice"
      aria-label="Embed a figure"
      value=""
      onChange={(event) => embed(event.currentTarget.value)}
    >
      <option value="" disabled>
        Embed a figure…
      </option>
      {names.map((name) => (
        <option key={name} value={name}>
          {FIGURE_PLACES[name].label}
        </option>
      ))}
    </select>
  );
}

/** Draws the parts once the run in focus has its data. */
function Live({ parts }: { parts: FunctionComponent<ViewProps>[] }) {
  const [run, last] = [focus.value, useRef<Overview>(undefined)];
  // Each edit in the playground replaces the run. Its boards stay meanwhile, under the finger and with the focus.
  const stays = view.value === "playground" && last.current?.named?.name === "toy" && !run?.failure.value;
  const overview = run?.overview.value ?? (stays ? last.current : undefined);
  last.current = overview;
  if (!run || !overview) {
    const failed = run?.failure.value;
    return <Placeholder>{failed ? "Nothing to show. Try again, or choose other data." : run?.loadingText}</Placeholder>;
  }
  return (
    <>
      {parts.map((Part, index) => (
        <Part key={index} run={run} overview={overview} nouns={nounsFor(overview)} />
      ))}
    </>
  );
}

function SoleFigure({ name }: { name: FigureName }) {
  const { showsOneModel = false } = VIEWS[view.value];
  return (
    <main
      class={`stage sole ${isHurried.value ? "hurried" : ""}`}
      data-view={view.value}
      data-figure={name}
      data-testid="subject"
    >
      <FigureBar showsOneModel={showsOneModel} />
      {showsOneModel && <FocusChoice />}
      <Live key={name} parts={FIGURES[name]} />
    </main>
  );
}

/** One figure alone, or else the current view under its one sentence. */
export function Stage() {
  if (soleFigure.value) return <SoleFigure name={soleFigure.value} />;
  const { sentence, invitation, showsOneModel, View } = VIEWS[view.value];
  const isUnstarted = state.value === "loading" || state.value === "ready";
  return (
    <main class={`stage ${isHurried.value ? "hurried" : ""}`} data-view={view.value}>
      <div class="intro">
        {!activeLesson.value && (
          <p>
            {/* Hidden and not removed, so that the panels do not move. */}
            {sentence} <span style={{ visibility: isUnstarted ? undefined : "hidden" }}>{invitation}</span>
          </p>
        )}
        {showsOneModel && <FocusChoice />}
        {!activeLesson.value && shown("export") && <FigureChoice />}
      </div>
      <Live parts={[View]} />
    </main>
  );
}
