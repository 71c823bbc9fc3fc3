// Which data this site carries, and the files that the user has opened.

import { signal } from "@preact/signals";
import type { Source } from "../../pkg/advir.js";
import { DATA_LABELS, OWN } from "../vocabulary/data.ts";

export interface DataIndex {
  sets: Record<string, { files: Record<string, number> }>;
  missing: Record<string, string>;
}

export const DATA_FOLDER = new URL("data/", document.baseURI).href;

const index = signal<DataIndex>({ sets: {}, missing: {} });

/** Set this and go to `data=own` to train on the user's files. Every worker reads them for itself, and needs `bytes`. */
export const ownData = signal<{ title: string; source: Source; bytes?: number } | undefined>(undefined);

/** Reads the site's list of data. A site without one has only the generated points. */
export async function loadDataIndex(): Promise<void> {
  try {
    const { sets = {}, missing = {} } = await (await fetch(`${DATA_FOLDER}index.json`)).json();
    index.value = { sets, missing };
  } catch {
    index.value = { sets: {}, missing: {} };
  }
}

/** The set of the site's list that holds a data set's files. */
const filesOf = (name: string) => (name === "insuranceqa-search" ? "insuranceqa" : name);

export function isAvailable(name: string): boolean {
  return name === OWN ? ownData.value !== undefined : name === "toy" || Object.hasOwn(index.value.sets, filesOf(name));
}

export function whyMissing(name: string): string {
  if (name === OWN) return "a link cannot carry your files, so open them again";
  const reason = index.value.missing[filesOf(name)]?.replace(/\.$/, "");
  return `this site does not carry ${name}${reason ? ` (${reason})` : ""}`;
}

export function defaultData(): string {
  return Object.keys(DATA_LABELS).find(isAvailable) ?? "toy";
}
