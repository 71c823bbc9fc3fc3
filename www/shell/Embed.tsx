// Gives the code that puts one figure into a slide or a course page.

import { useState } from "preact/hooks";
import { address, fragmentOf } from "../address/address.ts";
import { dataName, view } from "../address/choices.ts";
import { FIGURE_NAMES, FIGURE_PLACES, TEXT_FIGURES } from "../address/views.ts";
import { focus, state } from "../runs/runs.ts";
import { Select } from "../ui/Choice.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { modeOf } from "../views/index.ts";
import { OWN } from "../vocabulary/data.ts";
import { TextToCopy } from "./LinkToCopy.tsx";
import { addressOfNow } from "./link.ts";

function EmbedDialog({ onClose }: { onClose: () => void }) {
  const hasTexts = focus.value?.overview.value?.task === "answering";
  const names = FIGURE_NAMES.filter(
    (name) => modeOf(view.value).names.includes(FIGURE_PLACES[name].view) && (hasTexts || !TEXT_FIGURES.includes(name)),
  );
  const [figure, setFigure] = useState(names[0]);
  const { view: home, label } = FIGURE_PLACES[figure];
  const now = state.value === "paused" ? addressOfNow() : address.value;
  const run = ["running", "done"].includes(state.value) ? "1" : now.run;
  const link = new URL(fragmentOf({ ...now, view: home, figure, run }), location.href).href;
  const code = `<iframe src="${link.replaceAll("&", "&amp;")}" width="960" height="640" title="${label}"></iframe>`;
  const options = names.map((value) => ({ value, label: FIGURE_PLACES[value].label }));
  return (
    <Dialog title="Embed a figure" onClose={onClose}>
      <div class="stack">
        <Select label="Figure" value={figure} options={options} onChange={setFigure} />
        <TextToCopy key={code} name="Code" text={code} />
        <p class="note">
          Paste this into a page or a slide. The figure trains the same model there.{" "}
          {dataName.value === OWN && "It cannot carry your files. "}
          <a href={link} onClick={onClose}>
            Open the figure alone
          </a>
        </p>
      </div>
    </Dialog>
  );
}

export function EmbedButton() {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button type="button" class="quiet small" onClick={() => setOpen(true)}>
        Embed a figure
      </button>
      {isOpen && <EmbedDialog onClose={() => setOpen(false)} />}
    </>
  );
}
