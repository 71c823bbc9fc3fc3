// A small line chart in SVG. The lab's charts would be too much to load here.

import { scaleLinear } from "d3-scale";
import { useRef } from "preact/hooks";
import type { Point } from "../../charts/series.ts";
import { tickLabels } from "../../charts/ticks.ts";
import { remPixels, theme } from "../../design/theme.ts";
import { fixed } from "../../ui/format.ts";
import { useSize } from "../../ui/useSize.ts";
import { METHODS } from "../../vocabulary/methods.ts";
import type { ModelName } from "../models.ts";

export const MODEL_LABELS: Record<ModelName, string> = {
  popularity: "The most liked films",
  plain: "Random negatives",
  sampling: "Hard negatives",
  advir: "AdvIR",
};

export interface Line {
  model: ModelName;
  points: Point[];
}

interface LinesProps {
  lines: Line[];
  xLabel: string;
  xMax: number;
  /** A vertical line with a name. */
  mark?: { x: number; label: string };
}

const Y_LABEL = "NDCG@5 of the test users";

function strokeOf(model: ModelName) {
  const { colours, dash } = METHODS[model];
  return { stroke: colours[theme.value === "dark" ? 1 : 0], "stroke-dasharray": dash.join(" ") };
}

export function Lines({ lines, xLabel, xMax, mark }: LinesProps) {
  const frame = useRef<HTMLDivElement>(null);
  const [{ width, height }, rem] = [useSize(frame), remPixels()];
  const top = Math.max(0.1, ...lines.flatMap(({ points }) => points.map(({ y }) => y)));
  const x = scaleLinear([0, xMax], [2.6 * rem, width - 1.2 * rem]);
  const y = scaleLinear([0, top], [height - 2.6 * rem, 1.6 * rem]).nice(4);
  const [xTicks, yTicks] = [x.ticks(width < 30 * rem ? 3 : 6), y.ticks(4)];
  const ends = lines.map(({ model, points }) => `${MODEL_LABELS[model]} ends at ${fixed(points.at(-1)?.y)}`);
  return (
    <>
      <ul class="legend">
        {lines.map(({ model }) => (
          <li key={model}>
            <svg class="swatch" viewBox="0 0 26 10" aria-hidden="true">
              <path d="M0 5h26" stroke-width="3.5" {...strokeOf(model)} />
            </svg>
            {MODEL_LABELS[model]}
          </li>
        ))}
      </ul>
      <div class="lines" ref={frame}>
        {width > 0 && (
          <svg role="img" aria-label={`${Y_LABEL} by ${xLabel}: ${ends.join("; ")}`}>
            <text y={0.8 * rem}>{Y_LABEL}</text>
            {tickLabels(yTicks).map((label, at) => (
              <g key={label} transform={`translate(0 ${y(yTicks[at])})`}>
                <path class="rule" d={`M${x(0)} 0H${x(xMax)}`} />
                <text x={x(0) - 0.4 * rem} dy="0.35em" text-anchor="end">
                  {label}
                </text>
              </g>
            ))}
            {tickLabels(xTicks).map((label, at) => (
              <text key={label} x={x(xTicks[at])} y={y(0) + 1.1 * rem} text-anchor="middle">
                {label}
              </text>
            ))}
            <text x={x(xMax / 2)} y={height - 0.3 * rem} text-anchor="middle">
              {xLabel}
            </text>
            {mark && (
              <g class="lines-mark" transform={`translate(${x(mark.x)} ${y.range()[1]})`}>
                <path d={`M0 0V${y(0) - y.range()[1]}`} />
                <text x={0.4 * rem} y={1.1 * rem}>
                  {mark.label}
                </text>
              </g>
            )}
            {lines.map(({ model, points }) => (
              <polyline
                key={model}
                points={points.map((at) => `${x(at.x)},${y(at.y)}`).join(" ")}
                {...strokeOf(model)}
              />
            ))}
          </svg>
        )}
      </div>
    </>
  );
}
