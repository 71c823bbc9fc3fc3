import { ImportDialog } from "../import/ImportDialog.tsx";
import { KeepDialog } from "../keep/KeepDialog.tsx";
import { LessonGuide } from "../lessons/LessonGuide.tsx";
import { LessonLinks, LessonList } from "../lessons/LessonList.tsx";
import { openDialog, showDialog } from "./dialogs.ts";
import { Footer } from "./Footer.tsx";
import { Header } from "./Header.tsx";
import { Help } from "./Help.tsx";
import { NoticeBoard } from "./NoticeBoard.tsx";
import { Settings } from "./Settings.tsx";
import { Stage } from "./Stage.tsx";
import { Transport } from "./Transport.tsx";
import "./shell.css";
import "./dialogs.css";

const DIALOGS = { lessons: LessonList, settings: Settings, help: Help, import: ImportDialog, keep: KeepDialog };

function OpenDialog() {
  const Dialog = openDialog.value && DIALOGS[openDialog.value];
  return Dialog ? <Dialog onClose={() => showDialog(undefined)} /> : null;
}

export function App() {
  return (
    <>
      <div class="screen">
        <Header />
        <Transport />
        <NoticeBoard />
        <div class="room">
          <LessonGuide />
          <Stage />
        </div>
      </div>
      <LessonLinks />
      <Footer />
      <OpenDialog />
    </>
  );
}
