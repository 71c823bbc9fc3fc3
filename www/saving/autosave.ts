// Saves the runs now and then, and offers to continue them after a reload or a dead worker.

import { batch, effect, untracked } from "@preact/signals";
import { address } from "../address/address.ts";
import { dataName, view } from "../address/choices.ts";
import { isAvailable, ownData } from "../data/site.ts";
import { begin } from "../import/draft.ts";
import { waitForFiles } from "../import/waiting.ts";
import type { Run } from "../runs/run.ts";
import { continueSaved, runs, state } from "../runs/runs.ts";
import { pause, play } from "../runs/transport.ts";
import { count } from "../ui/format.ts";
import { dismiss, type Notice, notices, notify } from "../ui/notices.ts";
import { DATA_LABELS, OWN } from "../vocabulary/data.ts";
import { type Checkpoint, forget, type OwnData, retrieve, store, VERSION } from "./storage.ts";

/** Seconds of training between two checkpoints. A run that is shorter is quicker to train again. */
const INTERVAL = 5;
/** Saving takes at most this share of the time. */
const SHARE = 0.03;

/** The runs on screen: how long they have been trained, and their last checkpoint. */
interface Watch {
  runs: Run[];
  seconds: number;
  due: number;
  isSaving: boolean;
  last?: { checkpoint: Checkpoint; own: OwnData | undefined };
  crashNotice?: Notice;
}

let watch: Watch = { runs: [], seconds: 0, due: INTERVAL, isSaving: false };
/** The offer of a stored run. While it stands, only a longer run may take that one's place. */
let offer: { notice: Notice; seconds: number } | undefined;
let hasWarned = false;

/** A figure in a slide neither offers the visitor's stored run nor replaces it. */
function isEmbedded(): boolean {
  return address.peek().figure !== undefined && address.peek().lesson === undefined;
}

async function checkpointOf({ runs, seconds }: Watch): Promise<NonNullable<Watch["last"]>> {
  const [data, own] = [dataName.peek(), dataName.peek() === OWN ? ownData.peek() : undefined];
  const { epoch, epochs } = runs.map((run) => run.progress.peek()).reduce((a, b) => (b.epochs > a.epochs ? b : a));
  const facts = {
    address: { ...address.peek(), data, run: undefined, at: undefined },
    title: own?.title ?? DATA_LABELS[data],
    options: own?.source.kind === "files" ? own.source.options : undefined,
  };
  const saved = Object.fromEntries(await Promise.all(runs.map(async (run) => [run.name, await run.save()])));
  return { checkpoint: { version: VERSION, ...facts, epoch, epochs, seconds, saved }, own };
}

function warnOfStorage(): void {
  if (!hasWarned)
    notify("This browser refuses to store the run, so a reload would lose it. Save it as a file to keep it.");
  hasWarned = true;
}

async function save(current: Watch): Promise<void> {
  const isUnchanged = current.last?.checkpoint.seconds === current.seconds;
  // Lessons and the playground train again in moments, and must not take the place of the user's own run.
  const isPassing = address.peek().lesson || isEmbedded() || view.peek() === "playground";
  if (current.isSaving || current.seconds < INTERVAL || isUnchanged || isPassing) return;
  current.isSaving = true;
  const start = performance.now();
  // A run that is replaced or dies meanwhile gives no checkpoint, and its last one stands.
  const last = await checkpointOf(current).catch(() => undefined);
  current.last = last ?? current.last;
  const isOutranked = offer && notices.peek().includes(offer.notice) && offer.seconds > current.seconds;
  if (last && !isOutranked) await store(last.checkpoint, last.own).catch(warnOfStorage);
  current.due = current.seconds + Math.max(INTERVAL, (performance.now() - start) / 1000 / SHARE);
  current.isSaving = false;
  if (current === watch && ["paused", "done"].includes(state.peek())) await save(current);
}

function resume(checkpoint: Checkpoint, own: OwnData | undefined): void {
  if (checkpoint.options && !own) {
    waitForFiles(() => resume(checkpoint, ownData.peek()), checkpoint.options);
    begin([]);
    return;
  }
  batch(() => {
    pause();
    if (own) ownData.value = own;
    continueSaved(checkpoint.address, checkpoint.saved);
  });
  Object.assign(watch, { seconds: checkpoint.seconds, due: checkpoint.seconds + INTERVAL, last: { checkpoint, own } });
  if (checkpoint.epoch < checkpoint.epochs) play();
}

function whereItStood({ title, epoch, epochs }: Checkpoint): string {
  return `Your run on ${title} was kept at epoch ${count(epoch)} of ${count(epochs)}.`;
}

async function offerStored(): Promise<void> {
  const { checkpoint, own } = (await retrieve()) ?? {};
  if (!checkpoint || !(checkpoint.options || isAvailable(checkpoint.address.data ?? ""))) return;
  const needsFiles =
    checkpoint.options && !own ? " Its files were too large to keep, so you will be asked for them." : "";
  const notice = notify(
    whereItStood(checkpoint) + needsFiles,
    { label: checkpoint.epoch < checkpoint.epochs ? "Continue it" : "Open it", run: () => resume(checkpoint, own) },
    { label: "Discard it", run: () => void forget().then(() => notify("The run was discarded."), warnOfStorage) },
  );
  offer = { notice, seconds: checkpoint.seconds };
}

function followCrashes(): void {
  const hasCrashed = runs.value.some((run) => run.failure.value?.fatal);
  untracked(() => {
    if (watch.runs !== runs.value) {
      if (watch.crashNotice) dismiss(watch.crashNotice);
      watch = { runs: runs.value, seconds: 0, due: INTERVAL, isSaving: false };
    }
    const { checkpoint, own } = watch.last ?? {};
    if (!hasCrashed || !checkpoint) return;
    watch.crashNotice ??= notify(whereItStood(checkpoint), {
      label: "Continue it",
      run: () => resume(checkpoint, own),
    });
  });
}

export function startAutosave(): void {
  // Storage that cannot be read is reported when there is something to keep.
  if (!isEmbedded()) offerStored().catch(() => {});
  effect(followCrashes);
  effect(() => {
    if (state.value === "paused" || state.value === "done") untracked(() => void save(watch));
  });
  // Browsers slow the timers of a hidden tab, so the time is measured and not counted.
  let lastTick = performance.now();
  setInterval(() => {
    const [isRunning, now] = [state.peek() === "running", performance.now()];
    if (isRunning) watch.seconds += (now - lastTick) / 1000;
    if (isRunning && watch.seconds >= watch.due) void save(watch);
    lastTick = now;
  }, 250);
}
