import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { reducedMotion, type Token } from "../design/theme.ts";

/** The name of the panel that a lesson points at. */
export const spotlight = signal<string | undefined>(undefined);

/** The name of a panel that would give away the answer to a lesson's question. */
export const veiled = signal<string | undefined>(undefined);

interface PanelProps {
  /** Lessons and tests find the panel by this name. */
  name: string;
  title: ComponentChildren;
  note?: ComponentChildren;
  number?: number;
  tone?: Token;
  actions?: ComponentChildren;
  wide?: boolean;
  children: ComponentChildren;
}

/** One idea: a title, a line of plain words, and a picture. */
export function Panel({ name, title, note, number, tone = "accent", actions, wide, children }: PanelProps) {
  const element = useRef<HTMLElement>(null);
  const lit = spotlight.value === name;
  useEffect(() => {
    // On a narrow screen the lesson stands above the view, and scrolling would take its text away.
    if (!lit || !matchMedia("(min-width: 62rem)").matches) return;
    element.current?.scrollIntoView({ block: "nearest", behavior: reducedMotion.peek() ? "auto" : "smooth" });
  }, [lit]);
  return (
    <section ref={element} class={`panel ${lit ? "lit" : ""} ${wide ? "wide" : ""}`} data-panel={name}>
      <header>
        <h2>
          {number && (
            <span class="badge" style={{ "--tone": `var(--${tone})` }}>
              {number}
            </span>
          )}
          {title}
        </h2>
        {actions}
        {note && <p class="note">{note}</p>}
      </header>
      {veiled.value === name ? <Placeholder>Covered until you have made your prediction.</Placeholder> : children}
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
