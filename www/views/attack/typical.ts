import type { Spread } from "../../../pkg/advir.js";

/**
 * The query whose figures are nearest to their means, over some measurements of the same queries. The differences
 * between the measurements count too, so that no example shows one model beating another unless the means do.
 */
export function mostTypical(spreads: Spread[]): string | undefined {
  const queries = spreads[0]?.queries ?? [];
  const costs = queries.map(() => 0);
  for (const metric of [0, 1]) {
    const deviations = spreads.map(({ figures }) => {
      const mean = figures.reduce((sum, figure) => sum + figure[metric], 0) / figures.length;
      return figures.map((figure) => figure[metric] - mean);
    });
    for (const [index, own] of deviations.entries()) {
      for (const at of costs.keys()) {
        costs[at] += own[at] ** 2;
        for (const other of deviations.slice(0, index)) costs[at] += (own[at] - other[at]) ** 2;
      }
    }
  }
  return queries[costs.reduce((best, cost, at) => (cost < costs[best] ? at : best), 0)];
}
