// Files that the user picks or drops: data go to the dialog, and a saved run or a lesson is opened.

import { signal } from "@preact/signals";
import { shown } from "../address/choices.ts";
import { addFiles, begin, draft } from "../import/draft.ts";
import { waitForFiles } from "../import/waiting.ts";
import { isLessonFile, receiveLessons } from "../lessons/receive.ts";
import { openRuns } from "../saving/files.ts";
import { openDialog, showDialog } from "../ui/dialogs.ts";
import { dismissPassing } from "../ui/notices.ts";

export const isDragging = signal(false);

/** A safetensors file starts with a length of eight bytes and then JSON. */
async function isSavedRun(file: File): Promise<boolean> {
  const start = new Uint8Array(
    await file
      .slice(4, 9)
      .arrayBuffer()
      .catch(() => new ArrayBuffer(0)),
  );
  return file.name.endsWith(".safetensors") || String.fromCharCode(...start) === "\0\0\0\0{";
}

export async function receive(all: File[]): Promise<void> {
  dismissPassing();
  const areLessons = await Promise.all(all.map((file) => isLessonFile(file, all)));
  if (areLessons.includes(true)) await receiveLessons(all.filter((_, index) => areLessons[index]));
  const files = all.filter((_, index) => !areLessons[index]);
  const kinds = await Promise.all(files.map(isSavedRun));
  const [runs, data] = [files.filter((_, index) => kinds[index]), files.filter((_, index) => !kinds[index])];
  const hasDraft = openDialog.peek() === "import" && draft.peek().files.length > 0;
  if (runs.length > 0 && (data.length > 0 || hasDraft)) {
    waitForFiles({ resume: () => void openRuns(runs) });
  } else if (runs.length > 0) {
    showDialog(undefined);
    await openRuns(runs);
  }
  if (data.length > 0) (hasDraft ? addFiles : begin)(data);
}

/** Lets files be dropped anywhere. Without this the browser would leave the page to show them. */
export function listenForDrops(): void {
  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    isDragging.value = shown("data");
  });
  addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) isDragging.value = false;
  });
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    isDragging.value = false;
    if (shown("data")) void receive([...(event.dataTransfer?.files ?? [])]);
  });
}
