// Figures over all test queries. They cost as much as an epoch or more, so they are asked for only while no model trains.

import { computed, signal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import type { AttackKind, Evaluation, Overview, Spread } from "../../../pkg/advir.js";
import type { Run } from "../../runs/run.ts";
import { runs, state } from "../../runs/runs.ts";
import { attackKind, attackSize, isAttackable } from "../common/Dials.tsx";
import { chosenQuery } from "../common/QueryPicker.tsx";
import { mostTypical } from "./typical.ts";

/** Whether the models have been trained, and rest. */
export const isAtRest = computed(() => state.value === "done" || state.value === "paused");

export interface Curve {
  run: Run;
  kind: AttackKind;
  /** By size, as they come in. */
  figures: Map<number, Evaluation>;
  /** Why this attack cannot be measured on this model. */
  problem?: string;
}

/** The test figures of each run under each kind of attack, at each size. */
export function useCurves(all: Run[], kinds: AttackKind[], sizes: number[]): { curves: Curve[]; isBusy: boolean } {
  const [curves, setCurves] = useState<Curve[]>([]);
  useEffect(() => {
    const found = all.flatMap((run) => kinds.map((kind): Curve => ({ run, kind, figures: new Map() })));
    const watch = (curve: Curve, attack: number) =>
      curve.run.watch({ kind: "quality", attack, attack_kind: curve.kind }, ({ answer, problem }) => {
        if (answer?.kind === "quality") curve.figures.set(attack, answer.value);
        curve.problem ??= problem;
        setCurves([...found]);
      });
    const stops = found.flatMap((curve) => sizes.map((size) => watch(curve, size)));
    setCurves(found);
    return () => stops.forEach((stop) => void stop());
  }, [runs.value, all.map(({ name }) => name).join(), kinds.join(), sizes.join()]);
  const isMissing = ({ figures, problem }: Curve) => !problem && sizes.some((size) => !figures.has(size));
  return { curves, isBusy: sizes.length > 0 && (curves.length === 0 || curves.some(isMissing)) };
}

/** A run's test figures under the address's attack, and whether they are still being measured. */
export function useAttacked(run: Run, overview: Overview): { attacked?: Evaluation; isBusy: boolean } {
  const size = attackSize(overview);
  const { curves, isBusy } = useCurves([run], [attackKind(overview)], isAtRest.value ? [size] : []);
  return { attacked: curves[0]?.figures.get(size), isBusy };
}

/** The test query that is most like the means, for the runs and the attack's size that it was chosen for. */
const typical = signal<{ query?: string; size: number; source: string } | undefined>(undefined);

const typicalHere = computed(() =>
  typical.value?.source === runs.value[0]?.spec.sourceKey ? typical.value : undefined,
);

/** The query that is shown under attack: the chosen one, or else a typical one. */
export const attackedQuery = computed(() => chosenQuery.value ?? typicalHere.value?.query);

/** Finds a typical query whenever the models come to rest. It stays while the slider moves, so that its dots can be followed. */
export function useTypical(overview: Overview): { size?: number; isBusy: boolean; renew: () => void } {
  const [[round, setRound], [isBusy, setBusy]] = [useState(0), useState(false)];
  const [isWanted, kind] = [isAtRest.value && chosenQuery.value === undefined, attackKind(overview)];
  useEffect(() => {
    setBusy(isWanted);
    if (!isWanted) return;
    const size = attackSize(overview);
    const victims = runs.value.filter((run) => isAttackable(run.overview.peek() ?? overview));
    const spreads: (Spread | undefined)[] = [];
    const asked = [0, size].flatMap((attack) => victims.map((run) => ({ run, attack })));
    let waiting = asked.length;
    const stops = asked.map(({ run, attack }, index) => {
      const stop = run.watch({ kind: "spread", attack, attack_kind: kind }, ({ answer }) => {
        stop();
        spreads[index] = answer?.kind === "spread" ? answer.value : undefined;
        if (--waiting > 0) return;
        const query = mostTypical(spreads.filter((spread) => spread !== undefined));
        typical.value = { query, size, source: run.spec.sourceKey };
        setBusy(false);
      });
      return stop;
    });
    if (asked.length === 0) setBusy(false);
    return () => stops.forEach((stop) => void stop());
  }, [runs.value, isWanted, kind, round]);
  const size = isWanted && !isBusy && typicalHere.value?.query !== undefined ? typicalHere.value.size : undefined;
  return { size, isBusy, renew: () => setRound(round + 1) };
}
