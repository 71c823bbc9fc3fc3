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
