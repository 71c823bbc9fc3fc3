// What the address asks to have trained.

import { computed } from "@preact/signals";
import type { Source } from "../../pkg/advir.js";
import { choice, dataName, methods, preset, settingChanges } from "../address/choices.ts";
import { MOST_RUNS } from "../address/keys.ts";
import { optionsIn, READING_KEYS } from "../address/reading.ts";
import type { VariantName } from "../address/variants.ts";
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

export const specs = computed((): RunSpec[] => {
  const listed = methods.value.map((method) => ({
    ...currentSource.value,
    plan: { method, preset: preset.value, settings: settingChanges.value },
  }));
  const variant = listed.length < MOST_RUNS && dataName.value !== "toy" && (versus.value as VariantName | undefined);
  return variant ? [...listed, { ...listed[listed.length - 1], variant }] : listed;
});
