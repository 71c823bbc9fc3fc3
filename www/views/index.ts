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

/** One way of using a view. */
interface Mode {
  /** The values of the address's `view` that lead here. The first opens it. */
  names: ViewName[];
  label: string;
  sentence: string;
  /** Follows the sentence until training starts. */
  invitation?: string;
  View: FunctionComponent<ViewProps>;
  /** Whether it shows one of the runs, and not all. */
  showsOneModel?: true;
}

const TRAIN = {
  sentence: "A ranker learns from clicks alone, by facing the hardest examples we can find and make.",
  invitation: "Press play.",
  showsOneModel: true,
} as const;

/** The four views, each with its modes. */
export const VIEWS: Record<string, Mode[]> = {
  Train: [
    { ...TRAIN, names: ["train"], label: "Train", View: Train },
    { ...TRAIN, names: ["sampler"], label: "Sample", View: Sampler },
    { ...TRAIN, names: ["perturbation"], label: "Perturb", View: Perturbation },
    { ...TRAIN, names: ["slow-motion"], label: "Step by step", View: SlowMotion },
  ],
  Playground: [
    {
      names: ["playground"],
      label: "Playground",
      sentence: "These generated documents have only two features, so you see the whole model. You can move them.",
      invitation: "Press play.",
      View: Playground,
    },
  ],
  Attack: [
    {
      names: ["attack"],
      label: "On the test data",
      sentence: "An attacker lowers the held-out positives and raises the rest. Which model holds up?",
      View: AttackLab,
    },
    {
      names: ["you"],
      label: "On you",
      sentence: "Bring your own taste or your own question, get a ranking, and attack it.",
      View: BeTheUser,
      showsOneModel: true,
    },
  ],
  Compare: [
    {
      names: ["race"],
      label: "Race",
      sentence: "Up to four methods train side by side, on the same data and with the same seed.",
      View: Race,
    },
    {
      names: ["experiments"],
      label: "Experiments",
      sentence: "One result can be chance. Repeat it with other seeds, and see which differences remain.",
      View: Experiments,
    },
  ],
};

/** The mode that a name leads to, and all the modes of its view. */
export function modeOf(name: ViewName): Mode & { modes: Mode[] } {
  const all = Object.values(VIEWS).flatMap((modes) => modes.map((mode) => ({ ...mode, modes })));
  return all.find(({ names }) => names.includes(name)) ?? all[0];
}
