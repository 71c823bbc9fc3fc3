import { shown, view } from "../address/choices.ts";
import { openView } from "../address/open.ts";
import { reset, step, toggle } from "../runs/transport.ts";
import { showDialog } from "../ui/dialogs.ts";
import { VIEWS } from "../views/index.ts";
import { copyLink, switchTheme } from "./actions.ts";

interface Shortcut {
  keys: string[];
  label: string;
  does: string;
  run: (key: string) => void;
}

/** Presses the first back or forward button. A lesson's come before those of a step's stages, and win. */
function turn(key: string): void {
  const direction = key === "arrowleft" || key === "pageup" ? "back" : "forward";
  document.querySelector<HTMLElement>(`[data-turn="${direction}"]`)?.click();
}

/** A clicker has no other key, so it first does what the step is waiting for, such as “Find out”. */
function advance(key: string): void {
  const waiting = key === "pagedown" && document.querySelector<HTMLElement>("[data-advance]");
  if (waiting) waiting.click();
  else turn(key);
}

/** The experiments have no play button, and leave the other views' models alone. */
function whereShown(act: () => void): () => void {
  return () => view.peek() !== "experiments" && act();
}

export const SHORTCUTS: Shortcut[] = [
  { keys: [" ", "p"], label: "Space or P", does: "Play or pause", run: whereShown(toggle) },
  { keys: ["s"], label: "S", does: "Train one epoch", run: whereShown(step) },
  { keys: ["r"], label: "R", does: "Reset", run: whereShown(reset) },
  {
    keys: ["1", "2", "3", "4"],
    label: "1 to 4",
    does: "Go to a view",
    run: (key) => shown("views") && openView(Object.values(VIEWS)[Number(key) - 1][0].names[0]),
  },
  { keys: ["arrowleft", "arrowright"], label: "← →", does: "Turn a lesson or the stages of a step", run: turn },
  {
    keys: ["pageup", "pagedown"],
    label: "Page Up, Page Down",
    does: "The same, but first run what the step asks",
    run: advance,
  },
  { keys: ["l"], label: "L", does: "Lessons", run: () => shown("lessons") && showDialog("lessons") },
  { keys: ["c"], label: "C", does: "Copy a link to this state", run: () => void copyLink() },
  { keys: ["t"], label: "T", does: "Light or dark", run: switchTheme },
  { keys: ["?"], label: "?", does: "This help", run: () => showDialog("help") },
];

/** Whether the element that has the focus needs this key itself. */
function isTaken({ target, key }: KeyboardEvent): boolean {
  if (!(target instanceof Element)) return false;
  if (target.closest("dialog")) return true;
  if (key.startsWith("Page")) return !document.querySelector("[data-turn]");
  // Up and down choose an option, which leaves left and right free to turn the lesson.
  if (target.matches('[type="radio"]')) return key !== "ArrowLeft" && key !== "ArrowRight";
  if (target.closest('select, textarea, input:not([type="range"])')) return true;
  return key === " " ? target.matches("button, summary") : key.startsWith("Arrow") && target.matches("input, canvas");
}

export function listenForShortcuts(): void {
  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.repeat || isTaken(event)) return;
    const key = event.key.toLowerCase();
    const shortcut = SHORTCUTS.find(({ keys }) => keys.includes(key));
    if (!shortcut) return;
    event.preventDefault();
    shortcut.run(key);
  });
}
