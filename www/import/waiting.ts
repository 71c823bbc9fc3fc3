// A saved run that cannot continue until the user has opened its files.

import type { Options } from "../../pkg/advir.js";

let waiting: { resume: () => void; options: Options } | undefined;

/** `options` are those that the files were read with, where that is known. */
export function waitForFiles(resume: () => void, options: Options = {}): void {
  waiting = { resume, options };
}

export function waitingOptions(): Options {
  return waiting?.options ?? {};
}

export function stopWaiting(): void {
  waiting = undefined;
}

export function continueWaitingRun(): void {
  const resume = waiting?.resume;
  stopWaiting();
  resume?.();
}
