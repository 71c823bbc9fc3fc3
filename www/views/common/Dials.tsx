// The sliders that several views share. They write to the address, from where a run takes the new value at once.

import type { AttackKind, Overview } from "../../../pkg/advir.js";
import { address, change } from "../../address/address.ts";
import { shown } from "../../address/choices.ts";
import { chosenSetting } from "../../runs/runs.ts";
import { Select } from "../../ui/Choice.tsx";
import { Slider } from "../../ui/Slider.tsx";
import { ATTACKS, editsWords } from "../../vocabulary/attacks.ts";
import { modelTask } from "../../vocabulary/data.ts";
import { attackStops, epsilonStops, TAU_STOPS, usualAttack } from "./scales.ts";

interface DialProps {
  overview: Overview;
  hint?: string;
}

export function EpsilonDial({ overview, hint = "The length of each perturbation." }: DialProps) {
  if (!shown("epsilon")) return null;
  const value = Number(chosenSetting("epsilon") ?? overview.epsilon);
  const onChange = (epsilon: number) => change({ epsilon: String(epsilon) });
  return <Slider label="Budget ε" tone="perturbed" stops={epsilonStops(overview)} {...{ value, hint, onChange }} />;
}

export function TauDial({ overview, hint = "A low τ draws only the hardest negatives." }: DialProps) {
  if (!shown("tau")) return null;
  const value = Number(chosenSetting("tau") ?? overview.tau);
  const onChange = (tau: number) => change({ tau: String(tau) });
  return <Slider label="Temperature τ" tone="sampled" stops={TAU_STOPS} {...{ value, hint, onChange }} />;
}

/** The kind of attack that the address asks for, if it works on these data. */
export function attackKind(overview: Overview): AttackKind {
  return overview.attacks.find((kind) => kind === address.value.attack_kind) ?? "gradient";
}

/** The size of the attack that the address asks for. */
export function attackSize(overview: Overview): number {
  const kind = attackKind(overview);
  const size = Number(address.value.attack ?? usualAttack(overview, kind));
  return editsWords(kind) ? Math.ceil(size) : size;
}

/** Whether the chosen kind of attack works on a run's model. */
export function isAttackable(overview: Overview): boolean {
  return overview.attackable || editsWords(attackKind(overview));
}

export function AttackDial({ overview, hint }: DialProps) {
  if (!shown("attack")) return null;
  const kind = attackKind(overview);
  const [value, stops] = [attackSize(overview), attackStops(overview, kind)];
  const onChange = (attack: number) => change({ attack: String(attack) });
  return <Slider label={ATTACKS[kind].size} tone="perturbed" {...{ value, stops, hint, onChange }} />;
}

export function AttackKindChoice({ overview }: DialProps) {
  const kind = attackKind(overview);
  // Features describe query and document together, so there is no query to move.
  const isDistinct = (other: AttackKind) =>
    other !== "gradient-both" || other === kind || modelTask(overview) !== "search";
  const options = overview.attacks.filter(isDistinct).map((value) => ({ value, label: ATTACKS[value].label }));
  if (!shown("attack") || options.length < 2) return null;
  const choose = (next: AttackKind) =>
    change({ attack_kind: next, ...((editsWords(next) || editsWords(kind)) && { attack: undefined }) });
  return <Select label="Kind of attack" value={kind} options={options} onChange={choose} />;
}
