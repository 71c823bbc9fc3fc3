/** How long the worker computes before it looks at its messages, in milliseconds. */
export const SLICE = 8;

const channel = new MessageChannel();
const waiting: (() => void)[] = [];
channel.port1.onmessage = () => waiting.shift()?.();

/** Lets waiting messages in. A timer would do the same, but browsers delay timers by 4 ms. */
export function yieldToEventLoop(): Promise<void> {
  return new Promise((resolve) => {
    waiting.push(resolve);
    channel.port2.postMessage(null);
  });
}

/** A sleep that a command can cut short. */
export class Alarm {
  private wake = () => {};

  sleep(milliseconds?: number): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
      if (milliseconds !== undefined) setTimeout(resolve, milliseconds);
    });
  }

  ring(): void {
    this.wake();
  }
}

/** Where nothing waits for a worker's attention, a slice is as long as a progress bar allows. */
export const LONG_SLICE = 100;
