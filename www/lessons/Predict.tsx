import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { change } from "../address/address.ts";
import { messageOf } from "../ui/format.ts";
import { veiled } from "../ui/Panel.tsx";
import type { Finding, Prediction } from "./lesson.ts";

function Verdict({ prediction, finding, guess }: { prediction: Prediction; finding: Finding; guess: number }) {
  const holds = finding.outcome === prediction.expected;
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => void element.current?.scrollIntoView({ block: "nearest" }), []);
  return (
    <div ref={element} class="verdict stack" data-testid="verdict" data-holds={String(holds)}>
      <p>
        <b>{guess === finding.outcome ? "As you predicted." : "Not as you predicted."}</b> {finding.evidence}
      </p>
      <p>
        {holds
          ? prediction.moral
          : `With the lesson's own data and settings the usual outcome is “${prediction.options[prediction.expected]}”. ` +
            "This run went otherwise: what is different here?"}
      </p>
    </div>
  );
}

/** The student commits to an answer; then the models give theirs. */
export function Predict({ prediction }: { prediction: Prediction }) {
  const [guess, setGuess] = useState<number>();
  const [trial, setTrial] = useState<{ isRunning?: true; finding?: Finding; problem?: string }>({});
  const { isRunning, finding, problem } = trial;
  const isCommitted = Object.keys(trial).length > 0;
  useLayoutEffect(() => {
    veiled.value = isCommitted ? undefined : prediction.veil;
    return () => {
      veiled.value = undefined;
    };
  }, [isCommitted, prediction]);
  const run = async () => {
    setTrial({ isRunning: true });
    if (prediction.reveal) change(prediction.reveal);
    setTrial(
      await prediction.measure().then(
        (finding) => ({ finding }),
        (error) => ({ problem: messageOf(error) }),
      ),
    );
  };
  return (
    <>
      <fieldset class="options" disabled={isRunning || finding !== undefined}>
        <legend class="note">Your prediction</legend>
        {prediction.options.map((option, index) => (
          <label key={option} class={finding?.outcome === index ? "true" : ""}>
            <input type="radio" name="prediction" checked={guess === index} onChange={() => setGuess(index)} />
            {option}
            {finding?.outcome === index && <b>✓ measured</b>}
          </label>
        ))}
      </fieldset>
      {!finding && (
        <button type="button" class="primary" disabled={guess === undefined || isRunning} onClick={run}>
          {isRunning ? "Running…" : "Find out"}
        </button>
      )}
      <div aria-live="polite">
        {problem && <p data-testid="verdict">No result, because {problem}. Try again, or restart the step.</p>}
        {finding && guess !== undefined && <Verdict prediction={prediction} finding={finding} guess={guess} />}
      </div>
    </>
  );
}
