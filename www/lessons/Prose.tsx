import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import { findTerms } from "../vocabulary/find.ts";
import { ENTRIES, type Entry } from "../vocabulary/glossary.ts";
import { showPieces } from "../vocabulary/Term.tsx";
import { type Block, type Lesson, plainText, type Span } from "./lesson.ts";

/** The glossary is in English, so a lesson in another language brings its own terms. */
function termsOf({ language, terms }: Lesson): Entry[] {
  return /^en\b/i.test(language) ? [...terms, ...ENTRIES] : terms;
}

function showBlocks(blocks: Block[], entries: Entry[]): ComponentChildren {
  const seen = new Set<Entry>();
  const show = (span: Span): ComponentChildren => {
    if (typeof span === "string") return showPieces(findTerms(span, entries, seen));
    if (span.kind === "code") return <code>{span.text}</code>;
    if (span.kind === "link") return <a href={span.fragment}>{plainText(span.spans)}</a>;
    return <span.kind>{span.spans.map(show)}</span.kind>;
  };
  return blocks.map((block, index) => {
    if (block.kind === "paragraph") return <p key={index}>{block.spans.map(show)}</p>;
    const items = block.items.map((spans, item) => <li key={item}>{spans.map(show)}</li>);
    return block.ordered ? <ol key={index}>{items}</ol> : <ul key={index}>{items}</ul>;
  });
}

/** A lesson's text. The first use of each term can be tapped. */
export function Prose({ lesson, blocks }: { lesson: Lesson; blocks: Block[] }) {
  return (
    <div class="step-text" lang={lesson.language} dir="auto">
      {useMemo(() => showBlocks(blocks, termsOf(lesson)), [lesson, blocks])}
    </div>
  );
}
