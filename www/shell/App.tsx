import { ImportDialog } from "../import/ImportDialog.tsx";
import { AnswerSheet } from "../lessons/AnswerSheet.tsx";
import { isSheetOpen } from "../lessons/answers.ts";
import { LessonDialog } from "../lessons/LessonDialog.tsx";
import { LessonGuide } from "../lessons/LessonGuide.tsx";
import { LessonLinks } from "../lessons/LessonList.tsx";
import { activeLesson, soleFigure } from "../lessons/progress.ts";
import { SaveDialog } from "../saving/SaveDialog.tsx";
import { openDialog, showDialog } from "../ui/dialogs.ts";
import { Footer } from "./Footer.tsx";
import { Header } from "./Header.tsx";
import { Help } from "./Help.tsx";
import { NoticeBoard } from "./NoticeBoard.tsx";
import { RunNotes } from "./RunNotes.tsx";
import { Settings } from "./Settings.tsx";
import { Stage } from "./Stage.tsx";
import { Transport } from "./Transport.tsx";
import "../ui/ui.css";
import "./shell.css";
import "./dialogs.css";

const DIALOGS = { lessons: LessonDialog, settings: Settings, help: Help, import: ImportDialog, save: SaveDialog };

function OpenDialog() {
  const Dialog = openDialog.value && DIALOGS[openDialog.value];
  return Dialog ? <Dialog onClose={() => showDialog(undefined)} /> : null;
}

export function App() {
  const [lesson, figure] = [activeLesson.value, soleFigure.value];
  if (figure && !lesson) {
    return (
      <div class="embedded">
        <NoticeBoard />
        <Stage />
        <OpenDialog />
      </div>
    );
  }
  return (
    <>
      <div class={`screen ${lesson ? "teaching" : ""}`}>
        <Header />
        {!figure && <Transport />}
        <NoticeBoard />
        <RunNotes />
        <div class="room">
          <LessonGuide />
          <Stage />
        </div>
      </div>
      {!lesson && <LessonLinks />}
      <Footer />
      <OpenDialog />
      {isSheetOpen.value && <AnswerSheet />}
    </>
  );
}
