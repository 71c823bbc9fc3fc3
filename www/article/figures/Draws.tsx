// Random and hard negatives for the reader, side by side, with the size of the correction that each would make.

import { useState } from "preact/hooks";
import type { NegativeDraws, TwoSamplers } from "../../../pkg/advir.js";
import { useAnswer } from "../../runs/useAnswer.ts";
import { fixed } from "../../ui/format.ts";
import { Icon } from "../../ui/Icon.tsx";
import { splitTitle } from "../../vocabulary/titles.ts";
import { Film, Whose } from "../parts/Film.tsx";
import { onceTrained } from "../parts/Pending.tsx";
import { likes } from "../reader.ts";
import { onCorrections } from "../words.ts";

interface SamplerProps {
  title: string;
  tone: string;
  lane: NegativeDraws;
  drawn: TwoSamplers;
}

function Sampler({
  title,
  tone,
  lane,
  drawn: { lowest, highest, positive, positiveScore, uniform, hard },
}: SamplerProps) {
  const left = (score: number) => ({ left: `${(100 * (score - lowest)) / (highest - lowest || 1)}%` });
  const tallest = Math.max(...lane.chances);
  const longest = Math.max(0.5, ...[...uniform.draws, ...hard.draws].map(({ correction }) => correction));
  return (
    <div class={`stack sampler-lane ${tone}`} data-testid={`draws-${tone}`}>
      <h4>{title}</h4>
      <div class="histogram" role="img" aria-label={`${title}: the chance of a draw, by the film's score`}>
        {lane.chances.map((chance, bin) => (
          <i key={bin} style={{ height: chance > 0 ? `max(1px, ${(100 * chance) / tallest}%)` : 0 }} />
        ))}
        {lane.draws.map(({ score }, at) => (
          <span key={at} class="draw" style={left(score)} />
        ))}
        <b class="flag labelled" style={left(positiveScore)}>
          <span>♥ {splitTitle(positive.name).title}</span>
        </b>
      </div>
      <p class="extremes note">
        <span>← low score</span> <span>high score →</span>
      </p>
      <p class="extremes note">
        <span>Negative</span> <span>Size of the correction</span>
      </p>
      <ul class="films drawn-films">
        {lane.draws.map(({ item, correction }, at) => (
          <li key={at}>
            <Film name={item.name} />
            <span class="meter">
              <i style={{ width: `${(100 * correction) / longest}%` }} />
            </span>
            <span class="note">{fixed(correction, 2)}</span>
          </li>
        ))}
      </ul>
    </div>
  );
}

export const Draws = onceTrained(({ run }) => {
  const [round, setRound] = useState(0);
  const { answer } = useAnswer(run, { kind: "negatives", likes: likes.value, round });
  if (!answer) return null;
  return (
    <>
      <div class="halves">
        <Sampler title="Random negatives" tone="random" lane={answer.uniform} drawn={answer} />
        <Sampler title="Hard negatives" tone="hard" lane={answer.hard} drawn={answer} />
      </div>
      <div class="finding">
        <p data-testid="corrections">{onCorrections(answer.hard.meanCorrection, answer.uniform.meanCorrection)}</p>
        <button type="button" onClick={() => setRound(round + 1)}>
          <Icon name="again" /> Draw again
        </button>
      </div>
      <figcaption>
        The bars show where the draws come from, and the dots are the four films below them. A correction is 0.5 when
        the negative scores as high as your positive, and it nears 0 as the negative falls behind. <Whose />
      </figcaption>
    </>
  );
});
