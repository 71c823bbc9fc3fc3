import type { FunctionComponent } from "preact";
import type { ViewName } from "../address/views.ts";
import { AttackLab } from "./attack/AttackLab.tsx";
import "./common/common.css";
import { Experiments } from "./experiments/Experiments.tsx";
import { Perturbation } from "./perturbation/Perturbation.tsx";
import { Playground } from "./playground/Playground.tsx";
import { Race } from "./race/Race.tsx";
import { Sampler } from "./sampler/Sampler.tsx";
import { SlowMotion } from "./slow-motion/SlowMotion.tsx";
import { Train } from "./train/Train.tsx";
import type { ViewProps } from "./view.ts";
import { BeTheUser } from "./you/BeTheUser.tsx";

interface ViewEntry {
  label: string;
  sentence: string;
  /** Follows the sentence until training starts. */
  invitation?: string;
  View: FunctionComponent<ViewProps>;
  /** Whether the view shows one of the runs, and not all. */
  showsOneModel?: true;
}

export const VIEWS: Record<ViewName, ViewEntry> = {
  train: {
    label: "Train",
    sentence: "A ranker learns from clicks alone, by facing the hardest examples we can find and make.",
    invitation: "Press play.",
    View: Train,
    showsOneModel: true,
  },
  playground: {
    label: "Playground",
    sentence: "These generated documents have only two features, so you see the whole model. You can move them.",
    invitation: "Press play.",
    View: Playground,
  },
  "slow-motion": {
    label: "Slow motion",
    sentence:
      "This is one training step of the model as it is now, with its own numbers. Looking at it changes nothing.",
    View: SlowMotion,
    showsOneModel: true,
  },
  sampler: {
    label: "Sampler",
    sentence:
      "Nobody labels what they dislike, so negatives are drawn from the unlabelled items. Which ones should we draw?",
    View: Sampler,
    showsOneModel: true,
  },
  perturbation: {
    label: "Perturbation",
    sentence: "η is the perturbation of length ε that harms the model most. It changes the input, so we can read it.",
    View: Perturbation,
    showsOneModel: true,
  },
  attack: {
    label: "Attack lab",
    sentence:
      "An attacker changes the inputs, to lower the held-out positives and raise the rest. Which model holds up?",
    View: AttackLab,
  },
  race: {
    label: "Race",
    sentence: "Up to four methods train side by side, on the same data and with the same seed.",
    View: Race,
  },
  experiments: {
    label: "Experiments",
    sentence: "One result can be chance. Repeat it with other seeds, and see which differences remain.",
    View: Experiments,
  },
  you: {
    label: "Be the user",
    sentence: "Bring your own taste or your own question, get a ranking, and attack it.",
    View: BeTheUser,
    showsOneModel: true,
  },
};
