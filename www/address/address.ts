// The page's state lives in the fragment of its address, so that every state is a link.

import { batch, signal } from "@preact/signals";
import { notify } from "../shell/notices.ts";
import { isPageKey, PAGE_KEYS } from "./keys.ts";

export type Address = Readonly<Record<string, string | undefined>>;

export const address = signal<Address>(parse(location.hash));

/** Counts the addresses that came from outside: a link, the address bar, or back and forward. */
export const arrivals = signal(0);

/** Tells the user that a value of the address was not used. */
export function notifyIgnored(key: string, value: string, reason: string): void {
  const pair = `${key}=${value}`;
  notify(`“${pair.length > 60 ? `${pair.slice(0, 60)}…` : pair}” was ignored, and the default is used: ${reason}.`);
}

function parse(fragment: string): Address {
  const entries = [...new URLSearchParams(fragment.replace(/^#/, ""))].filter(([key, value]) => {
    const expected = isPageKey(key) ? PAGE_KEYS[key](value) : undefined;
    if (expected) notifyIgnored(key, value, `${key} must be ${expected}`);
    return !expected && value !== "";
  });
  return Object.fromEntries(entries);
}

/** The fragment, with its `#`, that stands for a state. */
export function fragmentOf(state: Address): string {
  const entries = Object.entries(state).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return `#${new URLSearchParams(entries).toString().replaceAll("%2C", ",")}`;
}

/** Replaces the whole state. `remember` makes a stop for the browser's back button. */
export function goTo(state: Address, remember = false): void {
  const fragment = fragmentOf(state);
  if (fragment === fragmentOf(address.peek())) return;
  history[remember ? "pushState" : "replaceState"](null, "", fragment);
  address.value = Object.fromEntries(Object.entries(state).filter(([, value]) => value));
}

/** Changes some keys; `undefined` removes one. */
export function change(changes: Address): void {
  goTo({ ...address.peek(), ...changes });
}

addEventListener("hashchange", () =>
  batch(() => {
    address.value = parse(location.hash);
    arrivals.value++;
  }),
);
