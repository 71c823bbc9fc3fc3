import type { RefObject } from "preact";
import { useState } from "preact/hooks";
import type { Point, Surface } from "../../../pkg/advir.js";
import { Canvas } from "../../charts/Canvas.tsx";
import { notify } from "../../ui/notices.ts";
import { drawPlayground, planeOf } from "./draw.ts";
import { placePoint } from "./edits.ts";

export type Tool = "move" | "clicked" | "unlabelled" | "relabel";
type Place = { x: number; y: number };

/** How close to a point counts as on it, and how far an arrow key moves, in the plane's units. */
const GRIP = 0.09;
const KEY_STEP = 0.05;
const ARROWS: Record<string, Place> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};

const within = ({ x, y }: Place): Place => ({ x: Math.max(-2, Math.min(2, x)), y: Math.max(-2, Math.min(2, y)) });

function nearest(points: Point[], { x, y }: Place): number | undefined {
  const distances = points.map((point) => Math.hypot(point.x - x, point.y - y));
  const least = Math.min(...distances);
  return least <= GRIP ? distances.indexOf(least) : undefined;
}

function placeOf(event: PointerEvent): Place {
  const box = (event.currentTarget as Element).getBoundingClientRect();
  return within(planeOf(box).toPlane([event.clientX - box.left, event.clientY - box.top]));
}

function relabel(points: Point[], index: number): void {
  const { clicked } = points[index];
  if (points.filter((point) => point.clicked === clicked).length === 1) {
    notify(`Training needs at least one ${clicked ? "clicked" : "unlabelled"} point, so this one stays.`);
  } else {
    placePoint(index, { ...points[index], clicked: !clicked, relevant: !clicked });
  }
}

interface BoardProps {
  label: string;
  surface: Surface;
  reach: number;
  isBare: boolean;
  tool: Tool;
  canvas: RefObject<HTMLCanvasElement | null>;
}

/** The picture, and the editing of its points by pointer or by keyboard. */
export function Board({ label, surface, reach, isBare, tool, canvas }: BoardProps) {
  const [held, setHeld] = useState<{ index: number; at: Place }>();
  const [cursor, setCursor] = useState<Place>();
  const points = held ? surface.points.with(held.index, { ...surface.points[held.index], ...held.at }) : surface.points;

  const press = (at: Place) => {
    const [index, clicked] = [nearest(points, at), tool === "clicked"];
    if (clicked || tool === "unlabelled") placePoint(points.length, { ...at, clicked, relevant: clicked });
    else if (index !== undefined && tool === "relabel") relabel(points, index);
    else if (index !== undefined) setHeld({ index, at });
  };
  const release = () => {
    if (held) placePoint(held.index, points[held.index]);
    setHeld(undefined);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const [from, direction] = [cursor ?? { x: 0, y: 0 }, ARROWS[event.key]];
    if (event.key === "Enter") return held ? release() : press(from);
    if (!direction) return;
    event.preventDefault();
    const at = within({ x: from.x + direction.x * KEY_STEP, y: from.y + direction.y * KEY_STEP });
    setCursor(at);
    if (held) setHeld({ ...held, at });
  };
  return (
    <Canvas
      canvas={canvas}
      label={`${label}. Arrow keys move a cursor, and Enter uses the tool.`}
      class={`board ${tool}-tool`}
      tabIndex={0}
      draw={(context, size) => drawPlayground(context, size, { surface, points, reach, isBare, cursor })}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        press(placeOf(event));
      }}
      onPointerMove={(event) => held && setHeld({ ...held, at: placeOf(event) })}
      onPointerUp={release}
      onPointerCancel={() => setHeld(undefined)}
      onKeyDown={onKeyDown}
      onBlur={() => setCursor(undefined)}
    />
  );
}
