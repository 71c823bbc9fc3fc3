// A run as a file.

import { batch } from "@preact/signals";
import type { Command, Options, Provenance, Source, Update } from "../../pkg/advir.js";
import { type Address, address } from "../address/address.ts";
import { dataName } from "../address/choices.ts";
import { keysFor, optionsIn } from "../address/reading.ts";
import { DATA_FOLDER, isAvailable, ownData, whyMissing } from "../data/site.ts";
import { begin } from "../import/draft.ts";
import { waitForFiles } from "../import/waiting.ts";
import { Engine } from "../runs/engine.ts";
import type { Run } from "../runs/run.ts";
import { continueSaved, offerEngine } from "../runs/runs.ts";
import { pause } from "../runs/transport.ts";
import { download, fileName } from "../ui/download.ts";
import { messageOf } from "../ui/format.ts";
import { dismiss, notices, notify } from "../ui/notices.ts";
import { OWN } from "../vocabulary/data.ts";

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

/** The options and the format that the run's files were read with. */
function optionsOf({ reading }: Provenance): Options | undefined {
  return reading && { ...reading.options, ...(reading.format && { format: reading.format }) };
}

function sourceFor(provenance: Provenance): Source | undefined {
  const [{ data, preset }, own] = [provenance, ownData.peek()?.source];
  if (data === undefined)
    return own?.kind === "files" ? { ...own, options: optionsOf(provenance) ?? own.options } : own;
  if (!isAvailable(data) || data === OWN) throw new Error(`it was trained on ${data}, and ${whyMissing(data)}`);
  const { shape = "moons", points = "", ...keys } = choicesFor(provenance);
  if (data === "toy") return { kind: "toy", shape, edits: points };
  return { kind: "named", name: data, folder: DATA_FOLDER, preset, options: optionsIn(keys) };
}

function addressFor(provenance: Provenance, changes: Address): Address {
  const [{ data = OWN, method, preset }, { theme, hide, speed }] = [provenance, address.peek()];
  return { data, ...choicesFor(provenance), method, preset, ...changes, theme, hide, speed };
}

/** The run is tried again on the next files, unless the user dismisses the notice. */
function askForFiles(file: File, text: string, options?: Options): void {
  let isWanted = false;
  const chooseFiles = () => {
    isWanted = true;
    begin();
  };
  const notice = notify(text, { label: "Open the files", run: chooseFiles });
  waitForFiles(() => {
    if (isWanted || notices.peek().includes(notice)) void openRun(file);
    dismiss(notice);
  }, options);
}

/** The file is checked against its data in another worker first, so a bad one costs the current run nothing. */
export async function openRun(file: File): Promise<void> {
  const [engine, opening] = [new Engine(), notify(`Opening ${file.name}…`)];
  let onOwnFiles: Provenance | undefined;
  try {
    const saved = new Uint8Array(await file.arrayBuffer());
    const { provenance } = await examine(engine, { saved });
    const source = sourceFor(provenance);
    onOwnFiles = provenance.data === undefined ? provenance : undefined;
    const names = provenance.reading?.files?.map(([name]) => name).join(", ");
    if (!source)
      throw new Error(`it was trained on files of your own. Open ${names ?? "them, with the same corrections"}`);
    const { changes = {} } = await examine(engine, { saved, source });
    pause();
    offerEngine(engine);
    batch(() => {
      const own = ownData.peek();
      if (own && onOwnFiles) ownData.value = { ...own, source };
      continueSaved(addressFor(provenance, changes), { [provenance.method]: saved });
    });
  } catch (error) {
    engine.close();
    const text = `${file.name} was not opened: ${messageOf(error)}.`;
    if (onOwnFiles) askForFiles(file, text, optionsOf(onOwnFiles));
    else notify(text);
  } finally {
    dismiss(opening);
  }
}
