// The lab's start-up. Its code is fetched only when an address asks for the lab.

import { effect, untracked } from "@preact/signals";
import { render } from "preact";
import { address } from "../address/address.ts";
import { isLabOpen } from "../address/page.ts";
import { chosenTheme } from "../design/theme.ts";
import { followLessons } from "../lessons/progress.ts";
import { followAddress } from "../runs/runs.ts";
import { followRuns, pause } from "../runs/transport.ts";
import { startAutosave } from "../saving/autosave.ts";
import { FileReceiver } from "../ui/FilePicker.tsx";
import { followPlayground } from "../views/playground/shapes.ts";
import { App } from "./App.tsx";
import { followData, followTextFigures } from "./missingData.ts";
import { listenForDrops, receive } from "./receive.ts";
import { listenForShortcuts } from "./shortcuts.ts";

/** Call once, after the site's list of data has been read. */
export async function startLab(): Promise<void> {
  effect(() => {
    if (address.value.theme) chosenTheme.value = address.value.theme;
  });
  effect(() => {
    if (!isLabOpen.value) untracked(pause);
  });
  followData();
  followTextFigures();
  followLessons();
  followPlayground();
  followAddress();
  followRuns();
  listenForShortcuts();
  listenForDrops();
  startAutosave();
}

export function showLab(root: HTMLElement): void {
  render(
    <FileReceiver.Provider value={receive}>
      <App />
    </FileReceiver.Provider>,
    root,
  );
}
