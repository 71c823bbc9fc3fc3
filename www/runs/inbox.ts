import { batch } from "@preact/signals";
import type { Update } from "../../pkg/advir.js";

/** How long the reports of a run at full speed may wait, in milliseconds. */
const HURRIED_GAP = 200;

/**
 * Hands a worker's reports over, in order. At full speed they come faster than the eye follows, and on few cores each
 * drawing slows the training; so they are gathered, and drawn together.
 */
export class Inbox {
  isHurried = false;
  private waiting: Update[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly receive: (report: Update) => void) {}

  add(report: Update): void {
    this.waiting.push(report);
    if (this.isHurried && report.type === "progress" && report.playing) {
      this.timer ??= setTimeout(() => this.deliver(), HURRIED_GAP);
    } else {
      this.deliver();
    }
  }

  /** Gives up the reports that wait. */
  clear(): Update[] {
    clearTimeout(this.timer);
    this.timer = undefined;
    return this.waiting.splice(0);
  }

  private deliver(): void {
    batch(() => this.clear().forEach(this.receive));
  }
}
