import { shown } from "../address/choices.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { download } from "../ui/download.ts";
import { FilePicker } from "../ui/FilePicker.tsx";
import { isSheetOpen } from "./answers.ts";
import { Cards } from "./LessonList.tsx";
import type { Lesson } from "./lesson.ts";
import { lessons, ownLessons, removeLesson } from "./library.ts";
import { activeLesson, leaveLesson } from "./progress.ts";

function ForTeachers() {
  const save = ({ name, source }: Lesson) => download(`${name}.md`, new Blob([source], { type: "text/markdown" }));
  const remove = (lesson: Lesson) => {
    if (activeLesson.peek()?.name === lesson.name) leaveLesson();
    removeLesson(lesson.name);
  };
  return (
    <details class="for-teachers">
      <summary>For teachers: write or translate a lesson</summary>
      <p>A lesson is a Markdown file. Save one of these, change it in a text editor, and drop it on this page.</p>
      <div class="cluster">
        {lessons.value.map((lesson) => (
          <button key={lesson.name} type="button" class="small" onClick={() => save(lesson)}>
            Save {lesson.name}.md
          </button>
        ))}
      </div>
      <div class="cluster">
        <FilePicker label="Open a lesson file" />
        {ownLessons.value.map((lesson) => (
          <button key={lesson.name} type="button" onClick={() => remove(lesson)}>
            Remove your {lesson.name}.md
          </button>
        ))}
      </div>
    </details>
  );
}

export function LessonDialog({ onClose }: { onClose: () => void }) {
  const openSheet = () => {
    onClose();
    isSheetOpen.value = true;
  };
  return (
    <Dialog title="Lessons" onClose={onClose}>
      <div class="stack">
        <Cards onOpen={onClose} />
        <p>
          <button type="button" onClick={openSheet}>
            Your answer sheet
          </button>
        </p>
        {shown("data") && <ForTeachers />}
      </div>
    </Dialog>
  );
}
