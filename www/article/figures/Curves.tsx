// The learning curves of random and of hard negatives.

import { runs, testFigure } from "../models.ts";
import { type Line, Lines } from "../parts/Lines.tsx";
import { onceTrained } from "../parts/Pending.tsx";
import { onSampling } from "../words.ts";

export const Curves = onceTrained(() => {
  const epochs = Math.max(...[runs.value.sampling, runs.value.plain].map((run) => run?.progress.value.epochs ?? 0));
  const [hard, uniform, floor] = [testFigure("sampling"), testFigure("plain"), testFigure("popularity")];
  const lines = (["sampling", "plain"] as const).map((model): Line => {
    const curve = runs.value[model]?.curve.value ?? [];
    return { model, points: curve.map(({ epoch, test }) => ({ x: epoch, y: test["ndcg@5"] })) };
  });
  if (floor !== undefined) lines.push({ model: "popularity", points: [0, epochs].map((x) => ({ x, y: floor })) });
  return (
    <>
      <Lines lines={lines} xLabel="epochs of training" xMax={epochs} />
      <p class="finding" data-testid="sampling-finding">
        {hard === undefined || uniform === undefined ? "The second model is training…" : onSampling(hard, uniform)}
      </p>
      <figcaption>
        The flat line needs no training: it offers everyone the most liked films. The model that made your list is the
        one with hard negatives. Each method trains for its own default number of epochs.
      </figcaption>
    </>
  );
});
