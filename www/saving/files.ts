// Runs as files.

import { batch } from "@preact/signals";
import type { Command, Provenance, Source, Update } from "../../pkg/advir.js";
import { type Address, address } from "../address/address.ts";
import { dataName } from "../address/choices.ts";
import { keysFor, optionsIn } from "../address/reading.ts";
import { DATA_FOLDER, isAvailable, ownData, whyMissing } from "../data/site.ts";
import { begin } from "../import/draft.ts";
import { asRecorded, type Recorded, waitForFiles } from "../import/waiting.ts";
import { Engine } from "../runs/engine.ts";
import type { Run } from "../runs/run.ts";
import { continueSaved, offerEngine } from "../runs/runs.ts";
import { download, fileName } from "../ui/download.ts";
import { messageOf } from "../ui/format.ts";
import { dismiss, isShown, notify } from "../ui/notices.ts";
import { OWN } from "../vocabulary/data.ts";
import { Race, type SavedFile } from "./race.ts";

/** The start of the names of a run's files. */
export function nameOf(run: Run): string {
  return fileName(`${run.overview.peek()?.named?.name ?? OWN} ${run.name} epoch ${run.progress.peek().epoch}`);
}

/** The browser writes a download under another name first, so a good file is never replaced by half a one. */
export async function saveRun(run: Run): Promise<void> {
  const bytes = await run.save();
  download(`${nameOf(run)}.safetensors`, new Blob([bytes as Uint8Array<ArrayBuffer>]));
}

function examine(engine: Engine, command: Omit<Extract<Command, { type: "examine" }>, "type">) {
  return new Promise<Extract<Update, { type: "examined" }>>((resolve, reject) => {
    engine.start({ type: "examine", ...command }, (report) => {
      if (report.type === "examined") resolve(report);
      if (report.type === "refused") reject(new Error(report.refusals[0].reason));
      if (report.type === "failed") reject(new Error(report.message));
    });
  });
}

/** A file does not say which generated points it was trained on, nor in format version 1 which split: the current ones are tried. */
function choicesFor({ data = OWN, reading }: Provenance): Address {
  const { shape, points } = address.peek();
  if (data === "toy") return { shape, points };
  return data === OWN ? {} : keysFor(reading?.options ?? (data === dataName.peek() ? optionsIn(address.peek()) : {}));
}

/**
 * Checks a run against its data. The user's files are read as the run read them, so the source that comes back says how.
 */
export async function fit(engine: Engine, saved: Uint8Array, source: Source) {
  const { changes = {}, reading } = await examine(engine, { saved, source });
  if (source.kind !== "files" || !reading) return { changes, source };
  const files = source.files.map(({ file }) => file);
  const recorded: Recorded = JSON.parse(reading, (_, value) => value ?? undefined);
  return { changes, source: { kind: "files", ...asRecorded(files, recorded), reading } satisfies Source };
}

export async function recordedIn(engine: Engine, saved: Uint8Array): Promise<Recorded> {
  return (await examine(engine, { saved })).provenance.reading;
}

function sourceFor(provenance: Provenance): Source | undefined {
  const [{ data, preset }, own] = [provenance, ownData.peek()?.source];
  if (data === undefined) return own?.kind === "files" ? { ...own, reading: undefined } : own;
  if (!isAvailable(data) || data === OWN) throw new Error(`it was trained on ${data}, and ${whyMissing(data)}`);
  const { shape = "moons", points = "", ...keys } = choicesFor(provenance);
  if (data === "toy") return { kind: "toy", shape, edits: points };
  return { kind: "named", name: data, folder: DATA_FOLDER, preset, options: optionsIn(keys) };
}

function addressFor(provenance: Provenance, race: Race): Address {
  const [{ data = OWN, preset }, { theme, hide, speed }] = [provenance, address.peek()];
  return { data, ...choicesFor(provenance), preset, ...race.keys(), theme, hide, speed };
}

function namesOf({ reading }: Provenance): string[] | undefined {
  return reading?.files?.map(([name]) => name);
}

/** The runs are tried again on the next files, unless the user dismisses the notice. */
function askForFiles(runs: File[], text: string, provenance: Provenance): void {
  const request = { resume: () => void openRuns(runs), recorded: provenance.reading };
  const chooseFiles = () => {
    waitForFiles(request);
    begin([]);
  };
  const notice = notify(text, { label: "Open the files", run: chooseFiles });
  waitForFiles({
    ...request,
    resume() {
      dismiss(notice);
      request.resume();
    },
    isOpen: () => isShown(notice),
    isFor: (files) => files.some(({ name }) => namesOf(provenance)?.some((path) => path.endsWith(name)) ?? true),
  });
}

async function read(engine: Engine, file: File): Promise<Omit<SavedFile, "settings">> {
  const saved = new Uint8Array(await file.arrayBuffer());
  return { saved, ...(await examine(engine, { saved })) };
}

/**
 * Opens saved runs as one race, on the data of the first that can be opened; each other one is named, with the reason.
 * They are checked in another worker first, so a bad file costs the current runs nothing.
 */
export async function openRuns(files: File[]): Promise<void> {
  const [engine, opening] = [new Engine(), notify(`Opening ${files.map(({ name }) => name).join(", ")}…`)];
  const race = new Race();
  const problems: { text: string; provenance?: Provenance }[] = [];
  let first: { provenance: Provenance; source: Source } | undefined;
  for (const file of files) {
    let provenance: Provenance | undefined;
    try {
      const run = await read(engine, file);
      provenance = run.provenance;
      const source = first?.source ?? sourceFor(provenance);
      const names = namesOf(provenance)?.join(", ") ?? "them, with the same corrections";
      if (!source) throw new Error(`it was trained on files of your own. Open ${names}`);
      const fitted = await fit(engine, run.saved, source);
      race.add({ ...run, settings: fitted.changes });
      first ??= { provenance, source: fitted.source };
    } catch (error) {
      problems.push({ text: `${file.name} was not opened: ${messageOf(error)}.`, provenance });
    }
  }
  dismiss(opening);
  if (first) {
    const [{ provenance, source }, own] = [first, ownData.peek()];
    offerEngine(engine);
    batch(() => {
      if (own && provenance.data === undefined) ownData.value = { ...own, source };
      continueSaved(addressFor(provenance, race), race.saved());
    });
  } else {
    engine.close();
  }
  const [asking, ...alike] = first ? [] : problems.filter(({ provenance }) => provenance && !provenance.data);
  for (const problem of problems) {
    if (problem === asking && problem.provenance) askForFiles(files, problem.text, problem.provenance);
    else if (!alike.includes(problem)) notify(problem.text);
  }
}
