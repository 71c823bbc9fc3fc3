import type { Metrics, Overview } from "../../pkg/advir.js";

export type MetricName = keyof Metrics;

export const METRICS: Record<MetricName, string> = {
  "ndcg@3": "how high the held-out positives stand in the top three; 1 is perfect",
  "ndcg@5": "how high the held-out positives stand in the top five; 1 is perfect",
  "ndcg@10": "how high the held-out positives stand in the top ten; 1 is perfect",
  "p@1": "how often the first result is a held-out positive",
  "p@3": "the share of the top three that are held-out positives",
  "p@5": "the share of the top five that are held-out positives",
  "p@10": "the share of the top ten that are held-out positives",
  "recall@5": "the share of the held-out positives that are in the top five",
  "recall@10": "the share of the held-out positives that are in the top ten",
  map: "the mean precision at each held-out positive",
  mrr: "one over the rank of the first held-out positive",
};

export const METRIC_NAMES = Object.keys(METRICS) as MetricName[];

/** The figure that the paper leads with for such data. */
export function headlineMetric(overview: Pick<Overview, "metric"> | undefined): MetricName {
  return (overview?.metric ?? "ndcg@5") as MetricName;
}
