import type { ViewProps } from "../view.ts";
import { LearnPanel } from "./LearnPanel.tsx";
import { PerturbPanel } from "./PerturbPanel.tsx";
import { RankPanel } from "./RankPanel.tsx";
import { SamplePanel } from "./SamplePanel.tsx";
import "./train.css";

/** The algorithm from left to right. */
export function Train(props: ViewProps) {
  return (
    <div class="panels four train">
      <SamplePanel {...props} />
      <PerturbPanel {...props} />
      <LearnPanel {...props} />
      <RankPanel {...props} />
    </div>
  );
}
