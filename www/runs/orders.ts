// What the address asks to have trained.

import { computed } from "@preact/signals";
import type { Source, Split } from "../../pkg/advir.js";
import { choice, dataName, methods, preset, settingChanges } from "../address/choices.ts";
import { DATA_FOLDER, ownData } from "../data/site.ts";
import { OWN } from "../words/data.ts";
import type { Order, Run } from "./run.ts";

const [shape, edits, split, fold] = ["shape", "points", "split", "fold"].map(choice);
let openings = 0;

const own = computed(() => ownData.value && { source: ownData.value.source, sourceKey: `${OWN} ${++openings}` });

export const currentSource = computed((): Pick<Order, "source" | "sourceKey"> => {
  const name = dataName.value;
  if (name === OWN && own.value) return own.value;
  const options = { fold: fold.value ? Number(fold.value) : undefined, split: split.value as Split | undefined };
  const source: Source =
    name === "toy"
      ? { kind: "toy", shape: shape.value ?? "moons", edits: edits.value ?? "" }
      : { kind: "named", name, folder: DATA_FOLDER, preset: preset.value, options };
  return { source, sourceKey: JSON.stringify(source) };
});

export const orders = computed((): Order[] =>
  methods.value.map((method) => ({
    ...currentSource.value,
    plan: { method, preset: preset.value, settings: settingChanges.value },
  })),
);

/** Whether a run is on an order's data and settings, whatever its method. `loosely` lets live settings differ. */
export function isAlike(run: Run, { sourceKey, plan }: Order, loosely: boolean): boolean {
  const [old, wanted] = [run.order.plan.settings, plan.settings];
  const isLive = (key: string) => run.overview.peek()?.settings.some((spec) => spec.key === key && spec.live);
  const agrees = (key: string) => old[key] === wanted[key] || (loosely && key in wanted && isLive(key));
  const isSameStart = run.order.sourceKey === sourceKey && run.order.plan.preset === plan.preset;
  return isSameStart && Object.keys({ ...old, ...wanted }).every(agrees);
}
