import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { palette } from "../design/theme.ts";
import { fixed } from "../ui/format.ts";
import { useSize } from "../ui/useSize.ts";
import "./charts.css";
import { saveCsv, savePicture } from "./export.ts";
import { plotData, plotOptions } from "./options.ts";
import { SaveButton } from "./SaveButton.tsx";
import type { Chart, Stroke } from "./series.ts";

/** Lines that fill the space they are given, with a key that reads out the values under the pointer. */
export function LineChart(chart: Chart & { empty?: string }) {
  const frame = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(undefined);
  const latest = useRef(chart);
  latest.current = chart;
  const [cursor, setCursor] = useState<number>();
  const size = useSize(frame);
  const look = JSON.stringify([chart.series.map(({ label, colour }) => [label, colour]), chart.xLabel, chart.xStops]);

  useLayoutEffect(() => {
    if (!frame.current || size.width === 0) return;
    const options = plotOptions(() => latest.current, size, setCursor);
    const made = new uPlot(options, plotData(latest.current), frame.current);
    plot.current = made;
    return () => made.destroy();
  }, [size, look, palette.value]);
  useEffect(() => plot.current?.setData(plotData(chart)), [chart]);

  const blank = chart.series.every(({ points }) => points.length === 0);
  const picture = () => plot.current && savePicture(chart.title, plot.current.ctx.canvas, chart.series);
  const ends = chart.series.map(({ label, points }) => `${label} ends at ${fixed(points.at(-1)?.y)}`);
  const summary = [...ends, ...(chart.levels ?? []).map(({ label }) => label)].join("; ");
  return (
    <figure class="chart">
      <figcaption>
        <b>{chart.title}</b>
        <SaveButton kind="PNG" what={chart.title} disabled={blank} onClick={picture} />
        <SaveButton kind="CSV" what={chart.title} disabled={blank} onClick={() => saveCsv(chart)} />
      </figcaption>
      <div class="frame" ref={frame} role="img" aria-label={`${chart.title} by ${chart.xLabel}: ${summary}`}>
        {blank && <p class="note">{chart.empty ?? "Press play to draw this."}</p>}
      </div>
      <ul class="legend">
        {chart.series.map((series, index) => (
          <li key={series.label}>
            <Swatch {...series} />
            {series.label}
            {cursor !== undefined && <b>{fixed(plot.current?.data[index + 1]?.[cursor])}</b>}
          </li>
        ))}
      </ul>
    </figure>
  );
}

export function Swatch({ colour, dash = [] }: Stroke) {
  return (
    <svg class="swatch" viewBox="0 0 26 10" aria-hidden="true">
      <path d="M0 5h26" stroke={colour} stroke-width="3.5" stroke-dasharray={dash.join(" ")} />
    </svg>
  );
}
