import type { ExampleChoice, Overview, Shift } from "../../../pkg/advir.js";
import { change } from "../../address/address.ts";
import { choice } from "../../address/choices.ts";
import { count, decimalsFor, signed } from "../../ui/format.ts";
import { shortName, splitTitle } from "../../vocabulary/titles.ts";
import { chosenQuery } from "../common/QueryPicker.tsx";

const chosenExample = choice("example");

/** The training example that the views look at. */
export function examplePick(): ExampleChoice {
  return { query: chosenQuery.value, index: Number(chosenExample.value ?? 1) - 1 };
}

export function nextExample(): void {
  change({ example: String(Number(chosenExample.peek() ?? 1) + 1) });
}

/** What kind of perturbation this method trains with, in a sentence. */
export function perturbationWords({ perturbation }: Overview): string {
  return {
    adversarial: "Each input moves by ε, in the direction that raises the loss most.",
    embedding: "The three embeddings move by ε, in the direction that raises the loss most.",
    virtual: "Each input moves by ε, in the direction that changes its score most. No label is used.",
    random: "Each input moves by ε, in a random direction.",
    none: "This method trains without a perturbation. The arrows show what one would do.",
  }[perturbation];
}

/** Says that the example's negative is not just any draw, where that is so. */
export function hardestWords({ negatives }: Overview): string {
  return negatives === "softmax" || negatives === "best-of" ? "The negative shown is the hardest of five draws. " : "";
}

/** What a perturbation does to a document, such as "+0.09: up 12 places, past Speed and 11 more". */
export function shiftWords({ scores, places, passed }: Shift, overview: Overview, named: number): string {
  const [distance, moved] = [scores[1] - scores[0], Math.abs(places[1] - places[0])];
  const score = signed(distance, Math.max(2, decimalsFor(Math.abs(distance)) - 1));
  if (moved === 0) return `${score}: the same place`;
  const names = passed.slice(0, named).map((name) => shortName(splitTitle(name).title, overview, 30));
  const past = `, past ${names.join("; ")}${moved > names.length ? ` and ${count(moved - names.length)} more` : ""}`;
  return `${score}: ${distance > 0 ? "up" : "down"} ${count(moved)} place${moved > 1 ? "s" : ""}${named > 0 ? past : ""}`;
}
