// What the reader has chosen.

import { computed, signal } from "@preact/signals";
import type { AttackedList, Ranking, Titled } from "../../pkg/advir.js";
import type { Run } from "../runs/run.ts";
import { useAnswer } from "../runs/useAnswer.ts";

export const PICKS = 3;

/** Searches for well-known films of many kinds. Those that the data lack are left out. */
const SUGGESTED = [
  "toy story 1995",
  "lion king 1994",
  "aladdin 1992",
  "star wars 1977",
  "matrix 1999",
  "alien 1979",
  "inception 2010",
  "godfather 1972",
  "pulp fiction 1994",
  "casablanca 1942",
  "amelie 2001",
  "sleepless in seattle",
  "pretty woman 1990",
  "titanic 1997",
  "psycho 1960",
  "die hard 1988",
];

export const suggestions = signal<Titled[]>([]);
export const picks = signal<Titled[]>([]);

/** Until the reader picks a film, the first suggestions stand in, so that every figure has something to show. */
export const likedFilms = computed(() => (picks.value.length > 0 ? picks.value : suggestions.value.slice(0, PICKS)));
export const likes = computed(() => likedFilms.value.map(({ id }) => id));

/** The share of popularity that is taken out of the reader's scores. docs/article.md says what it costs. */
export const niche = signal(0.5);

/** The size of the attack, once the reader has moved the slider. */
export const chosenAttack = signal<number | undefined>(undefined);

export async function findSuggestions(run: Run): Promise<void> {
  const answers = await Promise.all(SUGGESTED.map((text) => run.ask({ kind: "search", text, chosen: [] })));
  suggestions.value = answers.flatMap(({ found }) => found.slice(0, 1));
}

export function isPicked(film: Titled): boolean {
  return picks.value.some(({ id }) => id === film.id);
}

/** A fourth pick takes the place of the oldest. */
export function togglePick(film: Titled): void {
  const others = picks.peek().filter(({ id }) => id !== film.id);
  picks.value = isPicked(film) ? others : [...others, film].slice(-PICKS);
}

/** The reader's top ten from this model. It `isBehind` while a newer one is on its way. */
export function useList(run: Run): (Ranking & { isBehind: boolean }) | undefined {
  const subject = { kind: "likes" as const, items: likes.value, niche: niche.value };
  const { answer, isBehind = false } = useAnswer(
    run,
    subject.items.length > 0 ? { kind: "ranking", subject } : undefined,
  );
  return answer && { ...answer, isBehind };
}

export function useAttackedList(run: Run, epsilon: number): AttackedList | undefined {
  const request = { kind: "promotion" as const, likes: likes.value, epsilon, niche: niche.value };
  return useAnswer(run, request.likes.length > 0 ? request : undefined).answer;
}
