// Safari throws after 100 writes to the history in 10 s (in older versions, 30 s), and a slider makes more than that.

/** So many writes may follow each other at once. */
const BURST = 20;
/** After a burst, the milliseconds between two writes. With the burst, that is at most 95 writes in 30 s. */
const GAP = 400;

type Write = "replaceState" | "pushState";

interface Entry {
  fragment: string;
  /** Becomes the entry's `history.state`. */
  visit?: unknown;
}

/** Writes fragments to the address bar at a limited rate. The last one always gets there. */
export class HistoryWriter {
  /** What has not been written yet: first a change to the current entry, and then a new entry. */
  private waiting: Partial<Record<Write, Entry>> = {};
  private allowance = BURST;
  private counted = performance.now();
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly history: Pick<History, Write>) {}

  /** `remember` makes a stop for the browser's back button. */
  write(entry: Entry, remember: boolean): void {
    this.waiting[remember || this.waiting.pushState ? "pushState" : "replaceState"] = entry;
    this.flush();
  }

  /** Drops what is waiting, because the user has gone to another address. */
  cancel(): void {
    this.waiting = {};
  }

  private flush(): void {
    clearTimeout(this.timer);
    const now = performance.now();
    this.allowance = Math.min(BURST, this.allowance + (now - this.counted) / GAP);
    this.counted = now;
    for (const kind of ["replaceState", "pushState"] as const) {
      if (this.waiting[kind] === undefined) continue;
      if (this.allowance < 1 || !this.attempt(kind)) {
        this.timer = setTimeout(() => this.flush(), GAP);
        return;
      }
    }
  }

  private attempt(kind: Write): boolean {
    try {
      this.history[kind](this.waiting[kind]?.visit, "", this.waiting[kind]?.fragment);
    } catch {
      // The browser's limit is lower than ours, or other scripts have used it up.
      this.allowance = 0;
      return false;
    }
    this.allowance--;
    this.waiting[kind] = undefined;
    return true;
  }
}
