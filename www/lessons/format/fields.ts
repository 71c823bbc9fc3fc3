// The lines of a lesson file that have the form `key: value`.

import type { Address } from "../../address/address.ts";
import { isPageKey, PAGE_KEYS } from "../../address/keys.ts";
import { DATA_NAMES } from "../../vocabulary/data.ts";
import type { Keys, Lesson } from "../lesson.ts";

/** Something wrong in a lesson file. Lines count from 1. */
export class Mistake extends Error {
  constructor(
    readonly line: number,
    problem: string,
  ) {
    super(`line ${line}: ${problem}`);
  }
}

export interface Field {
  key: string;
  value: string;
  line: number;
}

/** The page sets these keys itself, from the lesson's other fields. */
const RESERVED = ["lesson", "step", "course", "figure", "view", "data"];

export function quoted(text: string): string {
  return `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`;
}

export function oneOf<T extends string>(names: readonly T[], what: string, { value, line }: Omit<Field, "key">): T {
  const name = names.find((name) => name === value);
  if (name === undefined) throw new Mistake(line, `${quoted(value)} is not ${what}; use one of ${names.join(", ")}`);
  return name;
}

/** The lines of a block that are not empty, each with its number. */
export function numbered(text: string, firstLine: number): { text: string; line: number }[] {
  return text
    .split("\n")
    .map((text, index) => ({ text: text.trim(), line: firstLine + index }))
    .filter(({ text }) => text !== "");
}

/** A block of fields. Each is taken once, and `finish` refuses those that nobody took. */
export class Fields {
  private readonly left = new Map<string, Field>();
  private readonly known: string[] = [];

  /** `line` is where the block starts. */
  constructor(
    lines: { text: string; line: number }[],
    private readonly line: number,
  ) {
    for (const { text, line } of lines) {
      const colon = text.indexOf(":");
      if (colon < 1) throw new Mistake(line, `${quoted(text)} should have the form “key: value”`);
      const [key, value] = [text.slice(0, colon).trim(), text.slice(colon + 1).trim()];
      if (this.left.has(key)) throw new Mistake(line, `${quoted(key)} is given twice`);
      if (value === "") throw new Mistake(line, `${quoted(key)} has no value`);
      this.left.set(key, { key, value, line });
    }
  }

  optional(key: string): Field | undefined {
    const field = this.left.get(key);
    this.known.push(key);
    this.left.delete(key);
    return field;
  }

  required(key: string): Field {
    const field = this.optional(key);
    if (!field) throw new Mistake(this.line, `this block needs a line that starts with “${key}:”`);
    return field;
  }

  /** The fields such as `term recall: …`, each with the rest of its key. */
  startingWith(prefix: string): Field[] {
    const fields = [...this.left.values()].filter(({ key }) => key.startsWith(`${prefix} `));
    this.known.push(`${prefix} …`);
    for (const { key } of fields) this.left.delete(key);
    return fields.map((field) => ({ ...field, key: field.key.slice(prefix.length).trim() }));
  }

  finish(): void {
    for (const { key, line } of this.left.values()) oneOf(this.known, "a key of this block", { value: key, line });
  }
}

/** Reads `a=1&b=2`, and adds the training settings among them to `settings`. An empty value removes a key. */
export function readAddress(field: Field | undefined, settings: Lesson["settings"]): Address {
  if (!field) return {};
  const { line } = field;
  const pairs = field.value.replace(/^#/, "").split("&");
  const entries = pairs.map((pair) => {
    if (!/^\s*[^=\s]+\s*=/.test(pair)) throw new Mistake(line, `${quoted(pair)} should have the form “key=value”`);
    const [key, value] = [...new URLSearchParams(pair)][0].map((part) => part.trim());
    if (RESERVED.includes(key)) throw new Mistake(line, `a lesson's address cannot set ${quoted(key)}`);
    const expected = value !== "" && isPageKey(key) && PAGE_KEYS[key](value);
    if (expected) throw new Mistake(line, `${key} must be ${expected}`);
    if (value !== "" && !isPageKey(key)) settings.push({ key, value, line });
    return [key, value || undefined] as const;
  });
  const repeated = entries.find(([key], index) => entries.findIndex(([other]) => other === key) < index);
  if (repeated) throw new Mistake(line, `${quoted(repeated[0])} is given twice`);
  return Object.fromEntries(entries);
}

/** Takes `address:` and every `address on DATA:` from a block. */
export function readKeys(fields: Fields, settings: Lesson["settings"]): Keys {
  const always = readAddress(fields.optional("address"), settings);
  const on = fields.startingWith("address on").map((field) => {
    const data = oneOf(DATA_NAMES, "a data set", { value: field.key, line: field.line });
    return [data, readAddress(field, settings)] as const;
  });
  return { always, on: new Map(on) };
}
