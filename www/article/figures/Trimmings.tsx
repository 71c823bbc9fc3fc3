// The live parts of the article that are no figures.

import type { FunctionComponent } from "preact";
import { useEffect, useState } from "preact/hooks";
import { chosenTheme, theme } from "../../design/theme.ts";
import { count, fixed } from "../../ui/format.ts";
import { IconButton } from "../../ui/Icon.tsx";
import { runs, trained } from "../models.ts";

export function ThemeButton() {
  const switchTheme = () => (chosenTheme.value = theme.peek() === "dark" ? "light" : "dark");
  return <IconButton icon="theme" label="Switch between light and dark" onClick={switchTheme} />;
}

export function Factors() {
  const factors = runs.value.sampling?.overview.value?.settings.find(({ key }) => key === "factors");
  return factors ? `${factors.value} ` : null;
}

export function TestFigure() {
  const curve = trained("sampling")?.curve.value ?? [];
  const [before, after] = [curve[0]?.test, curve.at(-1)?.test];
  if (!after) return null;
  return (
    <>
      Averaged over {count(after.queries)} test users, and with the niche at 0, our model's NDCG@5 is{" "}
      <b data-testid="ndcg@5">{fixed(after["ndcg@5"])}</b>. Before training it was {fixed(before["ndcg@5"])}. Such
      figures stay far below 1, because a good film earns nothing if the user never rated it.
    </>
  );
}

export function Lessons() {
  const [lessons, setLessons] = useState<{ LessonCards: FunctionComponent }>();
  // Without the cards, the link to the lab below them still leads to the lessons.
  useEffect(() => void import("../../lessons/LessonList.tsx").then(setLessons, () => {}), []);
  return lessons ? <lessons.LessonCards /> : null;
}

export function Credit() {
  const named = runs.value.sampling?.overview.value?.named;
  return named ? `The ratings are ${named.title}, from ${named.credit} ${named.terms}` : null;
}
