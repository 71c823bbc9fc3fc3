// A saved run that cannot continue until the user has opened its files.

import type { Options, OwnFile, Provenance } from "../../pkg/advir.js";

/** How the files of a saved run were read, as far as it says. */
export type Recorded = Provenance["reading"];

const baseName = (path: string) => path.split(/[/\\]/).at(-1);

/** Files with the options, parts and choices that a run recorded. */
export function asRecorded(files: File[], recorded: Recorded = {}): { files: OwnFile[]; options: Options } {
  const { options = {}, format, roles = [], header_row } = recorded;
  const partOf = (file: File) => recorded.files?.find(([name]) => baseName(name) === file.name)?.[1];
  return { files: files.map((file) => ({ file, part: partOf(file), format, roles, header_row })), options };
}

export interface FileRequest {
  resume: () => void;
  recorded?: Recorded;
  /** False once the user has turned the request down. */
  isOpen?: () => boolean;
  /** Whether these are the files that it asks for. Others are read without its options. */
  isFor?: (files: File[]) => boolean;
}

let request: FileRequest | undefined;

const waiting = () => (request?.isOpen?.() === false ? undefined : request);

export function waitForFiles(next: FileRequest): void {
  request = next;
}

/** What the waiting run recorded, if it asks for these files. */
export function recordedFor(files: File[]): Recorded {
  const { recorded = {}, isFor } = waiting() ?? {};
  return waiting() && isFor?.(files) !== false ? recorded : undefined;
}

export function stopWaiting(): void {
  request = undefined;
}

export function continueWaitingRun(): void {
  const resume = waiting()?.resume;
  stopWaiting();
  resume?.();
}
