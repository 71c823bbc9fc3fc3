// What our own lessons promise to a reader.

import { expect, test } from "vitest";
import { BUILT_IN } from "../../www/lessons/built-in.ts";
import { type Block, keysOf, linesOf, plainText, type Span } from "../../www/lessons/lesson.ts";
import { findTerms } from "../../www/vocabulary/find.ts";
import { ENTRIES, type Entry, GLOSSARY } from "../../www/vocabulary/glossary.ts";

const spansOf = (blocks: Block[]) => blocks.flatMap(linesOf).flat();

test("the first use of each term is in bold, where the text explains it", () => {
  const seen = new Set<Entry>();
  const unexplained: string[] = [];
  for (const { name, steps } of BUILT_IN) {
    for (const { text, prediction, question = [] } of steps) {
      const answer: Span[] = prediction ? [...prediction.options, prediction.evidence.replace(/\{.*?\}/g, "")] : [];
      for (const span of [...spansOf(text), ...answer, ...spansOf(prediction?.explanation ?? []), ...question]) {
        const fresh = findTerms(plainText([span]), ENTRIES, seen).filter(({ entry }) => entry);
        if (typeof span === "string") unexplained.push(...fresh.map(({ text }) => `${name}: ${text}`));
      }
    }
  }
  expect(unexplained).toEqual([]);
  expect(seen).toContain(GLOSSARY.kl);
});

test("no step picks a seed, and a lesson keeps one number of epochs", () => {
  for (const lesson of BUILT_IN) {
    const keys = lesson.steps.map((step) => keysOf(lesson, step, lesson.data[0]));
    const epochs = keys.flatMap((step) => Object.entries(step).filter(([key]) => key.endsWith("epochs")));
    expect(
      keys.filter(({ seed }) => seed),
      lesson.name,
    ).toEqual([]);
    expect(new Set(epochs.map(([, value]) => value)).size, lesson.name).toBeLessThanOrEqual(1);
  }
});

test("the course ends with a recap, and keeps the names of the first release", () => {
  const names = BUILT_IN.map(({ name }) => name);
  const released = ["clicks", "negatives", "push", "margin", "defence", "virtual", "few-labels", "care", "words"];
  expect(names.filter((name) => released.includes(name))).toEqual(released);
  expect(names.at(-1)).toBe("recap");
});

test("a term is found once, as a whole word, and the longer of two wins", () => {
  const pieces = findTerms("Hard negatives: a negative, hard negatives, private SVAT", ENTRIES);
  expect(pieces.filter(({ entry }) => entry).map(({ text, entry }) => [text, entry])).toEqual([
    ["Hard negatives", GLOSSARY["hard-negative"]],
    ["negative", GLOSSARY.negative],
    ["SVAT", GLOSSARY.svat],
  ]);
  expect(pieces.map(({ text }) => text).join("")).toBe("Hard negatives: a negative, hard negatives, private SVAT");
});
