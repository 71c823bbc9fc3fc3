// What the address asks to have trained.

import { computed } from "@preact/signals";
import type { Method, Source } from "../../pkg/advir.js";
import { choice, dataName, methods, preset, settingChanges } from "../address/choices.ts";
import { MOST_RUNS } from "../address/keys.ts";
import { optionsIn, READING_KEYS } from "../address/reading.ts";
import { settingsFor } from "../address/settings.ts";
import { VARIANTS, type VariantName } from "../address/variants.ts";
import { DATA_FOLDER, ownData } from "../data/site.ts";
import { OWN } from "../vocabulary/data.ts";
import type { RunSpec } from "./run.ts";

const [shape, edits, versus] = ["shape", "points", "versus"].map(choice);
const reading = READING_KEYS.map((key) => [key, choice(key)] as const);
let openings = 0;

const own = computed(() => ownData.value && { source: ownData.value.source, sourceKey: `${OWN} ${++openings}` });

export const currentSource = computed((): Pick<RunSpec, "source" | "sourceKey"> => {
  const name = dataName.value;
  if (name === OWN && own.value) return own.value;
  const options = optionsIn(Object.fromEntries(reading.map(([key, chosen]) => [key, chosen.value])));
  const source: Source =
    name === "toy"
      ? { kind: "toy", shape: shape.value ?? "moons", edits: edits.value ?? "" }
      : { kind: "named", name, folder: DATA_FOLDER, preset: preset.value, options };
  return { source, sourceKey: JSON.stringify(source) };
});

/** A spec holds only the values that its method is trained with, so another method's settings never disturb a run. */
export function specOf(method: Method, variant?: VariantName): RunSpec {
  const settings = settingsFor(method, settingChanges.value);
  if (variant) settings[VARIANTS[variant].key] = VARIANTS[variant].value;
  return { ...currentSource.value, plan: { method, preset: preset.value, settings }, variant };
}

export const specs = computed((): RunSpec[] => {
  const listed = methods.value;
  const hasRoom = listed.length < MOST_RUNS && dataName.value !== "toy";
  const variants = hasRoom && versus.value ? [specOf(listed[listed.length - 1], versus.value as VariantName)] : [];
  return [...listed.map((method) => specOf(method)), ...variants];
});
