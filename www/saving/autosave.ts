// Saves the runs now and then, and offers to continue them after a reload or a dead worker.

import { batch, effect, signal, untracked } from "@preact/signals";
import { address } from "../address/address.ts";
import { dataName, view } from "../address/choices.ts";
import { isAvailable, ownData } from "../data/site.ts";
import { begin } from "../import/draft.ts";
import { waitForFiles } from "../import/waiting.ts";
import { Engine } from "../runs/engine.ts";
import { progressOfAll } from "../runs/position.ts";
import type { Run } from "../runs/run.ts";
import { continueSaved, offerEngine, runs, settled, state } from "../runs/runs.ts";
import { currentSource, specs } from "../runs/specs.ts";
import { play } from "../runs/transport.ts";
import { count, messageOf } from "../ui/format.ts";
import { notify, notifyWhile } from "../ui/notices.ts";
import { DATA_LABELS, OWN } from "../vocabulary/data.ts";
import { fit, recordedIn } from "./files.ts";
import {
  type Checkpoint,
  forget,
  hasFiles,
  newId,
  type OwnData,
  retrieveAll,
  retrieveFiles,
  store,
} from "./storage.ts";

/** Seconds of training between two checkpoints. A run that is shorter is quicker to train again. */
const INTERVAL = 5;
/** Saving takes at most this share of the time. */
const SHARE = 0.03;

interface Kept {
  checkpoint: Checkpoint;
  own: OwnData | undefined;
}

/** How long some runs have been trained, and their last checkpoint. */
interface Tally {
  seconds: number;
  due: number;
  last?: Kept;
}

/** Runs that are trained together share a tally, which follows them from view to view. */
const tallies = new WeakMap<Run, Tally>();
/** For each source, the id of this page's checkpoint on it. Those of earlier visits and other tabs are not replaced. */
const ids = new Map<string, string>();
const isStorageRefused = signal(false);
let isSaving = false;
/** The last checkpoint of this page, and the specs of its runs. */
let newest: { tally: Tally; specsKey: string } | undefined;

const specsKeyOfNow = () => JSON.stringify(specs.peek());

function currentTally(): Tally {
  const known = runs.peek().map((run) => tallies.get(run));
  const tally = known.find(Boolean) ?? { seconds: 0, due: INTERVAL };
  for (const run of runs.peek()) tallies.set(run, tally);
  return tally;
}

/** A figure in a slide neither offers the visitor's stored runs nor adds to them. */
function isEmbedded(): boolean {
  return address.peek().figure !== undefined && address.peek().lesson === undefined;
}

async function checkpointOfNow(seconds: number): Promise<Kept> {
  const [data, own] = [dataName.peek(), dataName.peek() === OWN ? ownData.peek() : undefined];
  const { sourceKey } = currentSource.peek();
  const id = ids.get(sourceKey) ?? newId();
  ids.set(sourceKey, id);
  const { epoch, epochs } = progressOfAll(runs.peek().map((run) => run.progress.peek()));
  const facts = {
    address: { ...address.peek(), data, run: undefined, at: undefined },
    title: own?.title ?? DATA_LABELS[data],
    options: own?.source.kind === "files" ? own.source.options : undefined,
  };
  const saved = Object.fromEntries(await Promise.all(runs.peek().map(async (run) => [run.name, await run.save()])));
  return { checkpoint: { id, ...facts, epoch, epochs, seconds, time: Date.now(), saved }, own };
}

async function reportingRefusal(work: Promise<void>): Promise<void> {
  isStorageRefused.value = await work.then(
    () => false,
    () => true,
  );
}

const isAtRest = () => state.value === "paused" || state.value === "done";

async function save(): Promise<void> {
  const tally = currentTally();
  const isUnchanged = tally.last?.checkpoint.seconds === tally.seconds;
  // Lessons and the playground train again in moments.
  const isPassing = address.peek().lesson || isEmbedded() || view.peek() === "playground";
  if (isSaving || tally.seconds < INTERVAL || isUnchanged || isPassing) return;
  isSaving = true;
  newest = { tally, specsKey: specsKeyOfNow() };
  const started = performance.now();
  // A run that is replaced or dies meanwhile gives no checkpoint, and its last one stands.
  const last = await checkpointOfNow(tally.seconds).catch(() => undefined);
  tally.last = last ?? tally.last;
  if (last) await reportingRefusal(store(last.checkpoint, last.own));
  tally.due = tally.seconds + Math.max(INTERVAL, (performance.now() - started) / 1000 / SHARE);
  isSaving = false;
  if (last && isAtRest()) await save();
}

