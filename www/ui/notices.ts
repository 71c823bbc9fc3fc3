// Sentences above the view. None outlives its cause: each goes when the user moves on, or when its condition ends.

import { effect, signal, untracked } from "@preact/signals";

export interface Notice {
  text: string;
  actions: { label: string; run: () => void }[];
  /** Whether it only reports what the user's last action led to. */
  isPassing: boolean;
}

const MOST_PASSING = 4;

export const notices = signal<Notice[]>([]);

function show(notice: Notice): Notice {
  const all = [...notices.peek().filter(({ text }) => text !== notice.text), notice];
  const surplus = all.filter(({ isPassing }) => isPassing).slice(0, -MOST_PASSING);
  notices.value = all.filter((other) => !surplus.includes(other));
  return notice;
}

/** A report stays until the user moves on. An offer, which has actions, stays until it is taken or dismissed. */
export function notify(text: string, ...actions: Notice["actions"]): Notice {
  return show({ text, actions, isPassing: actions.length === 0 });
}

/** Shows a notice for as long as `holds`, which may read signals, unless the user dismisses it. */
export function notifyWhile(holds: () => boolean, text: string, ...actions: Notice["actions"]): Notice {
  const notice = show({ text, actions, isPassing: false });
  effect(function (this: { dispose(): void }) {
    if (isShown(notice) && holds()) return;
    untracked(() => dismiss(notice));
    this.dispose();
  });
  return notice;
}

export function isShown(notice: Notice): boolean {
  return notices.value.includes(notice);
}

export function dismiss(notice: Notice): void {
  if (notices.peek().includes(notice)) notices.value = notices.peek().filter((other) => other !== notice);
}

/** Call when the user moves on: to another view, step, link or file. */
export function dismissPassing(): void {
  for (const notice of notices.peek()) if (notice.isPassing) dismiss(notice);
}
