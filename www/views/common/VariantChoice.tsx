import { address, change } from "../../address/address.ts";
import { methods, shown } from "../../address/choices.ts";
import { MOST_RUNS } from "../../address/keys.ts";
import { runs } from "../../runs/runs.ts";
import { Select } from "../../ui/Choice.tsx";
import { METHODS } from "../../vocabulary/methods.ts";

/** On texts, adds a variant of the last method: with the other model, or with the defence against stuffing. */
export function VariantChoice() {
  const last = runs.value.findLast((run) => !run.spec.variant);
  const overview = last?.overview.value;
  if (!last || overview?.task !== "answering" || !shown("method") || methods.value.length >= MOST_RUNS) return null;
  const [{ label }, chosen] = [METHODS[last.method], address.value.versus ?? ""];
  const canDefend = overview.settings.some(
    ({ key, value, matters }) => key === "defend" && matters && value === "none",
  );
  const options = [
    { value: "", label: "Nothing else", suits: true },
    { value: "cnn", label: `${label} with the CNN`, suits: overview.attackable && overview.model !== "cnn" },
    { value: "features", label: `${label} with features`, suits: overview.attackable && overview.model === "cnn" },
    { value: "defended", label: `${label}, defended against stuffing`, suits: canDefend },
  ].filter(({ value, suits }) => suits || value === chosen);
  return <Select label="Also train" value={chosen} options={options} onChange={(versus) => change({ versus })} />;
}
