// A run as a file.

import type { Command, Provenance, Source, Split, Update } from "../../pkg/advir.js";
import { type Address, address } from "../address/address.ts";
import { dataName } from "../address/choices.ts";
import { DATA_FOLDER, isAvailable, ownData, whyMissing } from "../data/site.ts";
import { begin } from "../import/draft.ts";
import { Engine } from "../runs/engine.ts";
import type { Run } from "../runs/run.ts";
import { continueSaved, offerEngine } from "../runs/runs.ts";
import { pause } from "../runs/transport.ts";
import { dismiss, notices, notify } from "../shell/notices.ts";
import { download, fileName } from "../ui/download.ts";
import { messageOf } from "../ui/format.ts";
import { OWN } from "../words/data.ts";
import { waitForFiles } from "./waiting.ts";

/** The start of the names of a run's files. */
export function nameOf(run: Run): string {
  return fileName(`${run.overview.peek()?.named?.name ?? OWN} ${run.method} epoch ${run.progress.peek().epoch}`);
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

/** A file does not say which generated points or which split it was trained on, so the current ones are tried. */
function choicesFor(data: string): Address {
  const { shape, points, split, fold } = address.peek();
  return data === "toy" ? { shape, points } : data === dataName.peek() ? { split, fold } : {};
}

function sourceFor({ data, preset }: Provenance): Source | undefined {
  if (data === undefined) return ownData.peek()?.source;
  if (!isAvailable(data) || data === OWN) throw new Error(`it was trained on ${data}, and ${whyMissing(data)}`);
  const { shape = "moons", points = "", split, fold } = choicesFor(data);
  if (data === "toy") return { kind: "toy", shape, edits: points };
  const options = { fold: fold ? Number(fold) : undefined, split: split as Split | undefined };
  return { kind: "named", name: data, folder: DATA_FOLDER, preset, options };
}

function addressFor({ data = OWN, method, preset }: Provenance, changes: Address): Address {
  const { theme, hide, speed } = address.peek();
  return { data, ...choicesFor(data), method, preset, ...changes, theme, hide, speed };
}

/** The run is tried again on the next files, unless the user dismisses the notice. */
function askForFiles(file: File, text: string): void {
  let isWanted = false;
  const chooseFiles = () => {
    isWanted = true;
    begin();
  };
  const notice = notify(text, { label: "Open the files", run: chooseFiles });
  waitForFiles(() => {
    if (isWanted || notices.peek().includes(notice)) void openRun(file);
    dismiss(notice);
  });
}

/** The file is checked against its data in another worker first, so a bad one costs the current run nothing. */
export async function openRun(file: File): Promise<void> {
  const [engine, opening] = [new Engine(), notify(`Opening ${file.name}…`)];
  let isOnOwnFiles = false;
  try {
    const saved = new Uint8Array(await file.arrayBuffer());
    const { provenance } = await examine(engine, { saved });
    const source = sourceFor(provenance);
    isOnOwnFiles = provenance.data === undefined;
    if (!source) throw new Error("it was trained on files of your own. Open them, with the same corrections");
    const { changes = {} } = await examine(engine, { saved, source });
    pause();
    offerEngine(engine);
    continueSaved(addressFor(provenance, changes), { [provenance.method]: saved });
  } catch (error) {
    engine.close();
    const text = `${file.name} was not opened: ${messageOf(error)}.`;
    if (isOnOwnFiles) askForFiles(file, text);
    else notify(text);
  } finally {
    dismiss(opening);
  }
}
