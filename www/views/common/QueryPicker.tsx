import { useEffect } from "preact/hooks";
import type { QueryCard, Role } from "../../../pkg/advir.js";
import { change, notifyIgnored } from "../../address/address.ts";
import { choice, shown } from "../../address/choices.ts";
import { useAnswer } from "../../runs/useAnswer.ts";
import { capital } from "../../ui/format.ts";
import { IconButton } from "../../ui/Icon.tsx";
import type { Nouns } from "../../vocabulary/data.ts";
import type { ViewProps } from "../view.ts";

/** The id of the query that the views look at, or nothing for the data's default. */
export const chosenQuery = choice("query");

function describe({ title, liked, labelled, heldOut }: QueryCard, nouns: Nouns): string {
  if (title) return `“${title}”`;
  if (liked.length === 0) return `${labelled || heldOut} of its ${nouns.documents} are ${nouns.liked}.`;
  return `Likes ${liked.join("; ")}${labelled > liked.length ? ` and ${labelled - liked.length} more` : ""}`;
}

/** Steps through the queries that can be tested or trained on, or jumps to one by its id. */
export function QueryPicker({ run, nouns, among }: ViewProps & { among: Role }) {
  const { answer: card } = useAnswer(run, { kind: "query", query: chosenQuery.value, role: among });
  useEffect(() => {
    if (card?.unknown === undefined || card.unknown !== chosenQuery.peek()) return;
    notifyIgnored("query", card.unknown, `these data have no ${nouns.query} with that id`);
    change({ query: undefined });
  }, [card?.unknown]);
  const choose = (query: string | undefined) => change({ query, example: undefined });
  const description = card ? describe(card, nouns) : "";
  return (
    <div class="picker">
      {shown("query") ? (
        <div class="controls">
          <label>
            {capital(nouns.query)}{" "}
            <input
              key={card?.id}
              type="text"
              defaultValue={card?.id}
              onChange={(e) => choose(e.currentTarget.value.trim())}
            />
          </label>
          <IconButton icon="back" label={`Previous ${nouns.query}`} onClick={() => choose(card?.previous)} />
          <IconButton icon="forward" label={`Next ${nouns.query}`} onClick={() => choose(card?.next)} />
        </div>
      ) : (
        <b>
          {capital(nouns.query)} {card?.id}
        </b>
      )}
      <p class={card?.title ? "asked" : "note clip"} title={description}>
        {description}
      </p>
    </div>
  );
}
