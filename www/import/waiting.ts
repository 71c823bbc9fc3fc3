// A saved run that cannot continue until the user has opened its files.

import type { Options } from "../../pkg/advir.js";

export interface FileRequest {
  resume: () => void;
  /** Those that the files were read with, where that is known. */
  options?: Options;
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

export function waitingOptions(files: File[]): Options {
  const { options = {}, isFor } = waiting() ?? {};
  return isFor?.(files) === false ? {} : options;
}

export function stopWaiting(): void {
  request = undefined;
}

export function continueWaitingRun(): void {
  const resume = waiting()?.resume;
  stopWaiting();
  resume?.();
}
