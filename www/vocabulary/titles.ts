// Film titles as people say them.

const ARTICLES = /^(.*), (The|An?|L[ae]s?|L'|Il|El|Los|Das|Der|Die)$/;

/** MovieLens writes "Godfather, The (1972)", and adds other titles in brackets. A name without a year stays as it is. */
export function splitTitle(name: string): { title: string; year: string } {
  const [, rest, year] = name.trim().match(/^(.*\S)\s*\((\d{4})\)$/) ?? [];
  if (!year) return { title: name, year: "" };
  const title = rest
    .replace(/(\S)\s+\(.*\)$/, "$1")
    .replace(ARTICLES, (_, words, article) => (article.endsWith("'") ? article + words : `${article} ${words}`));
  return { title, year };
}

/** "The Godfather (1972)". */
export function readable(name: string): string {
  const { title, year } = splitTitle(name);
  return year ? `${title} (${year})` : title;
}

/** The start of a long text, up to the end of a word. */
export function excerpt(text: string, most: number): string {
  const letters = [...text];
  if (letters.length <= most) return text;
  const start = letters.slice(0, most).join("");
  return `${start.replace(/\s\S{0,20}$/, "")}…`;
}

/** A document's name in a line or two: a title whole, and of an answer its start. */
export function shortName(name: string, { task }: { task: string }, most = 60): string {
  return task === "answering" ? excerpt(name, most) : readable(name);
}
