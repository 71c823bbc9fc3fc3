// The one checkpoint that this site keeps in the browser.

import type { Method, Options, Source } from "../../pkg/advir.js";
import type { Address } from "../address/address.ts";

export const VERSION = 1;
const STORE = "kept";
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
function open(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(`advir-lab ${new URL(".", document.baseURI).pathname}`, 1);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** All of a transaction takes effect or none of it, so a failed write leaves the last checkpoint whole. */
async function transact<T>(mode: IDBTransactionMode, work: (store: IDBObjectStore) => T): Promise<T> {
  const database = await open();
  try {
    const transaction = database.transaction(STORE, mode);
    const outcome = work(transaction.objectStore(STORE));
    await new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    return outcome;
  } finally {
    database.close();
  }
}

function isSmall({ source }: OwnData): boolean {
  return source.kind === "files" && source.files.reduce((sum, { file }) => sum + file.size, 0) <= MOST_FILE_BYTES;
}

/** Names this tab's files in the store, so that it notices when another tab has replaced them. */
const TAB = Math.random();

export async function store(checkpoint: Checkpoint, own: OwnData | undefined): Promise<void> {
  const files = own && isSmall(own) ? own : undefined;
  await transact("readwrite", (kept) => {
    const writer = kept.get("writer");
    writer.onsuccess = () => {
      if (writer.result !== TAB || files !== storedFiles) kept.put(files, "files");
      kept.put(TAB, "writer");
      kept.put(checkpoint, "checkpoint");
    };
  });
  storedFiles = files;
}

/** A checkpoint of another version is as good as none. */
export async function retrieve(): Promise<{ checkpoint: Checkpoint; own: OwnData | undefined } | undefined> {
  const [checkpoint, files] = await transact("readonly", (kept) => [kept.get("checkpoint"), kept.get("files")]);
  return checkpoint.result?.version === VERSION ? { checkpoint: checkpoint.result, own: files.result } : undefined;
}

export async function forget(): Promise<void> {
  await transact("readwrite", (kept) => kept.clear());
}
