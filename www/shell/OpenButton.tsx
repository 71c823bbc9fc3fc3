import { shown } from "../address/choices.ts";
import { begin } from "../import/draft.ts";
import { FileInput } from "../ui/FilePicker.tsx";
import { IconButton } from "../ui/Icon.tsx";
import { isDragging } from "./receive.ts";
import "../import/import.css";

/** The way in to the user's own files, beside the choice of data. */
export function OpenButton() {
  if (!shown("data")) return null;
  return (
    <>
      <IconButton icon="open" label="Open your own files" onClick={() => begin()} />
      <FileInput testId="file" />
      {isDragging.value && <p class="drop-here">Drop your data, a saved run or a lesson</p>}
    </>
  );
}
