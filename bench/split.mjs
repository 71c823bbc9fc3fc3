// MovieLens 100k as the peers get it: the paper's split, the same that our own reader makes.

import { readFileSync } from "node:fs";
import { join } from "node:path";

/** @typedef {{ users: number, items: number, train: number[][], test: number[][] }} Split Pairs of user and item. */

const TEST_ROWS = 20_000;
const LOWEST_POSITIVE = 4;

/**
 * @param {string} dataFolder
 * @returns {Split}
 */
export function readSplit(dataFolder) {
  const lines = readFileSync(join(dataFolder, "ml-100k/ml-100k.inter"), "utf8").trimEnd().split("\n");
  const rows = lines.slice(1).map((line) => line.split("\t").map(Number));
  /** @param {number[][]} part */
  const positives = (part) =>
    part.filter((row) => row[2] >= LOWEST_POSITIVE).map(([user, item]) => [user - 1, item - 1]);
  /** @param {number} column */
  const largest = (column) => rows.reduce((most, row) => Math.max(most, row[column]), 0);
  return {
    users: largest(0),
    items: largest(1),
    train: positives(rows.slice(TEST_ROWS)),
    test: positives(rows.slice(0, TEST_ROWS)),
  };
}

/**
 * Mean NDCG of each user's top items, over the users with a test positive.
 * @param {Split} split
 * @param {number[][]} top
 */
export function ndcgOf(split, top) {
  const relevant = top.map(() => new Set());
  for (const [user, item] of split.test) relevant[user].add(item);
  /** @param {boolean[]} hits */
  const dcg = (hits) => hits.reduce((sum, hit, rank) => sum + Number(hit) / Math.log2(rank + 2), 0);
  const scores = top.flatMap((items, user) => {
    const ideal = dcg(items.map((_, rank) => rank < relevant[user].size));
    return ideal > 0 ? dcg(items.map((item) => relevant[user].has(item))) / ideal : [];
  });
  return scores.reduce((sum, score) => sum + score) / scores.length;
}
