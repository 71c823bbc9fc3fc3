import type { FunctionComponent } from "preact";
import type { ViewName } from "../address/keys.ts";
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
  View: FunctionComponent<ViewProps>;
  /** Whether the view shows one of the runs, and not all. */
  showsOneModel?: true;
}

export const VIEWS: Record<ViewName, ViewEntry> = {
  train: {
    label: "Train",
    sentence: "A ranker learns from clicks alone, by facing the hardest examples we can find and make. Press play.",
    View: Train,
    showsOneModel: true,
  },
  playground: {
    label: "Playground",
    sentence: "Generated documents with two features, so that you see the whole model. Press play, then move things.",
    View: Playground,
  },
  "slow-motion": {
    label: "Slow motion",
    sentence: "One training step of the model as it is now, with its own numbers. Looking changes nothing.",
    View: SlowMotion,
    showsOneModel: true,
  },
  sampler: {
    label: "Sampler",
    sentence: "Nobody labels what they dislike, so negatives are drawn from the unlabelled. The question is which.",
    View: Sampler,
    showsOneModel: true,
  },
  perturbation: {
    label: "Perturbation",
    sentence: "η is the push of length ε that hurts the model most. It acts on the input, so it can be read.",
    View: Perturbation,
    showsOneModel: true,
  },
  attack: {
    label: "Attack lab",
    sentence: "An attacker who knows the model pushes every input by ε: the held-out positives down, the rest up.",
    View: AttackLab,
  },
  race: {
    label: "Race",
    sentence: "Up to four methods on the same data with the same seed, each in a worker of its own.",
    View: Race,
  },
  experiments: {
    label: "Experiments",
    sentence: "One run can be luck. Repeat it over seeds, and see which differences are left.",
    View: Experiments,
  },
  you: {
    label: "Be the user",
    sentence: "Bring your own taste or your own question, get a ranking, and attack it.",
    View: BeTheUser,
    showsOneModel: true,
  },
};
