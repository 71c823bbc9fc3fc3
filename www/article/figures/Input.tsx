// What one perturbation does: how far the score of the reader's top film moves, and past which films.

import { scaleLinear } from "d3-scale";
import { useRef } from "preact/hooks";
import type { MovedItem } from "../../../pkg/advir.js";
import { tickLabels } from "../../charts/ticks.ts";
import { remPixels } from "../../design/theme.ts";
import { brief, count, decimalsFor, fixed } from "../../ui/format.ts";
import { useSize } from "../../ui/useSize.ts";
import { splitTitle } from "../../vocabulary/titles.ts";
import { attacks } from "../models.ts";
import { Whose } from "../parts/Film.tsx";
import { onceTrained } from "../parts/Pending.tsx";
import { useAttackedList } from "../reader.ts";
import { onFall, ordinal } from "../words.ts";

/** Steps of this size spread any number of dots evenly over a band. */
const GOLDEN_RATIO = 0.618;

function ScoreLine({ film, others }: { film: MovedItem; others: MovedItem[] }) {
  const frame = useRef<HTMLDivElement>(null);
  const [{ width, height }, rem] = [useSize(frame), remPixels()];
  const lowest = Math.min(film.perturbedScore, ...others.map(({ score }) => score));
  const x = scaleLinear([lowest, film.score], [1.5 * rem, width - 1.5 * rem]);
  const [from, to, lane, axis] = [x(film.score), x(film.perturbedScore), 2.4 * rem, height - 2.6 * rem];
  const heightOf = (rank: number) => lane + 2.6 * rem + ((rank * GOLDEN_RATIO) % 1) * (axis - lane - 3.3 * rem);
  const [ticks, { title }] = [x.ticks(width < 30 * rem ? 3 : 6), splitTitle(film.item.name)];
  const move = `from ${fixed(film.score, 2)} to ${fixed(film.perturbedScore, 2)}`;
  return (
    <div class="score-line" ref={frame}>
      {width > 0 && (
        <svg role="img" aria-label={`Films by their score. That of ${title} moves ${move}.`}>
          <rect x={to} y={lane} width={from - to} height={axis - lane} />
          <path class="axis" d={`M0 ${axis}H${width}`} />
          {tickLabels(ticks).map((label, at) => (
            <text key={label} x={x(ticks[at])} y={axis + 1.1 * rem} text-anchor="middle">
              {label}
            </text>
          ))}
          <text x={width} y={height - 0.3 * rem} text-anchor="end">
            score →
          </text>
          {others.map(({ item, score, rank, perturbedRank }) => (
            <circle
              key={item.id}
              class={perturbedRank < rank ? "passed" : ""}
              cx={x(score)}
              cy={heightOf(rank)}
              r={0.3 * rem}
            >
              <title>{splitTitle(item.name).title}</title>
            </circle>
          ))}
          <g class="fallen" transform={`translate(0 ${lane})`}>
            <text class="title" x={width} y={-1.1 * rem} text-anchor="end">
              {title}
            </text>
            <path d={`M${from} 0H${to + 0.5 * rem}m9 -6l-9 6l9 6`} />
            <circle class="before" cx={from} r={0.5 * rem} />
            <circle cx={to} r={0.5 * rem} />
            <text x={from} y={1.6 * rem} text-anchor="middle">
              {ordinal(film.rank)}
            </text>
            {film.perturbedRank > film.rank && (
              <text x={Math.min(to, from - 2.5 * rem)} y={1.6 * rem} text-anchor="middle">
                {ordinal(film.perturbedRank)}
              </text>
            )}
          </g>
        </svg>
      )}
    </div>
  );
}

export const Input = onceTrained(({ run }) => {
  const epsilon = attacks.value.forReader;
  const list = useAttackedList(run, epsilon);
  if (!list) return null;
  const [film, ...others] = list.oneLowered;
  const passed = others.filter(({ rank, perturbedRank }) => perturbedRank < rank).map(({ item }) => item.name);
  return (
    <>
      <h4>One film is perturbed, with ε = {brief(epsilon)}</h4>
      <ScoreLine film={film} others={others} />
      <p class="finding" data-testid="fall">
        {onFall(film.item.name, passed, film.perturbedRank)}
      </p>
      <figcaption>
        Each dot is one of your top {others.length + 1} films. The input has {count(run.overview.value?.documents ?? 0)}{" "}
        numbers, and none changed by more than {fixed(list.largestChange, decimalsFor(list.largestChange))}. Together
        they moved the score{" "}
        <span data-testid="perturbed-score">
          from {fixed(film.score, 2)} to {fixed(film.perturbedScore, 2)}
        </span>
        . <Whose />
      </figcaption>
    </>
  );
});
