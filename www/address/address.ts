// The lab's state lives in the fragment of its address, so that every state is a link.

import { batch, signal } from "@preact/signals";
import { dismiss, dismissPassing, type Notice, notify } from "../ui/notices.ts";
import { type Address, fragmentOf, parseFragment, tidy } from "./fragment.ts";
import { HistoryWriter } from "./history.ts";
import { isPageKey, PAGE_KEYS } from "./keys.ts";
import { isLabOpen } from "./page.ts";
import { movedOnKnownData, noteLeft } from "./places.ts";
import { withChanges } from "./settings.ts";

export { type Address, fragmentOf };

/** For each key, the notice that its value was not used. */
const ignoredKeys = new Map<string, Notice>();

export const address = signal<Address>(parse(location.hash));

/** Counts the states that came whole: a link, the address bar, a lesson's step or a saved run. */
export const arrivals = signal(0);

/**
 * Marks the history entries that were made since the last such state. They are views of the same models, so Back and
 * Forward between them change only the view.
 */
let visit: unknown = history.state ?? Math.random();

const writer = new HistoryWriter(history);

/** Tells the user that a value of the address was not used. */
export function notifyIgnored(key: string, value: string, reason: string): void {
  const pair = `${key}=${value}`;
  const brief = pair.length > 60 ? `${pair.slice(0, 60)}…` : pair;
  const notice = notify(`“${brief}” was ignored, and the default is used: ${reason}.`);
  // The caller puts the key right first. The next change of that key is the user's.
  queueMicrotask(() => ignoredKeys.set(key, notice));
}

function parse(fragment: string): Address {
  const { state, ignored } = parseFragment(fragment, (key, value) =>
    isPageKey(key) ? PAGE_KEYS[key](value) : undefined,
  );
  for (const { key, value, reason } of ignored) notifyIgnored(key, value, reason);
  return state;
}

function write(state: Address, remember: boolean): void {
  if (isLabOpen.peek()) writer.write({ fragment: fragmentOf(state), visit }, remember);
}

function set(state: Address): void {
  noteLeft(address.peek());
  address.value = tidy(state);
}

const isCurrent = (state: Address) => fragmentOf(state) === fragmentOf(address.peek());

/** Replaces the state, and keeps the models that still suit it. `remember` makes a stop for the browser's back button. */
export function goTo(state: Address, remember = false): void {
  if (isCurrent(state)) return;
  if (remember) dismissPassing();
  if (remember && history.state !== visit) write(address.peek(), false);
  write(state, remember);
  set(state);
}

/** Goes to a state as a link to it would. */
export function arriveAt(state: Address, remember: boolean): void {
  if (remember) {
    dismissPassing();
    visit = Math.random();
  }
  batch(() => {
    write(state, remember && !isCurrent(state));
    set(state);
    arrivals.value = arrivals.peek() + 1;
  });
}

/** Changes some keys, as a control does; `undefined` removes one. */
export function change(changes: Address): void {
  for (const [key, notice] of ignoredKeys) if (changes[key]) dismiss(notice);
  goTo(withChanges(address.peek(), changes));
}

/** The current state in the view of a history entry, if that entry belongs to the current models. */
function inViewOf({ view, figure, lesson, step }: Address): Address | undefined {
  const now = address.peek();
  const isOwn = history.state === visit && lesson === now.lesson && step === now.step;
  return isOwn ? movedOnKnownData(now, { view, figure, at: undefined }) : undefined;
}

addEventListener("hashchange", () =>
  batch(() => {
    writer.cancel();
    // Behind the article, the lab keeps its state, and so its models.
    if (!isLabOpen.peek()) return;
    dismissPassing();
    const entry = parse(location.hash);
    const kept = inViewOf(entry);
    set(kept ?? entry);
    if (kept) return write(kept, false);
    visit = history.state ?? Math.random();
    arrivals.value++;
  }),
);
