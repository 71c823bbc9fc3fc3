import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { address, goTo } from "../address/address.ts";
import { view } from "../address/choices.ts";
import { restart, state } from "../runs/runs.ts";
import { messageOf } from "../ui/format.ts";
import { concealed } from "../ui/Panel.tsx";
import { notebook, record } from "./answers.ts";
import type { Lesson, LessonStep, Prediction } from "./lesson.ts";
import { judge } from "./measures.ts";
import { type Answers, noteOf } from "./notebook.ts";
import { Prose } from "./Prose.tsx";
import { liveBench } from "./trials.ts";

interface PredictProps {
  lesson: Lesson;
  step: LessonStep;
  prediction: Prediction;
}

function Verdict({ lesson, prediction, guess, result }: PredictProps & Answers & Required<Pick<Answers, "result">>) {
  const usual = prediction.options[prediction.expected];
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => void element.current?.scrollIntoView({ block: "nearest" }), []);
  return (
    <div ref={element} class="verdict stack" data-testid="verdict" data-holds={String(result.outcome === usual)}>
      <p>
        {guess && <b>{guess === result.outcome ? "As you predicted. " : "Not as you predicted. "}</b>}
        <span lang={lesson.language}>{result.evidence}</span>
      </p>
      {result.outcome === usual ? (
        <Prose lesson={lesson} blocks={prediction.explanation} />
      ) : (
        <p>
          With the lesson's own data and settings, the usual outcome is “{usual}”. This run went otherwise. What is
          different here?
        </p>
      )}
    </div>
  );
}

/**
 * Runs the trial. One that has been run before runs again at once, so that the figure is trained. Its first result
 * stands, because the prediction was about that one.
 */
function useTrial({ lesson, step, prediction }: PredictProps, wasRun: boolean) {
  const [trial, setTrial] = useState<{ isRunning?: true; problem?: string; evidence?: string }>({});
  const isShown = useRef(true);
  const run = async () => {
    setTrial({ isRunning: true });
    goTo({ ...address.peek(), ...prediction.reveal });
    try {
      const { outcome, evidence } = await judge(prediction, liveBench());
      if (isShown.current && !wasRun)
        record(lesson, step, { result: { outcome: prediction.options[outcome], evidence } });
      setTrial({ evidence });
    } catch (error) {
      setTrial({ problem: messageOf(error) });
    }
  };
  useEffect(() => {
    if (wasRun) void run();
    return () => {
      isShown.current = false;
    };
  }, []);
  return { ...trial, run };
}

/** The student commits to an answer; then the models give theirs. A room that votes by hand need not choose one. */
export function Predict(props: PredictProps) {
  const { lesson, step, prediction } = props;
  const note = noteOf(notebook.value, lesson, step);
  const result = note?.result && prediction.options.includes(note.result.outcome) ? note.result : undefined;
  const { isRunning = false, problem, evidence, run } = useTrial(props, result !== undefined);
  const isCommitted = isRunning || result !== undefined;
  useLayoutEffect(() => {
    concealed.value = !isCommitted && !problem;
    return () => {
      concealed.value = false;
    };
  }, [isCommitted, problem]);
  const findOut = () => {
    if (isRunning) return;
    // Models from an earlier step start again, so that the room sees them learn.
    if (!step.trained && state.peek() === "done" && view.peek() !== "experiments") restart();
    void run();
  };
  return (
    <>
      <fieldset class="options" disabled={isCommitted}>
        <legend class="note">Your prediction</legend>
        {prediction.options.map((option) => (
          <label key={option} class={result?.outcome === option ? "true" : ""}>
            <input
              type="radio"
              name="prediction"
              checked={note?.guess === option}
              onChange={() => record(lesson, step, { guess: option })}
            />
            <span lang={lesson.language}>{option}</span>
            {result?.outcome === option && <b>✓ measured</b>}
          </label>
        ))}
      </fieldset>
      {!result && (
        <button
          type="button"
          class="primary"
          aria-disabled={isRunning}
          // A clicker's key stays with this button while the trial runs, so it cannot skip the verdict.
          data-advance={problem ? undefined : ""}
          onClick={findOut}
        >
          {isRunning ? "Running…" : "Find out"}
        </button>
      )}
      <div aria-live="polite">
        {problem && !result && (
          <p data-testid="verdict">There is no result, because {problem}. Try again, or restart the step.</p>
        )}
        {result && <Verdict {...props} guess={note?.guess} result={result} />}
        {result && evidence && evidence !== result.evidence && (
          <p class="note" data-testid="remeasured">
            Measured again, with other settings or data: <span lang={lesson.language}>{evidence}</span>
          </p>
        )}
      </div>
    </>
  );
}
