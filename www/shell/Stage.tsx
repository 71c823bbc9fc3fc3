import { change } from "../address/address.ts";
import { view } from "../address/choices.ts";
import { activeLesson } from "../lessons/progress.ts";
import { focus, runs } from "../runs/runs.ts";
import { isHurried } from "../runs/transport.ts";
import { Segmented } from "../ui/Choice.tsx";
import { Placeholder } from "../ui/Panel.tsx";
import { VIEWS } from "../views/index.ts";
import { nounsFor } from "../words/data.ts";
import { METHODS } from "../words/methods.ts";

function FocusChoice() {
  if (runs.value.length < 2 || !focus.value) return null;
  const options = runs.value.map(({ method }) => ({ value: method, label: METHODS[method].label }));
  return (
    <Segmented
      label="Model to show"
      value={focus.value.method}
      options={options}
      onChange={(show) => change({ show })}
    />
  );
}

function CurrentView() {
  const [run, { View }] = [focus.value, VIEWS[view.value]];
  const overview = run?.overview.value;
  if (run && overview) return <View run={run} overview={overview} nouns={nounsFor(overview)} />;
  const failed = run?.failure.value;
  return <Placeholder>{failed ? "Nothing to show. Try again, or choose other data." : run?.loadingText}</Placeholder>;
}

/** The current view under its one sentence. */
export function Stage() {
  const { sentence, showsOneModel } = VIEWS[view.value];
  return (
    <main class={`stage ${isHurried.value ? "hurried" : ""}`} data-view={view.value}>
      <div class="intro">
        {!activeLesson.value && <p>{sentence}</p>}
        {showsOneModel && <FocusChoice />}
      </div>
      <CurrentView />
    </main>
  );
}
