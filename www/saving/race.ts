// Saved runs that are opened together, and the address that describes them.

import type { Provenance } from "../../pkg/advir.js";
import type { Address } from "../address/fragment.ts";
import { MOST_RUNS } from "../address/keys.ts";
import { keysForAll, type SettingValues } from "../address/settings.ts";
import { nameOf, VARIANT_NAMES, VARIANTS, type VariantName } from "../address/variants.ts";
import { METHODS } from "../vocabulary/methods.ts";

export interface SavedFile {
  saved: Uint8Array;
  provenance: Provenance;
  /** Those in which the run differs from its preset. */
  settings: SettingValues;
}

/** The variant that `run` is of `base`, which has the same method. */
function variantOf(run: SavedFile, base: SavedFile): VariantName | undefined {
  return VARIANT_NAMES.find((name) => {
    const { key, value } = VARIANTS[name];
    return run.settings[key] === value && base.settings[key] !== value;
  });
}

export class Race {
  private readonly runs: SavedFile[] = [];
  private variant?: { name: VariantName; run: SavedFile };

  /** Throws if one address cannot describe this run beside the others. */
  add(run: SavedFile): void {
    const { method, preset } = run.provenance;
    if (this.runs.length + (this.variant ? 1 : 0) === MOST_RUNS)
      throw new Error(`a race has at most ${MOST_RUNS} runs`);
    if (this.runs.some(({ provenance }) => provenance.preset !== preset))
      throw new Error(`its preset is ${preset}, and the runs of a race share one`);
    const index = this.runs.findIndex(({ provenance }) => provenance.method === method);
    if (index < 0) return void this.runs.push(run);
    const [base, other] = variantOf(run, this.runs[index]) ? [this.runs[index], run] : [run, this.runs[index]];
    const name = variantOf(other, base);
    if (!name || this.variant) throw new Error(`the race already has a run of ${METHODS[method].label}`);
    this.runs[index] = base;
    this.variant = { name, run: other };
  }

  /** The keys `method` and `versus`, and the settings. */
  keys(): Address {
    const methods = this.runs.map(({ provenance: { method }, settings }) => ({ method, settings }));
    // A variant is one of the last method.
    const rank = (method: string) => Number(method === this.variant?.run.provenance.method);
    const listed = methods.map(({ method }) => method).sort((a, b) => rank(a) - rank(b));
    return { method: listed.join(), versus: this.variant?.name, ...keysForAll(methods) };
  }

  /** The bytes of each run, by its name. */
  saved(): Record<string, Uint8Array> {
    const all = [...this.runs.map((run) => ({ run, name: undefined })), ...(this.variant ? [this.variant] : [])];
    return Object.fromEntries(all.map(({ run, name }) => [nameOf({ plan: run.provenance, variant: name }), run.saved]));
  }
}
