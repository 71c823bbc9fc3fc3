// What is drawn over uPlot's lines: error bars, labelled levels and the marker.

import type uPlot from "uplot";
import { canvasFont, palette, remPixels } from "../design/theme.ts";
import { type Chart, position } from "./series.ts";

export function drawOverlay(plot: uPlot, chart: Chart): void {
  plot.ctx.save();
  drawErrorBars(plot, chart);
  drawMarker(plot, chart);
  drawLevels(plot, chart);
  plot.ctx.restore();
}

function line(context: CanvasRenderingContext2D, x0: number, y0: number, x1: number, y1: number): void {
  context.beginPath();
  context.moveTo(x0, y0);
  context.lineTo(x1, y1);
  context.stroke();
}

function drawErrorBars(plot: uPlot, chart: Chart): void {
  const { ctx } = plot;
  const cap = 4 * devicePixelRatio;
  ctx.lineWidth = 1.5 * devicePixelRatio;
  ctx.setLineDash([]);
  for (const [index, { colour, points }] of chart.series.entries()) {
    // Bars at one x stand side by side, so that none hides another.
    const aside = points.length > 1 ? (index - (chart.series.length - 1) / 2) * cap : 0;
    ctx.strokeStyle = colour;
    for (const { x, y, margin } of points) {
      if (!margin) continue;
      const at = plot.valToPos(position(chart, x), "x", true) + aside;
      const top = plot.valToPos(y + margin, "y", true);
      const bottom = plot.valToPos(Math.max(y - margin, plot.scales.y.min ?? 0), "y", true);
      line(ctx, at, top, at, bottom);
      line(ctx, at - cap, top, at + cap, top);
      line(ctx, at - cap, bottom, at + cap, bottom);
    }
  }
}

function drawMarker(plot: uPlot, chart: Chart): void {
  if (chart.marker === undefined) return;
  const at = plot.valToPos(position(chart, chart.marker.x), "x", true);
  plot.ctx.strokeStyle = chart.marker.colour;
  plot.ctx.lineWidth = 2 * devicePixelRatio;
  line(plot.ctx, at, plot.bbox.top, at, plot.bbox.top + plot.bbox.height);
}

/** Whether a curve may pass through a rectangle of the canvas. */
function isCrossed(curves: { x: number; y: number }[][], box: uPlot.BBox): boolean {
  const meets = (a: number, b: number, start: number, length: number) =>
    Math.max(a, b) >= start && Math.min(a, b) <= start + length;
  return curves.some((curve) =>
    curve.some((point, index) => {
      const next = curve[index + 1] ?? point;
      return meets(point.x, next.x, box.left, box.width) && meets(point.y, next.y, box.top, box.height);
    }),
  );
}

/**
 * Labels are stacked from the top down, so that close levels stay readable. Where a label would hide a curve, it moves
 * to the right, and the lowest one may also move below its line.
 */
function drawLevels(plot: uPlot, chart: Chart): void {
  const [{ ctx, bbox }, levels] = [plot, chart.levels ?? []];
  if (levels.length === 0) return;
  const lineHeight = remPixels() * devicePixelRatio;
  const curves = chart.series.map(({ points }) =>
    points.map(({ x, y }) => ({ x: plot.valToPos(position(chart, x), "x", true), y: plot.valToPos(y, "y", true) })),
  );
  const sorted = levels
    .toSorted((a, b) => b.y - a.y)
    .map((level) => ({ ...level, at: plot.valToPos(level.y, "y", true) }));
  ctx.lineWidth = devicePixelRatio;
  ctx.setLineDash([2 * devicePixelRatio, 4 * devicePixelRatio]);
  for (const { colour, at } of sorted) {
    ctx.strokeStyle = colour;
    line(ctx, bbox.left, at, bbox.left + bbox.width, at);
  }
  Object.assign(ctx, { font: canvasFont(0.8, devicePixelRatio), textAlign: "left", textBaseline: "bottom" });
  Object.assign(ctx, { strokeStyle: palette.peek().card, lineWidth: 4 * devicePixelRatio, lineJoin: "round" });
  ctx.setLineDash([]);
  let floor = bbox.top;
  for (const { colour, label, at } of sorted) {
    floor = Math.max(at - 2, floor + lineHeight);
    ctx.fillStyle = colour;
    const { width } = ctx.measureText(label);
    const usual = { left: bbox.left + 6, top: floor - lineHeight, width, height: lineHeight };
    const right = { ...usual, left: bbox.left + bbox.width - width - 6 };
    const below = { ...right, top: floor + 6 * devicePixelRatio };
    const hasRoomBelow = at === sorted.at(-1)?.at && below.top + lineHeight < bbox.top + bbox.height;
    const places = hasRoomBelow ? [usual, right, below] : [usual, right];
    const { left, top } = places.find((place) => !isCrossed(curves, place)) ?? usual;
    ctx.strokeText(label, left, top + lineHeight);
    ctx.fillText(label, left, top + lineHeight);
  }
}
