// The reader picks films, and gets a list.

import { useState } from "preact/hooks";
import type { Titled } from "../../../pkg/advir.js";
import type { Run } from "../../runs/run.ts";
import { useAnswer } from "../../runs/useAnswer.ts";
import { count, fixed } from "../../ui/format.ts";
import { Slider } from "../../ui/Slider.tsx";
import { splitTitle } from "../../vocabulary/titles.ts";
import { failure, runs } from "../models.ts";
import { Film } from "../parts/Film.tsx";
import { Pending, progressWords } from "../parts/Pending.tsx";
import { isPicked, likedFilms, niche, PICKS, picks, suggestions, togglePick, useList } from "../reader.ts";
import { listOf } from "../words.ts";

const NICHE_STOPS = [0, 0.25, 0.5, 0.75, 1];

function Chip({ film, withYear }: { film: Titled; withYear: boolean }) {
  return (
    <button type="button" class="offer" aria-pressed={isPicked(film)} onClick={() => togglePick(film)}>
      <span aria-hidden="true">{isPicked(film) ? "♥" : "+"}</span>
      {withYear ? <Film name={film.name} /> : splitTitle(film.name).title}
    </button>
  );
}

function Chooser({ run }: { run: Run }) {
  const [text, setText] = useState("");
  const isSearching = text.trim() !== "";
  const found = useAnswer(run, isSearching ? { kind: "search", text, chosen: [] } : undefined).answer?.found;
  const offered = isSearching ? (found ?? []) : suggestions.value;
  const others = picks.value.filter((pick) => !offered.some(({ id }) => id === pick.id));
  return (
    <div class="stack">
      <h4>
        Films that you like{" "}
        <span class="note">
          {picks.value.length} of {PICKS}
        </span>
      </h4>
      <input
        type="search"
        aria-label="Search for a film"
        placeholder={`Search ${count(run.overview.value?.documents ?? 0)} films`}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      {found?.length === 0 && <p class="note">No film in this collection has that title. It has no recent films.</p>}
      <div class="offers">
        {[...offered, ...others].map((film) => (
          <Chip key={film.id} film={film} withYear={isSearching} />
        ))}
      </div>
    </div>
  );
}

function Recommendations({ run }: { run: Run }) {
  const [list, isTrained] = [useList(run), run.state.value === "done"];
  const films = listOf(likedFilms.value.map(({ name }) => name));
  return (
    <div class="stack">
      <h4>
        {picks.value.length > 0 ? "Recommended for you" : "An example"}
        <span class="note">{isTrained ? "score" : progressWords(run)}</span>
      </h4>
      <ol
        class="films large"
        data-testid="recommendations"
        aria-live={isTrained ? "polite" : "off"}
        aria-busy={list?.isBehind}
      >
        {list?.clean.slice(0, 5).map(({ document, rank, score }) => (
          <li key={document.id}>
            <span class="place">{rank}</span>
            <Film name={document.name} />
            <span class="note">{fixed(score, 2)}</span>
          </li>
        ))}
      </ol>
      <p class="note">
        {picks.value.length > 0 ? `Because you like ${films}.` : `For someone who likes ${films}. Now pick your own.`}
      </p>
      <Slider
        label="Niche"
        hint="At 0, the films that everybody likes lead. At 1, only your own taste counts."
        value={niche.value}
        stops={NICHE_STOPS}
        tone="accent"
        onChange={(share) => (niche.value = share)}
      />
    </div>
  );
}

export function Picks() {
  const run = runs.value.sampling;
  if (!run || suggestions.value.length === 0 || failure.value) return <Pending />;
  return (
    <div class="halves">
      <Chooser run={run} />
      <Recommendations run={run} />
    </div>
  );
}
