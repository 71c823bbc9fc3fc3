import { useId } from "preact/hooks";
import type { Token } from "../design/theme.ts";
import { brief } from "./format.ts";

/** Round numbers from `low` to `high`, about evenly spaced on a logarithmic scale. */
export function roundStops(low: number, high: number, mantissas = [1, 1.5, 2, 3, 5, 7]): number[] {
  const stops: number[] = [];
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high); power++) {
    stops.push(...mantissas.map((mantissa) => Number(`${mantissa}e${power}`)));
  }
  return stops.filter((stop) => stop >= low && stop <= high);
}

interface SliderProps {
  label: string;
  value: number;
  stops: number[];
  hint?: string;
  tone: Token;
  onChange: (value: number) => void;
}

/** Slides over a list of values. A value between two stops shows as it is, with the thumb at the nearer one. */
export function Slider({ label, value, stops, hint, tone, onChange }: SliderProps) {
  const id = useId();
  const distances = stops.map((stop) => Math.abs(stop - value));
  return (
    <div class={`slider ${tone}`}>
      <label for={id}>{label}</label>
      <input
        id={id}
        type="range"
        min={0}
        max={stops.length - 1}
        value={distances.indexOf(Math.min(...distances))}
        aria-valuetext={brief(value)}
        onInput={(event) => onChange(stops[event.currentTarget.valueAsNumber] ?? value)}
      />
      <output for={id} aria-live="off">
        {brief(value)}
      </output>
      {hint && <p class="note">{hint}</p>}
    </div>
  );
}
