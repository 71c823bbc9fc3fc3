import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Token } from "../design/theme.ts";
import { Glossed } from "../vocabulary/Term.tsx";

/** True while a lesson waits for a prediction. A panel then holds back the results that would give it away. */
export const concealed = signal(false);

export const CONCEALED = "This is shown once you have made your prediction.";

interface PanelProps {
  /** Tests find the panel by this name. */
  name: string;
  title: ComponentChildren;
  note?: ComponentChildren;
  actions?: ComponentChildren;
  wide?: boolean;
  children: ComponentChildren;
}

/** One idea: a title, a line of plain words, and a picture. */
export function Panel({ name, title, note, actions, wide, children }: PanelProps) {
  return (
    <section class={`panel ${wide ? "wide" : ""}`} data-panel={name}>
      <header>
        <h2>{title}</h2>
        {actions}
        {note && <p class="note">{typeof note === "string" ? <Glossed text={note} /> : note}</p>}
      </header>
      {children}
    </section>
  );
}

/** Says why there is no picture. */
export function Placeholder({ children }: { children: ComponentChildren }) {
  return <div class="placeholder">{children}</div>;
}

/** A row of large figures, each under its name. */
export function Figures({ items }: { items: { label: string; value: string; tone?: Token }[] }) {
  return (
    <dl class="figures">
      {items.map(({ label, value, tone }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd class={tone}>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
