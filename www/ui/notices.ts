import { signal } from "@preact/signals";

export interface Notice {
  text: string;
  actions: { label: string; run: () => void }[];
}

const MOST_NOTICES = 4;

export const notices = signal<Notice[]>([]);

/** Shows a sentence above the view until the user dismisses it or takes one of its actions. */
export function notify(text: string, ...actions: Notice["actions"]): Notice {
  const notice = { text, actions };
  notices.value = [...notices.peek().filter((other) => other.text !== text), notice].slice(-MOST_NOTICES);
  return notice;
}

export function dismiss(notice: Notice): void {
  notices.value = notices.peek().filter((other) => other !== notice);
}
