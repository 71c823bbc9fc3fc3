import type { Scores, Step } from "../../../pkg/advir.js";
import { fixed } from "../../ui/format.ts";

interface Lane {
  name: string;
  scores: Scores;
  /** The stages from which the lane and its loss are shown. */
  from: number;
  lossFrom: number;
  lossName: string;
  isPushed?: boolean;
}

/** The two scores on one axis: as they are, pushed, and after the update. Each lane slides out of the first. */
export function ScoreLanes({ step, stage, isVirtual }: { step: Step; stage: number; isVirtual: boolean }) {
  const { clean, perturbed } = step.example;
  const lanes: Lane[] = [
    { name: "Clean", scores: clean, from: 1, lossFrom: 3, lossName: "loss" },
    { name: "Pushed", scores: perturbed, from: 4, lossFrom: 5, lossName: isVirtual ? "KL" : "loss", isPushed: true },
    { name: "Updated", scores: step.updated, from: 6, lossFrom: 6, lossName: "loss" },
  ];
  const all = lanes.flatMap(({ scores }) => [scores.positive, scores.negative]);
  const [low, high] = [Math.min(...all), Math.max(...all)];
  const at = (score: number) => 8 + (84 * (score - low)) / (high - low || 1);
  return (
    <div class="lanes">
      {lanes.map(({ name, scores, from, lossFrom, lossName, isPushed }) => {
        const { positive, negative } = stage >= from ? scores : clean;
        const span = {
          left: `${at(Math.min(positive, negative))}%`,
          right: `${100 - at(Math.max(positive, negative))}%`,
        };
        return (
          <div key={name} class={`lane ${stage >= from ? "" : "later"} ${isPushed ? "perturbed" : ""}`}>
            <b>{name}</b>
            <div class="axis">
              {stage >= 2 && <span class="gap" style={span} />}
              <span class="pin labelled" style={{ left: `${at(positive)}%` }}>
                <b>{fixed(positive, 2)}</b>
                <i>+</i>
              </span>
              {stage >= 2 && (
                <span class="pin below sampled" style={{ left: `${at(negative)}%` }}>
                  <b>{fixed(negative, 2)}</b>
                  <i>−</i>
                </span>
              )}
            </div>
            <p>
              {stage >= lossFrom && (
                <>
                  <span class="note">{lossName}</span> <b>{fixed(scores.loss)}</b>
                </>
              )}
            </p>
          </div>
        );
      })}
    </div>
  );
}
