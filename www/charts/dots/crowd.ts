// The plain dots. They are stamped into pixels, because a canvas takes several frames to fill 10,000 circles.

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

const images = new WeakMap<CanvasRenderingContext2D, ImageData>();

/** The pixels of one dot, as offsets from its corner in an image of this width, each with its opacity. */
function stampOf(radius: number, opacity: number, width: number): { offsets: number[]; covers: number[] } {
  const [reach, offsets, covers] = [Math.ceil(radius), [] as number[], [] as number[]];
  for (let y = 0; y <= 2 * reach; y++) {
    for (let x = 0; x <= 2 * reach; x++) {
      const cover = Math.min(1, radius + 0.5 - Math.hypot(x - reach, y - reach));
      if (cover <= 0) continue;
      offsets.push(4 * (y * width + x) + 3);
      covers.push(cover * opacity);
    }
  }
  return { offsets, covers };
}

/** Replaces what the canvas has in and just around the box. `colour` is written as #rrggbb. */
export function paintCrowd(
  context: CanvasRenderingContext2D,
  box: Box,
  { xs, ys }: { xs: Float32Array; ys: Float32Array },
  colour: string,
): void {
  // The more dots share the box, the smaller and fainter each is.
  const room = Math.sqrt((box.width * box.height) / xs.length);
  const radius = Math.min(4.5, Math.max(1.6, room / 4.5)) * devicePixelRatio;
  const reach = Math.ceil(radius);
  const [across, down] = [box.width, box.height].map((length) => Math.max(1, Math.round(length * devicePixelRatio)));
  const [width, height] = [across + 2 * reach + 1, down + 2 * reach + 1];
  const kept = images.get(context);
  const image = kept?.width === width && kept.height === height ? kept : new ImageData(width, height);
  images.set(context, image);
  const { data } = image;
  const clear = new Uint8Array([...[1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16)), 0]);
  new Uint32Array(data.buffer).fill(new Uint32Array(clear.buffer)[0]);
  const { offsets, covers } = stampOf(radius, room < 8 ? 0.5 : 0.7, width);
  for (let dot = 0; dot < xs.length; dot++) {
    if (Number.isNaN(xs[dot])) continue;
    const corner = 4 * (Math.round(ys[dot] * down) * width + Math.round(xs[dot] * across));
    for (let at = 0; at < offsets.length; at++) {
      const alpha = corner + offsets[at];
      data[alpha] += (255 - data[alpha]) * covers[at];
    }
  }
  const [left, top] = [box.left, box.top].map((edge) => Math.round(edge * devicePixelRatio) - reach);
  context.putImageData(image, left, top);
}
