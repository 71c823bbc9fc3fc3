import { canvasFont, palette, remPixels } from "../design/theme.ts";
import { downloadCsv, downloadPicture, fileName } from "../ui/download.ts";
import type { Chart, Series } from "./series.ts";

/** One row for each point. Labels are the page's own words, never a user's text. */
export function saveCsv({ title, xLabel, series, xFormat, isXNamed }: Chart): void {
  const margins = series.some(({ points }) => points.some(({ margin }) => margin !== undefined));
  const header = ["series", xLabel, title, ...(margins ? ["95% margin"] : [])];
  const rows = series.flatMap(({ label, points }) =>
    points.map(({ x, y, margin }) => [label, isXNamed ? xFormat?.(x) : x, y, ...(margins ? [margin] : [])]),
  );
  downloadCsv(fileName(title), [header, ...rows]);
}

/** Saves a canvas on the panel's background, with a title above and a key below. */
export function savePicture(title: string, source: HTMLCanvasElement, key: Series[] = []): void {
  const rem = remPixels() * devicePixelRatio;
  const canvas = document.createElement("canvas");
  canvas.width = source.width + 2 * rem;
  canvas.height = source.height + rem * (3.5 + 1.3 * key.length);
  const context = canvas.getContext("2d");
  if (!context) return;
  context.fillStyle = palette.peek().card;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(source, rem, 2.5 * rem);
  Object.assign(context, { fillStyle: palette.peek().ink, textBaseline: "middle", lineWidth: rem / 7 });
  context.font = canvasFont(1, devicePixelRatio);
  context.fillText(title, rem, 1.3 * rem, source.width);
  key.forEach(({ label, colour, dash = [] }, index) => {
    const y = source.height + rem * (3.3 + 1.3 * index);
    context.strokeStyle = colour;
    context.setLineDash(dash.map((length) => length * devicePixelRatio));
    context.stroke(new Path2D(`M${rem} ${y}h${2 * rem}`));
    context.fillText(label, 3.5 * rem, y);
  });
  downloadPicture(title, canvas);
}
