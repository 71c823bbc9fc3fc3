// What `niche` costs and what it gives, for new users. docs/library.md has its figures.
//
//   node bench/niche.mjs FILE [LOWEST RATING]
//
// FILE has a heading and rows of user,item or user,item,rating; it may be gzipped. Every fifth user is kept out of
// training. Each of them names three likes, and their other likes are the test labels.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { initSync, Lab } from "../pkg/advir.js";

const METHODS = /** @type {const} */ (["advir", "als", "knn"]);
const NICHES = [0, 0.25, 0.5, 1];
const PICKS = 3;
const TOP = 5;

/** @param {string} path @param {number} lowest @returns {[string, string[]][]} each user's likes */
function readLikes(path, lowest) {
  const text = String(path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path));
  /** @type {Map<string, string[]>} */
  const likes = new Map();
  for (const line of text.trim().split(/\r?\n/).slice(1)) {
    const [user = "", item = "", rating = lowest] = line.split(",");
    if (!likes.has(user)) likes.set(user, []);
    if (Number(rating) >= lowest) likes.get(user)?.push(item);
  }
  return [...likes];
}

/** @param {number[]} values */
const sum = (values) => values.reduce((total, value) => total + value, 0);
/** @param {boolean[]} places */
const dcg = (places) => sum(places.slice(0, TOP).map((isRelevant, at) => Number(isRelevant) / Math.log2(at + 2)));

const [path = "", lowest = "0"] = process.argv.slice(2);
const everybody = readLikes(path, Number(lowest));
const pairs = everybody.filter((_, at) => at % 5 > 0).flatMap(([user, likes]) => likes.map((item) => ({ user, item })));
const data = { users: pairs.map(({ user }) => user), items: pairs.map(({ item }) => item) };
const known = new Set(data.items);
const visitors = everybody
  .filter((_, at) => at % 5 === 0)
  .map(([, likes]) => likes.filter((item) => known.has(item)))
  .filter((likes) => likes.length > PICKS)
  .map((likes) => {
    // Spread over the list, whose order may follow time or popularity.
    const picks = Array.from(
      { length: PICKS },
      (_, at) => likes[Math.floor(((at + 0.5) * likes.length) / PICKS)] ?? "",
    );
    return { picks, labels: likes.filter((item) => !picks.includes(item)) };
  });

initSync({ module: readFileSync(new URL("../pkg/advir_bg.wasm", import.meta.url)) });
const popular = new Lab(data, { method: "popularity" }, { test_share: 0 }).model();
const hits = new Set(popular.recommendNew([], 10, { popularIfUnknown: true }).map(({ id }) => id));
console.log(`${visitors.length} new users. NDCG@${TOP}, of ${TOP} items among the ten most liked, distinct items`);
console.log(`| method | ${NICHES.map((niche) => `\`niche\` ${niche}`).join(" | ")} |`);
for (const method of METHODS) {
  const lab = new Lab(data, { method }, { test_share: 0 });
  lab.train();
  const model = lab.model();
  const cells = NICHES.map((niche) => {
    const lists = visitors.map(({ picks, labels }) => {
      const ids = model.recommendNew(picks, TOP, { niche }).map(({ id }) => id);
      return { ids, ndcg: dcg(ids.map((id) => labels.includes(id))) / dcg(labels.map(() => true)) };
    });
    const given = lists.flatMap(({ ids }) => ids);
    const ndcg = sum(lists.map((list) => list.ndcg)) / lists.length;
    return `${ndcg.toFixed(3)}, ${(given.filter((id) => hits.has(id)).length / lists.length).toFixed(1)}, ${new Set(given).size}`;
  });
  console.log(`| \`${method}\` | ${cells.join(" | ")} |`);
  model.free();
  lab.free();
}
