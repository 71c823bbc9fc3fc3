// Turns a chart into uPlot's options and data.

import uPlot from "uplot";
import { canvasFont, palette, remPixels } from "../design/theme.ts";
import { brief } from "../ui/format.ts";
import { roundStops } from "../ui/Slider.tsx";
import type { Size } from "../ui/useSize.ts";
import { drawOverlay } from "./overlay.ts";
import { type Chart, position } from "./series.ts";
import { rangeAround, tickLabels } from "./ticks.ts";

export function plotData(chart: Chart): uPlot.AlignedData {
  const tables = chart.series.map(
    ({ points }): uPlot.AlignedData => [points.map(({ x }) => position(chart, x)), points.map(({ y }) => y)],
  );
  return tables.length > 0 ? uPlot.join(tables) : [[]];
}

function xRange({ xStops, xMax, series }: Chart): uPlot.Range.MinMax {
  if (xStops) return [-0.2, xStops.length - 0.8];
  return [0, Math.max(xMax ?? 1, ...series.map(({ points }) => points.at(-1)?.x ?? 0))];
}

function yRange({ series, levels = [], fromZero }: Chart): uPlot.Range.MinMax {
  const values = series.flatMap(({ points }) => points.flatMap(({ y, margin = 0 }) => [y - margin, y + margin]));
  return rangeAround([...values, ...levels.map(({ y }) => y)], fromZero);
}

function axes(current: () => Chart, width: number): uPlot.Axis[] {
  const { soft, line } = palette.peek();
  const rem = remPixels();
  const shared = { stroke: soft, font: canvasFont(0.8), ticks: { show: false }, gap: rem * 0.3 };
  const x: uPlot.Axis = { ...shared, grid: { show: false }, size: rem * 1.4, space: rem * 3.5 };
  Object.assign(x, { label: current().xLabel, labelFont: canvasFont(0.8), labelSize: rem * 1.1 });
  // Without stops the axis counts epochs, which are whole numbers.
  x.incrs = roundStops(1, 1e6, [1, 2, 5]);
  x.values = (_, splits) => tickLabels(splits);
  const { xStops, xFormat = brief } = current();
  if (xStops) {
    const every = Math.ceil((xStops.length * rem * 3.2) / width);
    x.splits = () => xStops.map((_, index) => index).filter((index) => index % every === 0);
    x.values = (_, splits) => splits.map((index) => xFormat(xStops[index] ?? 0));
  }
  const y: uPlot.Axis = { ...shared, grid: { stroke: line, width: 1 }, space: rem * 2 };
  y.values = (_, splits) => tickLabels(splits);
  y.size = (_, labels) => rem * (0.6 + 0.5 * Math.max(4, ...(labels ?? []).map(({ length }) => length)));
  return [x, y];
}

/** `current` gives the newest chart, because the plot outlives the data it was made with. */
export function plotOptions(current: () => Chart, size: Size, onCursor: (index?: number) => void): uPlot.Options {
  const dots = (_: uPlot, index: number) => (current().series[index - 1]?.points.length ?? 0) < 15;
  const lines = current().series.map(({ label, colour, dash = [], width = 1 }) => ({
    label,
    stroke: colour,
    width: (width * remPixels()) / 7,
    dash: dash.map((length) => length * devicePixelRatio),
    spanGaps: true,
    points: { show: dots, size: remPixels() / 2.5, fill: colour },
  }));
  return {
    ...size,
    padding: [8, remPixels(), 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false } },
    scales: { x: { time: false, range: () => xRange(current()) }, y: { range: () => yRange(current()) } },
    axes: axes(current, size.width),
    series: [{}, ...lines],
    hooks: {
      draw: [(plot) => drawOverlay(plot, current())],
      setCursor: [(plot) => onCursor(plot.cursor.idx ?? undefined)],
    },
  };
}
