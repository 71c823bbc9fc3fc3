import { address, fragmentOf } from "../address/address.ts";
import { view } from "../address/choices.ts";
import { activeLesson } from "../lessons/progress.ts";
import { runLabel } from "../runs/RunName.tsx";
import { focus } from "../runs/runs.ts";
import { percent } from "../ui/format.ts";
import { StudyProgress } from "../views/experiments/Experiments.tsx";
import { seeds } from "../views/experiments/study.ts";
import { Glossed } from "../vocabulary/Term.tsx";
import { Buttons, Status } from "./Transport.tsx";

/** What is being trained, so that a figure never changes its data, seed or labels without a word. */
function conditions(showsOneModel: boolean): string {
  const [run, overview] = [focus.value, focus.value?.overview.value];
  if (!run || !overview) return "";
  const setting = (key: string) => overview.settings.find((setting) => setting.key === key)?.value;
  const labels = Number(setting("labels"));
  const parts = [
    showsOneModel && runLabel(run),
    overview.named?.title ?? "Your files",
    view.value === "experiments" ? `seeds 1 to ${seeds.value}` : `seed ${setting("seed")}`,
    labels < 1 && `${percent(labels)} of the labels`,
  ];
  return parts.filter(Boolean).join(" · ");
}

/** The controls of a figure that stands alone. */
export function FigureBar({ showsOneModel }: { showsOneModel: boolean }) {
  const overview = focus.value?.overview.value;
  return (
    <div class="figure-bar">
      {view.value === "experiments" ? (
        <>
          {overview && <StudyProgress overview={overview} />}
          <p class="unseen">
            <Status />
          </p>
        </>
      ) : (
        <Buttons />
      )}
      <p class="note conditions">
        <Glossed text={conditions(showsOneModel)} />{" "}
        {!activeLesson.value && (
          <a href={fragmentOf({ ...address.value, figure: undefined })} target={window === top ? undefined : "_blank"}>
            Open in AdvIR Lab
          </a>
        )}
      </p>
      {!activeLesson.value && overview?.named && (
        <p class="note credit" data-testid="credit">
          Data: {overview.named.credit} {overview.named.terms}
        </p>
      )}
    </div>
  );
}
