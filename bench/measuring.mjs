// Repeats and their statistics.

/** Other programs only ever slow a run down, so the best of several says most about the code. */
export const ROUNDS = 7;

/**
 * Lets the contestants take turns, so that a busy spell of the machine hits them all. The first turn warms up, and is
 * dropped.
 * @template {string} Name
 * @template T
 * @param {Record<Name, () => Promise<T>>} contestants
 * @returns {Promise<Record<Name, T[]>>}
 */
export async function takeTurns(contestants, rounds = ROUNDS) {
  const names = /** @type {Name[]} */ (Object.keys(contestants));
  const results = /** @type {Record<Name, T[]>} */ ({});
  for (let round = 0; round <= rounds; round++) {
    for (const name of names) {
      const result = await contestants[name]();
      results[name] = round === 0 ? [] : [...results[name], result];
    }
  }
  return results;
}

/**
 * @template {string} Key
 * @param {Record<Key, number>[]} results
 * @param {Key} key
 */
export function least(results, key) {
  return Math.min(...results.map((result) => result[key]));
}

/**
 * @template {string} Key
 * @param {Record<Key, number>[]} results
 * @param {Key} key
 */
export function most(results, key) {
  return Math.max(...results.map((result) => result[key]));
}
