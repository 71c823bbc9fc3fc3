// What both a button and a shortcut can do.

import { signal } from "@preact/signals";
import { type Address, address, change, fragmentOf, goTo } from "../address/address.ts";
import { moved } from "../address/choices.ts";
import type { ViewName } from "../address/keys.ts";
import { theme } from "../design/theme.ts";
import { runs, state } from "../runs/runs.ts";
import { notify } from "./notices.ts";

export const linkWasCopied = signal(false);

export function viewAddress(view: ViewName): Address {
  return moved({ view, lesson: undefined, step: undefined, at: undefined });
}

export function openView(view: ViewName): void {
  goTo(viewAddress(view), true);
}

export function switchTheme(): void {
  change({ theme: theme.peek() === "dark" ? "light" : "dark" });
}

/** Runs are seeded, so a link that trains to the same epoch restores the same models. */
function linkToNow(): string {
  const epoch = Math.max(...runs.peek().map((run) => run.progress.peek().epoch));
  const training = state.peek() === "running" ? { run: "1" } : { at: epoch > 0 ? String(epoch) : undefined };
  return new URL(fragmentOf({ ...address.peek(), run: undefined, at: undefined, ...training }), location.href).href;
}

export async function copyLink(): Promise<void> {
  const link = linkToNow();
  try {
    await navigator.clipboard.writeText(link);
    linkWasCopied.value = true;
    setTimeout(() => {
      linkWasCopied.value = false;
    }, 2000);
  } catch {
    notify(`The browser would not copy the link, so here it is: ${link}`);
  }
}
