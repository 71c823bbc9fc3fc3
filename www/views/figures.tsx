// Draws each of the figures that figure-names.ts lists.

import type { FunctionComponent } from "preact";
import type { FigureName } from "../address/views.ts";
import { runs } from "../runs/runs.ts";
import { AttackTools, Victim } from "./attack/AttackLab.tsx";
import { RobustnessPanel } from "./attack/RobustnessPanel.tsx";
import { Scorecard } from "./attack/Scorecard.tsx";
import { ExperimentPanel, SignificancePanel } from "./experiments/Experiments.tsx";
import { ItemMap } from "./perturbation/ItemMap.tsx";
import { EtaFigure } from "./perturbation/Perturbation.tsx";
import { Boards, PlaygroundDials } from "./playground/Playground.tsx";
import { CurvesPanel, StandingsPanel } from "./race/Race.tsx";
import { MistakesPanel } from "./sampler/MistakesPanel.tsx";
import { DistributionPanel, DrawsPanel, SamplerTools } from "./sampler/Sampler.tsx";
import { FormulasPanel, ScoresPanel } from "./slow-motion/SlowMotion.tsx";
import { FeaturesFigure } from "./texts/FeaturePanels.tsx";
import { SpammerFigure } from "./texts/Spammer.tsx";
import { LearnPanel } from "./train/LearnPanel.tsx";
import { PerturbPanel } from "./train/PerturbPanel.tsx";
import { RankPanel } from "./train/RankPanel.tsx";
import { SamplePanel } from "./train/SamplePanel.tsx";
import type { ViewProps } from "./view.ts";
import { AskFigure, BeTheUser } from "./you/BeTheUser.tsx";

type Part = FunctionComponent<ViewProps>;

const AllBoards: Part = (props) => <Boards {...props} shown={runs.value} />;

/** A figure is some parts, one under the other. */
export const FIGURES: Record<FigureName, Part[]> = {
  sample: [SamplePanel],
  perturb: [PerturbPanel],
  learn: [LearnPanel],
  rank: [RankPanel],
  board: [(props) => <Boards {...props} shown={[props.run]} />],
  boards: [AllBoards],
  shapes: [PlaygroundDials, AllBoards],
  formulas: [FormulasPanel],
  scores: [(props) => <ScoresPanel {...props} alone />],
  distribution: [SamplerTools, DistributionPanel],
  draws: [SamplerTools, DrawsPanel],
  "false-negatives": [MistakesPanel],
  eta: [EtaFigure],
  map: [ItemMap],
  attack: [AttackTools, Victim],
  scorecard: [Scorecard],
  robustness: [RobustnessPanel],
  spammer: [SpammerFigure],
  curves: [(props) => <CurvesPanel {...props} alone />],
  standings: [(props) => <StandingsPanel {...props} alone />],
  experiment: [ExperimentPanel],
  significance: [SignificancePanel],
  you: [BeTheUser],
  ask: [AskFigure],
  features: [FeaturesFigure],
};
