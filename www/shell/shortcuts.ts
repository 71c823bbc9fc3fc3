import { shown, view } from "../address/choices.ts";
import { VIEW_NAMES } from "../address/keys.ts";
import { reset, step, toggle } from "../runs/transport.ts";
import { copyLink, openView, switchTheme } from "./actions.ts";
import { showDialog } from "./dialogs.ts";

interface Shortcut {
  keys: string[];
  label: string;
  does: string;
  run: (key: string) => void;
}

/** Presses the view's own back or forward button. Slow motion's buttons come after a lesson's, and win. */
function turn(key: string): void {
  const direction = key === "arrowleft" ? "back" : "forward";
  [...document.querySelectorAll<HTMLElement>(`[data-turn="${direction}"]`)].at(-1)?.click();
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
    keys: VIEW_NAMES.map((_, index) => String(index + 1)),
    label: "1 to 9",
    does: "Go to a view",
    run: (key) => shown("views") && openView(VIEW_NAMES[Number(key) - 1]),
  },
  { keys: ["arrowleft", "arrowright"], label: "← →", does: "Turn a lesson or the slow motion", run: turn },
  { keys: ["l"], label: "L", does: "Lessons", run: () => shown("lessons") && showDialog("lessons") },
  { keys: ["c"], label: "C", does: "Copy a link to this state", run: () => void copyLink() },
  { keys: ["t"], label: "T", does: "Light or dark", run: switchTheme },
  { keys: ["?"], label: "?", does: "This help", run: () => showDialog("help") },
];

/** Whether the element that has the focus needs this key itself. */
function isTaken({ target, key }: KeyboardEvent): boolean {
  if (!(target instanceof Element)) return false;
  if (target.closest('dialog, select, textarea, input:not([type="range"])')) return true;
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
