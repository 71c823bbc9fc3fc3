// The lab's state lives in the fragment of its address, so that every state is a link.

import { batch, signal } from "@preact/signals";
import { notify } from "../ui/notices.ts";
import { type Address, fragmentOf, parseFragment, tidy } from "./fragment.ts";
import { HistoryWriter } from "./history.ts";
import { isPageKey, PAGE_KEYS } from "./keys.ts";
import { isLabOpen } from "./page.ts";

export { type Address, fragmentOf };

export const address = signal<Address>(parse(location.hash));

/** Counts the addresses that came from outside: a link, the address bar, or back and forward. */
export const arrivals = signal(0);

const writer = new HistoryWriter(history);

/** Tells the user that a value of the address was not used. */
export function notifyIgnored(key: string, value: string, reason: string): void {
  const pair = `${key}=${value}`;
  notify(`“${pair.length > 60 ? `${pair.slice(0, 60)}…` : pair}” was ignored, and the default is used: ${reason}.`);
}

function parse(fragment: string): Address {
  const { state, ignored } = parseFragment(fragment, (key, value) =>
    isPageKey(key) ? PAGE_KEYS[key](value) : undefined,
  );
  for (const { key, value, reason } of ignored) notifyIgnored(key, value, reason);
  return state;
}

/** Replaces the whole state. `remember` makes a stop for the browser's back button. */
export function goTo(state: Address, remember = false): void {
  const fragment = fragmentOf(state);
  if (fragment === fragmentOf(address.peek())) return;
  if (isLabOpen.peek()) writer.write(fragment, remember);
  address.value = tidy(state);
}

/** Changes some keys; `undefined` removes one. */
export function change(changes: Address): void {
  goTo({ ...address.peek(), ...changes });
}

addEventListener("hashchange", () =>
  batch(() => {
    writer.cancel();
    // Behind the article, the lab keeps its state, and so its models.
    if (!isLabOpen.peek()) return;
    address.value = parse(location.hash);
    arrivals.value++;
  }),
);
