import type { ColumnRole, FileFormat, Scaling, Split, Task } from "../../pkg/advir.js";

export const TASKS: Record<Task, { label: string; queries: string; documents: string }> = {
  recommendation: { label: "Users and items", queries: "users", documents: "items" },
  search: { label: "Search features", queries: "queries", documents: "documents" },
  answering: { label: "Questions and answers", queries: "questions", documents: "answers" },
};

export const FORMATS: Record<FileFormat, string> = {
  table: "Table, one pair in each row",
  adjacency: "Adjacency lists",
  citeulike: "CiteULike lists",
  matrix: "User-by-item matrix",
  amazon: "Amazon, item first",
  letor: "LETOR or SVMlight",
  qrels: "TREC or BEIR qrels",
  squad: "SQuAD JSON",
  triples: "Question, right, wrong",
  insuranceqa: "InsuranceQA",
};

/** The roles that the options name. */
export const PAIR_ROLES = ["query", "document", "rating", "time"] as const;

export function isPairRole(role: ColumnRole): role is (typeof PAIR_ROLES)[number] {
  return PAIR_ROLES.some((other) => other === role);
}

/** What to call them while it is not known what the file holds. */
export const OPEN_ROLES: [ColumnRole, string][] = [
  ["query", "question or user"],
  ["document", "answer or item"],
  ["rating", "rating"],
  ["time", "time"],
];

export const SPLITS: Record<Split, string> = {
  files: "The test file",
  random: "Random positives",
  time: "The latest positives",
  "leave-one-out": "Leave one out",
  query: "Whole queries",
  "first-rows": "The first rows",
};

export const SCALINGS: Record<Scaling, string> = {
  none: "None",
  query: "0 to 1 in each query",
  global: "0 to 1 overall",
};

export const SEPARATORS = {
  ",": "Comma",
  ";": "Semicolon",
  tab: "Tab",
  "|": "Bar",
  "::": "Two colons",
  space: "Spaces",
};
