import type { CanvasHTMLAttributes, RefObject } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { palette } from "../design/theme.ts";
import { type Size, useSize } from "../ui/useSize.ts";
import "./charts.css";

interface CanvasProps extends Omit<CanvasHTMLAttributes<HTMLCanvasElement>, "ref"> {
  label: string;
  canvas: RefObject<HTMLCanvasElement | null>;
  /** Draws in CSS pixels. Called again on every render, resize and change of theme. */
  draw: (context: CanvasRenderingContext2D, size: Size) => void;
}

/** A sharp canvas that fills the space it is given. */
export function Canvas({ label, canvas, draw, ...attributes }: CanvasProps) {
  const frame = useRef<HTMLDivElement>(null);
  const size = useSize(frame);
  useEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context || size.width === 0) return;
    // Setting the width clears the canvas and its state. `reset()` does the same, but Safari 16 lacks it.
    context.canvas.width = size.width * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    draw(context, size);
  }, [canvas, draw, size, palette.value]);
  const [width, height] = [size.width * devicePixelRatio, size.height * devicePixelRatio];
  return (
    <div class="frame" ref={frame}>
      <canvas ref={canvas} width={width} height={height} role="img" aria-label={label} {...attributes} />
    </div>
  );
}