/** A run on the user's files is first checked against them, so that a checkpoint that does not fit them stays as it is. */
async function resume(checkpoint: Checkpoint, own: OwnData | undefined): Promise<void> {
  const [{ options }, [saved]] = [checkpoint, Object.values(checkpoint.saved)];
  if (!options) return start(checkpoint, own);
  const engine = new Engine();
  try {
    if (own) {
      const { source } = await fit(engine, saved, own.source);
      offerEngine(engine);
      return start(checkpoint, { ...own, source });
    }
    const recorded = (await recordedIn(engine, saved)) ?? { options };
    waitForFiles({ resume: () => void resume(checkpoint, ownData.peek()), recorded });
    begin([]);
  } catch (error) {
    const again = { label: "Open its files", run: () => resume(checkpoint, undefined) };
    notify(`Your run on ${checkpoint.title} is still kept, but was not continued: ${messageOf(error)}.`, again);
  }
  engine.close();
}

function start(checkpoint: Checkpoint, own: OwnData | undefined): void {
  const { id, seconds } = checkpoint;
  newest = undefined;
  batch(() => {
    if (own) ownData.value = own;
    continueSaved(checkpoint.address, checkpoint.saved);
  });
  ids.set(currentSource.peek().sourceKey, id);
  Object.assign(currentTally(), { seconds, due: seconds + INTERVAL, last: { checkpoint, own } });
  newest = { tally: currentTally(), specsKey: specsKeyOfNow() };
  if (checkpoint.epoch < checkpoint.epochs) play();
}

function whereItStood({ title, epoch, epochs, time }: Checkpoint): string {
  const when = time
    ? `, on ${new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "medium" })}`
    : "";
  return `Your run on ${title} was kept at epoch ${count(epoch)} of ${count(epochs)}${when}.`;
}

async function offer(checkpoint: Checkpoint): Promise<void> {
  const { id, options, epoch, epochs } = checkpoint;
  if (!options && !isAvailable(checkpoint.address.data ?? "")) return;
  const lacksFiles = options && !(await hasFiles(id));
  const take = async () => resume(checkpoint, await retrieveFiles(id).catch(() => undefined));
  notify(
    whereItStood(checkpoint) + (lacksFiles ? " Its files could not be kept, so you will be asked for them." : ""),
    { label: epoch < epochs ? "Continue it" : "Open it", run: take },
    { label: "Discard it", run: () => reportingRefusal(forget(id).then(() => void notify("The run was discarded."))) },
  );
}

async function offerStored(): Promise<void> {
  for (const checkpoint of await retrieveAll()) await offer(checkpoint);
}

function offerWhile(holds: () => boolean, { checkpoint, own }: Kept): void {
  notifyWhile(holds, whereItStood(checkpoint), { label: "Continue it", run: () => start(checkpoint, own) });
}

/** A lesson or a link has replaced the runs that were saved last, and now their address is back. */
function offerAgain(): void {
  const [fresh, last] = [runs.value, newest?.tally.last];
  if (last && newest?.specsKey === specsKeyOfNow() && !currentTally().last)
    offerWhile(() => runs.value === fresh && !isAtRest(), last);
}

export function startAutosave(): void {
  // Storage that cannot be read is reported when there is something to keep.
  if (!isEmbedded()) offerStored().catch(() => {});
  effect(() => {
    const text = "This browser refuses to store the run, so a reload would lose it. Save it as a file to keep it.";
    if (isStorageRefused.value) notifyWhile(() => isStorageRefused.value, text);
  });
  effect(() => {
    const crashed = runs.value.find((run) => run.failure.value?.fatal);
    const last = crashed && tallies.get(crashed)?.last;
    if (last) offerWhile(() => runs.value.includes(crashed), last);
  });
  settled.subscribe(offerAgain);
  effect(() => {
    if (isAtRest()) untracked(() => void save());
  });
  // Browsers slow the timers of a hidden tab, so the time is measured and not counted.
  let lastTick = performance.now();
  setInterval(() => {
    const [tally, now] = [state.peek() === "running" ? currentTally() : undefined, performance.now()];
    if (tally) tally.seconds += (now - lastTick) / 1000;
    if (tally && tally.seconds >= tally.due) void save();
    lastTick = now;
  }, 250);
}
