// The opening picture: the best-known films, placed by their vectors while the first model trains.

import { useRef } from "preact/hooks";
import { remPixels } from "../../design/theme.ts";
import type { Run } from "../../runs/run.ts";
import { useAnswer } from "../../runs/useAnswer.ts";
import { useSize } from "../../ui/useSize.ts";
import { splitTitle } from "../../vocabulary/titles.ts";
import { fitLabels } from "../labels.ts";
import { failure, films, runs } from "../models.ts";
import { Failure, progressWords } from "../parts/Pending.tsx";
import { picks } from "../reader.ts";

const MOST_LABELS = 22;
const LONGEST_TITLE = 22;

function FilmMap({ run }: { run: Run }) {
  const frame = useRef<HTMLDivElement>(null);
  const [{ width, height }, rem] = [useSize(frame), remPixels()];
  const chosen = picks.value.map(({ id }) => id);
  const dots = (useAnswer(run, { kind: "atlas", chosen }).answer ?? []).map(({ item, at: [across, up] }, index) => ({
    id: item.id,
    text: splitTitle(item.name).title,
    year: splitTitle(item.name).year,
    x: rem + across * (width - 2 * rem),
    y: 1.6 * rem + up * (height - 2.4 * rem),
    isPicked: chosen.includes(item.id),
    // The best-liked films come first, and are drawn largest.
    radius: rem * (0.13 + 0.26 / Math.sqrt(1 + index / 12)),
  }));
  const nameable = dots.filter(({ text, isPicked }) => isPicked || text.length <= LONGEST_TITLE);
  const labels = fitLabels(nameable, width, 0.875 * rem).slice(0, MOST_LABELS);
  const toneOf = ({ id, isPicked }: (typeof dots)[number]) =>
    isPicked ? "picked" : labels.some((label) => label.id === id) ? "named" : "";
  const years = dots.map(({ year }) => year).sort();
  const ageOf = (year: string) => ({ "--newness": `${(100 * years.indexOf(year)) / years.length}%` });
  const place = ({ x, y }: { x: number; y: number }) => ({ transform: `translate(${x}px, ${y}px)` });
  return (
    <div class="atlas" ref={frame}>
      <svg role="img" aria-label={`A map of films, among them ${labels.map(({ text }) => text).join(", ")}`}>
        {dots.toReversed().map((film) => (
          <circle key={film.id} class={toneOf(film)} r={film.radius} style={{ ...place(film), ...ageOf(film.year) }}>
            <title>{film.text}</title>
          </circle>
        ))}
        {labels.map((label) => (
          <text key={label.id} class={toneOf(label)} y={-label.radius - 0.25 * rem} style={place(label)}>
            {label.isPicked ? `♥ ${label.text}` : label.text}
          </text>
        ))}
      </svg>
    </div>
  );
}

export function Atlas() {
  const run = runs.value.sampling;
  if (!films.value || failure.value) {
    return (
      <div class="trouble" role="alert" data-testid="status" data-state="error">
        {failure.value ? (
          <Failure />
        ) : (
          <p>
            This site carries no film ratings, so the figures of this article cannot run. You can still read the text,
            and <a href="#view=playground">the playground</a> needs no data.
          </p>
        )}
      </div>
    );
  }
  const state = !run?.overview.value ? "loading" : run.state.value === "done" ? "done" : "running";
  return (
    <>
      {run && <FilmMap run={run} />}
      <figcaption>
        <b class="live" data-testid="status" data-state={state}>
          {state === "done" ? "Trained just now, in your browser" : progressWords(run)}
        </b>
        Each dot is a film. The model starts from random numbers, and moves films together when the same people like
        them. The colour runs from <span class="sampled">older</span> to <span class="accent">newer</span> films,
        although the model is never told a year.
      </figcaption>
    </>
  );
}
