import { splitTitle } from "../../vocabulary/titles.ts";
import { likedFilms, picks } from "../reader.ts";
import { listOf } from "../words.ts";

export function Film({ name }: { name: string }) {
  const { title, year } = splitTitle(name);
  return (
    <span class="film">
      {title} <span class="year">{year}</span>
    </span>
  );
}

/** Says whose taste a figure is about, for as long as it is not the reader's. */
export function Whose() {
  if (picks.value.length > 0) return null;
  const films = listOf(likedFilms.value.map(({ name }) => name));
  return (
    <>
      Until you <a href="#pick">pick your own films</a>, “you” are someone who likes {films}.
    </>
  );
}
