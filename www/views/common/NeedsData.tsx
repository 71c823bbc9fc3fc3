import type { ComponentChildren } from "preact";
import { address, goTo } from "../../address/address.ts";
import { moved } from "../../address/places.ts";
import { isAvailable } from "../../data/site.ts";
import { Placeholder } from "../../ui/Panel.tsx";
import { DATA_LABELS, FILM_DATA, TEXT_DATA } from "../../vocabulary/data.ts";

/** Says that a figure needs texts, or `orFilms` likes, and offers the site's data sets that have them. */
export function NeedsData({ orFilms = false, children }: { orFilms?: boolean; children?: ComponentChildren }) {
  const names = [...(orFilms ? FILM_DATA : []), ...TEXT_DATA].filter(isAvailable);
  return (
    <Placeholder>
      <p>{children ?? "This figure needs questions and answers."}</p>
      {names.length === 0 && <p>This site has no such data, but you can open a file of your own in the lab.</p>}
      {names.map((data) => (
        <button key={data} type="button" onClick={() => goTo(moved(address.peek(), { data }))}>
          {DATA_LABELS[data]}
        </button>
      ))}
    </Placeholder>
  );
}
