import type { FunctionComponent } from "preact";
import type { Run } from "../../runs/run.ts";
import { capital } from "../../ui/format.ts";
import { failure, films, type ModelName, runs, seed, trainAgain, trained } from "../models.ts";

export function progressWords(run: Run | undefined): string {
  if (!run?.overview.value) return run ? "Fetching the ratings…" : "Waiting for its turn to train…";
  const { epoch, epochs } = run.progress.value;
  return `Training in your browser: ${Math.round((100 * epoch) / (epochs || 1))}%`;
}

export function Failure() {
  return (
    <>
      <p>The model could not be trained. {capital(failure.value ?? "").replace(/\.?$/, ".")}</p>
      <button type="button" onClick={() => trainAgain(seed.peek())}>
        Try again
      </button>
    </>
  );
}

/** Stands in for a figure until its model is trained, or says why it never will be. */
export function Pending({ model = "sampling" }: { model?: ModelName }) {
  if (!films.value) return <p class="pending">A live figure belongs here, but it cannot run.</p>;
  const run = runs.value[model];
  const { epoch = 0, fraction = 0, epochs = 0 } = run?.progress.value ?? {};
  return (
    <div class="pending">
      {failure.value ? (
        <Failure />
      ) : (
        <>
          <p>{progressWords(run)}</p>
          <progress aria-label="Training" max={epochs || 1} value={epoch + fraction} />
        </>
      )}
    </div>
  );
}

/** A figure of the article's first model, shown once that is trained. */
export function onceTrained(Figure: FunctionComponent<{ run: Run }>): FunctionComponent {
  return () => {
    const run = trained("sampling");
    return run ? <Figure run={run} /> : <Pending />;
  };
}
