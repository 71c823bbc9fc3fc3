import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { findTerms, type Piece } from "./find.ts";
import { ENTRIES, type Entry, GLOSSARY, type TermName } from "./glossary.ts";
import "./term.css";

/** The least distance from the window's edge, in pixels. */
const EDGE = 8;

/** Puts the card under its word, or above it where there is no room. */
function place(card: HTMLElement, word: DOMRect): void {
  const { offsetWidth: width, offsetHeight: height } = card;
  const fitsBelow = word.bottom + height + 2 * EDGE <= innerHeight;
  card.style.left = `${Math.max(EDGE, Math.min(word.left, document.documentElement.clientWidth - width - EDGE))}px`;
  card.style.top = `${fitsBelow ? word.bottom + EDGE : Math.max(EDGE, word.top - height - EDGE)}px`;
}

/** A word that shows a meaning when it is tapped. A real button could not break across lines, as text must. */
function Explained({ label, meaning, children }: Omit<Entry, "pattern"> & { children?: ComponentChildren }) {
  const [isOpen, setOpen] = useState(false);
  const [word, card] = [useRef<HTMLSpanElement>(null), useRef<HTMLSpanElement>(null)];
  useLayoutEffect(() => {
    if (!card.current || !word.current) return;
    const [shown, button, listening] = [card.current, word.current, new AbortController()];
    const follow = () => place(shown, button.getBoundingClientRect());
    const options = { capture: true, signal: listening.signal };
    shown.showPopover?.();
    follow();
    addEventListener("scroll", follow, options);
    addEventListener("pointerdown", ({ target }) => button.contains(target as Node) || setOpen(false), options);
    addEventListener("keydown", ({ key }) => (key === "Escape" || key === "Tab") && setOpen(false), options);
    return () => listening.abort();
  }, [isOpen]);
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    event.stopPropagation();
    setOpen(!isOpen);
  };
  return (
    <>
      {/* biome-ignore lint/a11y/useSemanticElements: see above */}
      <span
        ref={word}
        role="button"
        tabIndex={0}
        class="term"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
        onKeyDown={onKeyDown}
      >
        {children ?? label}
      </span>
      <span aria-live="polite">
        {isOpen && (
          <span ref={card} popover="manual" class="meaning" data-testid="meaning">
            <b>{label}</b> {meaning}
          </span>
        )}
      </span>
    </>
  );
}

/** A term of the glossary: `<Term name="hard-negative">hard negatives</Term>`. Without children it shows its label. */
export function Term({ name, children }: { name: TermName; children?: ComponentChildren }) {
  return <Explained {...GLOSSARY[name]}>{children}</Explained>;
}

export function showPieces(pieces: Piece[]): ComponentChildren {
  return pieces.map(({ text, entry }) =>
    entry ? (
      <Explained key={entry.label} {...entry}>
        {text}
      </Explained>
    ) : (
      text
    ),
  );
}

/** A sentence in which every term of the glossary can be tapped. */
export function Glossed({ text }: { text: string }) {
  return <>{showPieces(useMemo(() => findTerms(text, ENTRIES), [text]))}</>;
}
