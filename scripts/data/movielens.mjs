// Rewrites the original MovieLens 100k files in the layout that the data folder uses.

import { Failure } from "../lib/project.mjs";

const RATINGS_HEADER = "user_id:token\titem_id:token\trating:float\ttimestamp:float\n";
const ITEMS_HEADER = "item_id:token\tmovie_title:token_seq\trelease_year:token\tclass:token_seq\n";

/** In the order of the flags that end each line of u.item. */
const GENRES = (
  "unknown Action Adventure Animation Children's Comedy Crime Documentary Drama Fantasy Film-Noir Horror Musical " +
  "Mystery Romance Sci-Fi Thriller War Western"
).split(" ");
const FIELDS_BEFORE_GENRES = 5;

/**
 * @param {string} line
 * @param {number} index
 */
function itemRow(line, index) {
  const fields = line.split("|");
  const expected = FIELDS_BEFORE_GENRES + GENRES.length;
  if (fields.length !== expected) {
    throw new Failure(`u.item, line ${index + 1}: expected ${expected} fields split by "|", found ${fields.length}`);
  }
  const [, title = fields[1], year = ""] = fields[1].match(/^(.*) \((\d{4})\)\s*$/) ?? [];
  const genres = GENRES.filter((_, at) => fields[FIELDS_BEFORE_GENRES + at] === "1");
  return `${[fields[0], title, year, genres.join(" ")].join("\t")}\n`;
}

/**
 * @param {Uint8Array} ratings u.data
 * @param {Uint8Array} items u.item, in Latin-1
 * @returns {import("./folder.mjs").Contents}
 */
export function fromOriginalMovieLens(ratings, items) {
  const lines = Buffer.from(items).toString("latin1").trimEnd().split(/\r?\n/);
  return {
    "ml-100k.inter": Buffer.concat([Buffer.from(RATINGS_HEADER), ratings]),
    "ml-100k.item": Buffer.from(ITEMS_HEADER + lines.map(itemRow).join("")),
  };
}
