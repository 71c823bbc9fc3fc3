import type { Share } from "../../pkg/advir.js";
import { Bars } from "../ui/Bars.tsx";
import { decimalsFor, signed } from "../ui/format.ts";

/** The largest entries of a vector, by name: of a mixture, as many that are added as that are taken away. */
export function ShareBars({ label, shares, most }: { label: string; shares: Share[]; most: number }) {
  const half = Math.floor(most / 2);
  const chosen = shares.length <= most ? shares : [...shares.slice(0, half), ...shares.slice(-half)];
  const digits = decimalsFor(Math.max(...chosen.map(({ value }) => Math.abs(value))));
  const bars = chosen.map(({ name, value }, key) => ({ key, name, value, text: signed(value, digits) }));
  return <Bars label={label} bars={bars} tone="perturbed" signed />;
}

/** One thin bar for every feature, in the data's own order. */
export function FeatureStrip({ features }: { features: Share[] }) {
  const longest = Math.max(...features.map(({ value }) => Math.abs(value))) || 1;
  const box = `0 -1 ${features.length} 2`;
  return (
    <svg class="strip" viewBox={box} preserveAspectRatio="none" role="img" aria-label="η for each feature">
      {features.map(({ name, value }, x) => (
        <rect key={x} x={x + 0.12} width={0.76} y={Math.min(0, -value / longest)} height={Math.abs(value) / longest}>
          <title>{`${name}: ${signed(value, decimalsFor(longest))}`}</title>
        </rect>
      ))}
    </svg>
  );
}
