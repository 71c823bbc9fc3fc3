// Seeded files of any size, in the shapes of real ones.

import { appendFileSync, writeFileSync } from "node:fs";

const RATINGS_PER_USER = 100;
const ROWS_PER_QUERY = 700;
const JUDGED_PER_QUERY = 20;
const FEATURES = 46;

/** Park and Miller's generator; uniform in (0, 1). */
function seededRandom() {
  let state = 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/**
 * @param {string} path
 * @param {number} groups
 * @param {(group: number) => string[]} linesOf
 */
function writeGroups(path, groups, linesOf) {
  writeFileSync(path, "");
  for (let group = 1; group <= groups; group++) appendFileSync(path, `${linesOf(group).join("\n")}\n`);
}

/**
 * Ratings in the layout of MovieLens 100k. Users and items both grow with the rows, and few items get most ratings.
 * @param {string} path
 * @param {number} rows
 */
export function writeRatings(path, rows) {
  const [random, users] = [seededRandom(), rows / RATINGS_PER_USER];
  writeGroups(path, users, (user) => {
    const items = new Set();
    while (items.size < RATINGS_PER_USER) items.add(Math.ceil(2 * users * random() ** 2));
    return [...items].map((item) => [user, item, Math.ceil(5 * random()), 9e8 + Math.floor(1e7 * random())].join("\t"));
  });
}

/**
 * A LETOR file like MQ2008-semi: most rows have the label -1.
 * @param {string} path
 * @param {number} rows
 */
export function writeLetor(path, rows) {
  const random = seededRandom();
  const values = Array.from({ length: 10_000 }, () => random().toFixed(6));
  writeGroups(path, rows / ROWS_PER_QUERY, (query) =>
    Array.from({ length: ROWS_PER_QUERY }, (_, row) => {
      let line = `${row < JUDGED_PER_QUERY ? Number(row % 5 === 0) : -1} qid:${query}`;
      for (let feature = 1; feature <= FEATURES; feature++)
        line += ` ${feature}:${values[Math.floor(random() * values.length)]}`;
      return line;
    }),
  );
}
