// One score, drawn as two vectors and their products, and then written out.

import { useState } from "preact/hooks";
import type { WorkedScore } from "../../../pkg/advir.js";
import { useAnswer } from "../../runs/useAnswer.ts";
import { fixed } from "../../ui/format.ts";
import { splitTitle } from "../../vocabulary/titles.ts";
import { Whose } from "../parts/Film.tsx";
import { onceTrained } from "../parts/Pending.tsx";
import { likes, niche, suggestions, useList } from "../reader.ts";
import { ordinal } from "../words.ts";

const inBrackets = (value: number) => (value < 0 ? `(${fixed(value)})` : fixed(value));

interface VectorProps {
  sign: string;
  label: string;
  tone: string;
  values: number[];
  factor: number;
  onPoint: (factor: number) => void;
}

/** Each row is scaled to its own largest number. A negative number hangs below the line. */
function Vector({ sign, label, tone, values, factor, onPoint }: VectorProps) {
  const largest = Math.max(...values.map(Math.abs)) || 1;
  return (
    <div class={`vector ${tone}`}>
      <p>
        <span class="sign">{sign}</span> <b>{label}</b>
      </p>
      <div class="cells" role="img" aria-label={`${label}: ${values.map((value) => fixed(value, 2)).join(", ")}`}>
        {values.map((value, at) => (
          <div key={at} class={at === factor ? "pointed" : ""} onPointerEnter={() => onPoint(at)}>
            <i class={value < 0 ? "below" : ""} style={{ height: `${(50 * Math.abs(value)) / largest}%` }} />
          </div>
        ))}
      </div>
    </div>
  );
}

function Table({ worked: { user, item, products, sum }, title }: { worked: WorkedScore; title: string }) {
  return (
    <details>
      <summary>Show all {products.length} multiplications</summary>
      <table data-testid="arithmetic">
        <thead>
          <tr>
            <th>Factor</th>
            <th>You</th>
            <th>{title}</th>
            <th>Product</th>
          </tr>
        </thead>
        <tbody>
          {products.map((product, at) => (
            <tr key={at}>
              <th>{at + 1}</th>
              <td>{fixed(user[at])}</td>
              <td>× {inBrackets(item[at])}</td>
              <td>= {fixed(product)}</td>
            </tr>
          ))}
        </tbody>
        <tfoot>
          <tr>
            <th colSpan={3}>The sum, which is the dot product</th>
            <td>{fixed(sum)}</td>
          </tr>
        </tfoot>
      </table>
    </details>
  );
}

function Drawing({ worked, title }: { worked: WorkedScore; title: string }) {
  const { user, item, products, sum, bias, discount, score, rank } = worked;
  const [pointed, onPoint] = useState<number>();
  const factor = pointed ?? products.indexOf(Math.max(...products));
  return (
    <>
      <div class="vectors">
        <Vector sign="" label="You" tone="labelled" values={user} {...{ factor, onPoint }} />
        <Vector sign="×" label={title} tone="accent" values={item} {...{ factor, onPoint }} />
        <Vector sign="=" label="Products" tone="ink" values={products} {...{ factor, onPoint }} />
        <p class="note one-product">
          Factor {factor + 1}: <b class="labelled">{fixed(user[factor])}</b> ×{" "}
          <b class="accent">{inBrackets(item[factor])}</b> = <b class="ink">{fixed(products[factor])}</b>
        </p>
      </div>
      <p class="equation" data-testid="score">
        <span>
          <b>{fixed(sum)}</b> sum of the products
        </span>
        {bias !== 0 && (
          <>
            +
            <span>
              <b>{inBrackets(bias)}</b> its bias, the same for every user
            </span>
          </>
        )}
        −
        <span>
          <b>{fixed(discount)}</b> for its popularity
        </span>
        =
        <span class="result">
          <b>{fixed(score)}</b> {rank ? `score: ${ordinal(rank)} on your list` : "score"}
        </span>
      </p>
      <Table worked={worked} title={title} />
    </>
  );
}

export const Arithmetic = onceTrained(({ run }) => {
  const best = (useList(run)?.clean.slice(0, 3) ?? []).map(({ document }) => document);
  const others = suggestions.value.filter(
    ({ id }) => !likes.value.includes(id) && !best.some((film) => film.id === id),
  );
  const [chosen, setChosen] = useState<string>();
  const film = [...best, ...others].find(({ id }) => id === chosen) ?? best[0];
  const { answer } = useAnswer(run, film && { kind: "score", likes: likes.value, item: film.id, niche: niche.value });
  const optionOf = ({ id, name }: typeof film) => (
    <option key={id} value={id}>
      {splitTitle(name).title}
    </option>
  );
  return (
    <>
      <label class="figure-title">
        How the model scores
        <select value={film?.id} onChange={(event) => setChosen(event.currentTarget.value)}>
          <optgroup label="The top of your list">{best.map(optionOf)}</optgroup>
          <optgroup label="Other films">{others.map(optionOf)}</optgroup>
        </select>
      </label>
      {answer && <Drawing worked={answer} title={splitTitle(film.name).title} />}
      <figcaption>
        Point at a factor to read it. Where both numbers have the same sign, the product raises the score. Choose
        another film to see it fall. <Whose />
      </figcaption>
    </>
  );
});
