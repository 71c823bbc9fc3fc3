// The reader's list, clean and attacked: first from the ordinary model, and then from the one that trained against it.

import { useEffect, useRef } from "preact/hooks";
import type { MovedItem } from "../../../pkg/advir.js";
import type { Run } from "../../runs/run.ts";
import { fixed } from "../../ui/format.ts";
import { Slider } from "../../ui/Slider.tsx";
import { attacked, attacks, isWanted, testFigure, train, trained } from "../models.ts";
import { Film, Whose } from "../parts/Film.tsx";
import { onceTrained, Pending } from "../parts/Pending.tsx";
import { chosenAttack, useAttackedList } from "../reader.ts";
import { onIntruders, ordinal } from "../words.ts";

function Column({ title, list }: { title: string; list: MovedItem[] }) {
  return (
    <div class="stack">
      <h4>{title}</h4>
      <ol class="films">
        {list.map(({ item, rank }, at) => (
          <li key={item.id} class={rank > list.length ? "intruder" : ""}>
            <span class="place">{at + 1}</span>
            <Film name={item.name} />
            {rank > list.length && <span class="moved">was {ordinal(rank)}</span>}
          </li>
        ))}
      </ol>
    </div>
  );
}

function AttackedList({ run, model }: { run: Run; model: "sampling" | "advir" }) {
  const { forReader, sizes } = attacks.value;
  const size = chosenAttack.value ?? forReader;
  const list = useAttackedList(run, size);
  const [overall, control] = [attacked.value[model]?.[size], attacked.value.sampling?.[size]];
  const onChange = (size: number) => (chosenAttack.value = size);
  return (
    <>
      <Slider label="Size of the attack, ε" value={size} stops={sizes} tone="perturbed" onChange={onChange} />
      <div class="two-lists">
        <Column title={model === "advir" ? "Your list from AdvIR" : "Your list"} list={list?.clean ?? []} />
        <Column title="Under attack" list={list?.attacked ?? []} />
      </div>
      <p class="finding" data-testid={`${model}-survivors`} aria-live="polite">
        {list && onIntruders(list.attacked.map(({ rank }) => rank))}
      </p>
      <figcaption>
        {overall === undefined
          ? "The lists of all test users are being attacked too… "
          : `When all test users are attacked, so that their held-out likes fall, NDCG@5 goes from ${fixed(testFigure(model))} to ${fixed(overall)}. `}
        {model === "advir" &&
          overall !== undefined &&
          control !== undefined &&
          `The first model fell to ${fixed(control)}. `}
        <Whose />
      </figcaption>
    </>
  );
}

export const Attack = onceTrained(({ run }) => <AttackedList run={run} model="sampling" />);

export const Defence = onceTrained(() => {
  const [run, frame, wasPressed] = [trained("advir"), useRef<HTMLDivElement>(null), useRef(false)];
  // The button goes away when it is pressed, so the figure takes over its focus.
  useEffect(() => {
    if (wasPressed.current) frame.current?.focus({ preventScroll: true });
    wasPressed.current = false;
  });
  const start = () => {
    wasPressed.current = true;
    train("advir");
  };
  return (
    <div class="defence" ref={frame} tabIndex={-1}>
      {run ? (
        <AttackedList run={run} model="advir" />
      ) : isWanted("advir") ? (
        <Pending model="advir" />
      ) : (
        <div class="pending">
          <button type="button" class="primary" onClick={start}>
            Train against the attack
          </button>
          <p>A new model learns from the same likes. It takes a few seconds.</p>
        </div>
      )}
    </div>
  );
});
