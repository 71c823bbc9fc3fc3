import type { Method } from "../../pkg/advir.js";
import { theme } from "../design/theme.ts";
import { METHODS } from "../vocabulary/methods.ts";
import { Swatch } from "./LineChart.tsx";
import type { Stroke } from "./series.ts";

/** A method's name, colour and dashes, the same in every chart. */
export function methodStroke(method: Method): Stroke & { label: string } {
  const { label, colours, dash } = METHODS[method];
  return { label, dash, colour: colours[theme.value === "dark" ? 1 : 0] };
}

export function MethodName({ method }: { method: Method }) {
  return <StrokeName {...methodStroke(method)} />;
}

export function StrokeName(stroke: Stroke & { label: string }) {
  return (
    <span class="method-name">
      <Swatch {...stroke} />
      {stroke.label}
    </span>
  );
}
