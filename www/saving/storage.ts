// The one checkpoint that this site keeps in the browser.

import { clear, createStore, getMany, promisifyRequest } from "idb-keyval";
import type { Method, Options, Source } from "../../pkg/advir.js";
import type { Address } from "../address/address.ts";

export const VERSION = 1;
/** Larger files are not copied into the browser's storage; the user is asked for them again. */
const MOST_FILE_BYTES = 100e6;

export interface OwnData {
  title: string;
  source: Source;
}

export interface Checkpoint {
  version: typeof VERSION;
  address: Address;
  /** The data, in words. */
  title: string;
  epoch: number;
  epochs: number;
  /** How long it has been trained. */
  seconds: number;
  saved: Partial<Record<Method, Uint8Array>>;
  /** How the user's files were read, if it is on such files. */
  options?: Options;
}

/** The files that the store holds, so that they are written once and not with every checkpoint. */
let storedFiles: OwnData | undefined;

/** Sites under one host share its storage, so the name has the site's path. */
const kept = createStore(`advir-lab ${new URL(".", document.baseURI).pathname}`, "kept");

function isSmall({ source }: OwnData): boolean {
  return source.kind === "files" && source.files.reduce((sum, { file }) => sum + file.size, 0) <= MOST_FILE_BYTES;
}

/** Names this tab's files in the store, so that it notices when another tab has replaced them. */
const TAB = Math.random();

/** It is one transaction, so a failed write leaves the last checkpoint whole, and with its own files. */
export async function store(checkpoint: Checkpoint, own: OwnData | undefined): Promise<void> {
  const files = own && isSmall(own) ? own : undefined;
  await kept("readwrite", async (entries) => {
    const writer = await promisifyRequest(entries.get("writer"));
    if (writer !== TAB || files !== storedFiles) entries.put(files, "files");
    entries.put(TAB, "writer");
    entries.put(checkpoint, "checkpoint");
    await promisifyRequest(entries.transaction);
  });
  storedFiles = files;
}

/** A checkpoint of another version is as good as none. */
export async function retrieve(): Promise<{ checkpoint: Checkpoint; own: OwnData | undefined } | undefined> {
  const [checkpoint, own] = await getMany(["checkpoint", "files"], kept);
  return checkpoint?.version === VERSION ? { checkpoint, own } : undefined;
}

export async function forget(): Promise<void> {
  await clear(kept);
}
