// Finds the terms in a text.

import type { Entry } from "./glossary.ts";

/** A term does not start or end inside a Latin or Cyrillic word. Many other scripts have no spaces to go by. */
const LETTER = "[a-z\\d\\u00c0-\\u024f\\u0400-\\u04ff]";

const expressions = new WeakMap<Entry, RegExp>();

function expressionOf(entry: Entry): RegExp {
  const expression = expressions.get(entry) ?? new RegExp(`(?<!${LETTER})(?:${entry.pattern})(?!${LETTER})`, "gi");
  expressions.set(entry, expression);
  return expression;
}

export interface Piece {
  text: string;
  /** The term that this piece is, if it is one. */
  entry?: Entry;
}

/**
 * Cuts a text at the first use of each term that is not in `seen`, and adds those terms to it. Where terms overlap,
 * the longer wins, and then the one that is listed first.
 */
export function findTerms(text: string, entries: Entry[], seen = new Set<Entry>()): Piece[] {
  const matches = entries
    .flatMap((entry) => [...text.matchAll(expressionOf(entry))].map(({ 0: word, index }) => ({ entry, word, index })))
    .sort((a, b) => a.index - b.index || b.word.length - a.word.length);
  const pieces: Piece[] = [];
  let [written, read] = [0, 0];
  for (const { entry, word, index } of matches) {
    if (index < read) continue;
    read = index + word.length;
    if (seen.has(entry)) continue;
    seen.add(entry);
    pieces.push({ text: text.slice(written, index) }, { text: word, entry });
    written = read;
  }
  return [...pieces, { text: text.slice(written) }].filter((piece) => piece.text !== "");
}
