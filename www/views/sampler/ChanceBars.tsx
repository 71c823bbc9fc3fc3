import type { Chance } from "../../../pkg/advir.js";
import { Bars } from "../../ui/Bars.tsx";
import { percent } from "../../ui/format.ts";

export function ChanceBars({ chances }: { chances: Chance[] }) {
  const bars = chances.map(({ document: { id, name, heldOut }, probability }) => ({
    key: id,
    name,
    value: probability,
    text: percent(probability),
    starred: heldOut,
  }));
  // A fixed shortest scale, so that a flat distribution looks low and flat, and not full.
  return <Bars label="Chance of being drawn" bars={bars} tone="sampled" shortestScale={0.02} />;
}
