// The choices of what to train.

import { computed } from "@preact/signals";
import type { Method } from "../../pkg/advir.js";
import { change } from "../address/address.ts";
import { chooseData, chooseMethods, dataName, fewestMethods, methods, shown, speed } from "../address/choices.ts";
import { MOST_RUNS, SPEED_NAMES } from "../address/keys.ts";
import { Swatch } from "../charts/LineChart.tsx";
import { methodStroke } from "../charts/MethodName.tsx";
import { isAvailable, ownData } from "../data/site.ts";
import { focus, runs } from "../runs/runs.ts";
import { Select } from "../ui/Choice.tsx";
import { showDialog } from "../ui/dialogs.ts";
import { capital } from "../ui/format.ts";
import { Icon, IconButton } from "../ui/Icon.tsx";
import { DATA_LABELS, OWN } from "../vocabulary/data.ts";
import { METHOD_NAMES, METHODS } from "../vocabulary/methods.ts";

const REMOVE = "remove";

/** Whether the top bar must save room. Texts have a second test figure, which is as wide as a method's menu. */
export const isCrowded = computed(
  () => runs.value.length + Number(focus.value?.overview.value?.task === "answering") > 2,
);

export function DataChoice() {
  if (!shown("data")) return null;
  const options = Object.entries(DATA_LABELS).map(([value, label]) =>
    isAvailable(value) ? { value, label } : { value, label: `${label} (not here)`, disabled: true },
  );
  if (ownData.value) options.push({ value: OWN, label: `Yours: ${ownData.value.title}` });
  return <Select label="Data" value={dataName.value} options={options} onChange={chooseData} />;
}

function MethodSelect({ method, offered }: { method: Method; offered: Method[] }) {
  const chosen = methods.value;
  const options = offered.filter((other) => other === method || !chosen.includes(other));
  const replace = (next: string) =>
    chooseMethods(chosen.flatMap((old) => (old !== method ? old : next === REMOVE ? [] : (next as Method))));
  const label = chosen.length === 1 ? "Method" : `Method ${chosen.indexOf(method) + 1}`;
  return (
    <label class="field method" title={METHODS[method].about}>
      <span class="label method-name">
        <span class="method-word">{label}</span> <Swatch {...methodStroke(method)} />
      </span>
      <select aria-label={label} value={method} onChange={(event) => replace(event.currentTarget.value)}>
        {options.map((option) => (
          <option key={option} value={option} title={METHODS[option].about}>
            {METHODS[option].label}
          </option>
        ))}
        {chosen.length > fewestMethods.value && <option value={REMOVE}>Remove this one</option>}
      </select>
    </label>
  );
}

export function MethodChoice() {
  if (!shown("method")) return null;
  const [chosen, supported] = [methods.value, focus.value?.overview.value?.methods];
  const offered = METHOD_NAMES.filter((method) => chosen.includes(method) || (supported?.includes(method) ?? true));
  const spare = offered.find((method) => !chosen.includes(method));
  return (
    <>
      {chosen.map((method, index) => (
        <MethodSelect key={index} method={method} offered={offered} />
      ))}
      {spare && chosen.length < MOST_RUNS && (
        <IconButton icon="plus" label="Add a method to compare" onClick={() => chooseMethods([...chosen, spare])} />
      )}
    </>
  );
}

export function SpeedChoice() {
  if (!shown("speed")) return null;
  const options = SPEED_NAMES.map((value) => ({ value, label: capital(value) }));
  return (
    <Select label="Speed" class="speed" value={speed.value} options={options} onChange={(speed) => change({ speed })} />
  );
}

export function SettingsButton({ disabled }: { disabled: boolean }) {
  if (!shown("settings")) return null;
  return (
    <button type="button" class="quiet" title="Settings" disabled={disabled} onClick={() => showDialog("settings")}>
      <Icon name="settings" />
      <span class={isCrowded.value ? "unseen" : ""}>Settings</span>
    </button>
  );
}
