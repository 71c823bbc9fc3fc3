// Draws each of the figures that figure-names.ts lists.

import type { FunctionComponent } from "preact";
import type { FigureName } from "../address/views.ts";
import { FROM } from "../charts/dots/scene.ts";
import { runs } from "../runs/runs.ts";
import { AttackTools, VictimPanel } from "./attack/AttackLab.tsx";
import { AskFigure, BeTheUser } from "./attack/BeTheUser.tsx";
import { FeaturesFigure } from "./attack/FeaturePanels.tsx";
import { BoundsPanel, RobustnessPanel } from "./attack/RobustnessPanels.tsx";
import { Scorecard } from "./attack/Scorecard.tsx";
import { SpammerFigure } from "./attack/Spammer.tsx";
import { ExperimentPanel, SignificancePanel } from "./experiments/Experiments.tsx";
import { Boards, PlaygroundDials } from "./playground/Playground.tsx";
import { CurvesPanel, StandingsPanel } from "./race/Race.tsx";
import { ItemMap } from "./train/ItemMap.tsx";
import { LearnPanel } from "./train/LearnPanel.tsx";
import { MistakesPanel } from "./train/MistakesPanel.tsx";
import { EtaFigure, PerturbFigure } from "./train/PerturbPanels.tsx";
import { PictureAt } from "./train/Picture.tsx";
import { RankPanel } from "./train/RankPanels.tsx";
import { ChancesPanel, DrawsPanel, SamplerTools } from "./train/SamplePanels.tsx";
import { ScoresFigure, StagesPanel } from "./train/Stages.tsx";
import { Train } from "./train/Train.tsx";
import type { ViewProps } from "./view.ts";

type Part = FunctionComponent<ViewProps>;

const AllBoards: Part = (props) => <Boards {...props} shown={runs.value} />;

const SAMPLER: Part[] = [
  (props) => <PictureAt {...props} stage={FROM.negative} />,
  (props) => <ChancesPanel {...props} alone />,
];

/** A figure is some parts, one under the other. */
export const FIGURES: Record<FigureName, Part[]> = {
  picture: [(props) => <Train {...props} alone />],
  sample: SAMPLER,
  perturb: [PerturbFigure],
  learn: [LearnPanel],
  rank: [RankPanel],
  board: [(props) => <Boards {...props} shown={[props.run]} />],
  boards: [AllBoards],
  shapes: [PlaygroundDials, AllBoards],
  formulas: [(props) => <StagesPanel {...props} alone />],
  scores: [ScoresFigure],
  distribution: SAMPLER,
  draws: [SamplerTools, DrawsPanel],
  "false-negatives": [MistakesPanel],
  eta: [EtaFigure],
  map: [ItemMap],
  attack: [AttackTools, VictimPanel],
  scorecard: [Scorecard],
  robustness: [(props) => <RobustnessPanel {...props} alone />],
  bounds: [BoundsPanel],
  spammer: [SpammerFigure],
  curves: [(props) => <CurvesPanel {...props} alone />],
  standings: [(props) => <StandingsPanel {...props} alone />],
  experiment: [ExperimentPanel],
  significance: [SignificancePanel],
  you: [BeTheUser],
  ask: [AskFigure],
  features: [FeaturesFigure],
};
