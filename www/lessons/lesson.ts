// What a lesson is made of. No step states a result: a prediction is judged by measuring the live models.

import type { Task } from "../../pkg/advir.js";
import type { Address } from "../address/address.ts";

/** What the models really did. */
export interface Finding {
  /** The position of the option that came true. */
  outcome: number;
  /** The measured figures, in a sentence. */
  evidence: string;
}

export interface Prediction {
  options: string[];
  /** The outcome that the lesson's argument rests on. */
  expected: number;
  /** The name of a panel to keep covered until the student has chosen. */
  veil?: string;
  /** Changes to the address that set the trial off. */
  reveal?: Address;
  /** Runs the trial. */
  measure: () => Promise<Finding>;
  /** Shown only if the outcome is the expected one. */
  moral: string;
}

export interface LessonStep {
  text: string;
  /** The view and its state, on top of the lesson's own. */
  address: Address;
  /** The name of the panel to light up. */
  spot?: string;
  /** Whether the step needs trained models, and trains them at once. */
  trained?: true;
  prediction?: Prediction;
}

export interface Lesson {
  title: string;
  summary: string;
  task: Task;
  /** The data sets that it works on, the best first. */
  data: string[];
  /** What to open where the site has none of them. */
  bring: string;
  /** The settings that its claims depend on, so that a change of the presets cannot undo them. */
  address: Address;
  steps: LessonStep[];
}
