import { useLayoutEffect, useRef } from "preact/hooks";
import type { Placed } from "../../../pkg/advir.js";
import { reducedMotion } from "../../design/theme.ts";
import { isHurried } from "../../runs/transport.ts";
import { Star } from "../../ui/Bars.tsx";

interface RankListProps {
  label: string;
  rows: Placed[];
  /** The small text at the end of a row. */
  detail: (row: Placed) => string;
}

/** Slides a row from where it stood before. Rows are equally high, so no layout has to be read. */
function useSlide(rank: number) {
  const [element, before] = [useRef<HTMLLIElement>(null), useRef<number>(undefined)];
  useLayoutEffect(() => {
    const from = before.current === undefined ? { opacity: 0.3 } : { translate: `0 ${(before.current - rank) * 100}%` };
    before.current = rank;
    if (!reducedMotion.peek() && !isHurried.peek())
      element.current?.animate([{ ...from, offset: 0 }], { duration: 180, easing: "ease-out" });
  }, [rank]);
  return element;
}

function RankRow({ row, detail }: { row: Placed; detail: string }) {
  const { name, heldOut } = row.document;
  return (
    <li ref={useSlide(row.rank)} class={heldOut ? "hit" : ""}>
      <span class="place">{row.rank}</span>
      <span class="clip" title={name}>
        {heldOut && <Star />}
        {name}
      </span>
      <span class="detail">{detail}</span>
    </li>
  );
}

export function RankList({ label, rows, detail }: RankListProps) {
  return (
    <ol class="ranking" aria-label={label}>
      {rows.map((row) => (
        <RankRow key={row.document.id} row={row} detail={detail(row)} />
      ))}
    </ol>
  );
}
