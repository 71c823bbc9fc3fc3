// AdvIR against its control, over all test users: what it gains, what it does not, and what it costs.

import { newSeed } from "../../runs/library.ts";
import { Icon } from "../../ui/Icon.tsx";
import { attacked, attacks, films, seed, trainAgain, trained } from "../models.ts";
import { type Line, Lines } from "../parts/Lines.tsx";
import { Pending } from "../parts/Pending.tsx";
import { onCleanQuality, onLargerAttack, onRobustness, onTime, type Pair } from "../words.ts";

function pairAt(size: number): Pair | undefined {
  const [advir, control] = [attacked.value.advir?.[size], attacked.value.sampling?.[size]];
  return advir === undefined || control === undefined ? undefined : { advir, control };
}

/** Its first sentence is the verdict, and the rest is the evidence. */
function Verdict({ words = "Measuring…" }: { words: string | undefined }) {
  const [verdict, ...evidence] = words.split(/(?<=\.) /);
  return (
    <li>
      <b>{verdict}</b> {evidence.join(" ")}
    </li>
  );
}

function Results({ seconds }: { seconds: Pair }) {
  const { usual: attack, sizes } = attacks.value;
  const largest = Math.max(...sizes);
  const [clean, usual, worst] = [0, attack, largest].map(pairAt);
  const lines = (["advir", "sampling"] as const).map((model): Line => {
    const figures = attacked.value[model] ?? {};
    return { model, points: sizes.filter((x) => x in figures).map((x) => ({ x, y: figures[x] })) };
  });
  return (
    <>
      <Lines lines={lines} xLabel="size of the attack, ε" xMax={largest} mark={{ x: attack, label: `ε = ${attack}` }} />
      <ul class="verdicts" data-testid="verdicts">
        <Verdict words={clean && usual && onRobustness(clean, usual, attack)} />
        <Verdict words={clean && onCleanQuality(clean)} />
        <Verdict words={clean && worst && onLargerAttack(clean.advir, worst.advir, largest)} />
        <Verdict words={onTime(seconds)} />
      </ul>
    </>
  );
}

export function Balance() {
  const [advir, control] = [trained("advir")?.seconds.value, trained("sampling")?.seconds.value];
  if (!films.value) return <Pending />;
  return (
    <>
      {advir === undefined || control === undefined ? (
        <Pending model={control === undefined ? "sampling" : "advir"} />
      ) : (
        <Results seconds={{ advir, control }} />
      )}
      <figcaption class="finding">
        <span>
          These sentences follow from the models that you just trained. Their random choices came from seed{" "}
          <span data-testid="seed">{seed.value}</span>.
        </span>
        <button type="button" onClick={async () => trainAgain(await newSeed())}>
          <Icon name="again" /> Train again with a new seed
        </button>
      </figcaption>
    </>
  );
}
