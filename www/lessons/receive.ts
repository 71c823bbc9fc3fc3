// Lesson files that a teacher picks or drops.

import { showDialog } from "../ui/dialogs.ts";
import { messageOf } from "../ui/format.ts";
import { notify } from "../ui/notices.ts";
import { looksLikeLesson } from "./format/parse.ts";
import { addLesson } from "./library.ts";
import { openLesson } from "./progress.ts";

/** A data set may come with a README.md, so among other files only the content counts. */
export async function isLessonFile(file: File, among: File[]): Promise<boolean> {
  if (among.every(({ name }) => /\.(md|markdown)$/i.test(name))) return true;
  const start = await file
    .slice(0, 2000)
    .text()
    .catch(() => "");
  return looksLikeLesson(start.replaceAll("\0", ""));
}

/** Adds each file that is right, names the mistake in each other, and opens the first. */
export async function receiveLessons(files: File[]): Promise<void> {
  const [added, problems]: string[][] = [[], []];
  for (const file of files.toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))) {
    try {
      added.push(await addLesson(file));
    } catch (error) {
      problems.push(`The lesson was not opened. ${messageOf(error).replace(/\.?$/, ".")}`);
    }
  }
  showDialog(undefined);
  if (added.length > 0) openLesson(added[0]);
  for (const problem of problems) notify(problem);
}
