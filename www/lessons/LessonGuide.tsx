import { useEffect } from "preact/hooks";
import { arrivals } from "../address/address.ts";
import { dataName, shown } from "../address/choices.ts";
import { isAvailable } from "../data/site.ts";
import { hurry } from "../runs/transport.ts";
import { Icon, IconButton } from "../ui/Icon.tsx";
import { LESSONS } from "./content/index.ts";
import { lessonLink } from "./LessonList.tsx";
import type { Lesson, LessonStep } from "./lesson.ts";
import { LESSON_NAMES, type LessonName } from "./names.ts";
import { Predict } from "./Predict.tsx";
import { goToStep, hasItsData, leaveLesson, lessonName, stepNumber } from "./progress.ts";
import "./lessons.css";

function StepBody({ step }: { step: LessonStep }) {
  useEffect(() => void (step.trained && hurry()), [step]);
  return (
    <>
      <p class="step-text">{step.text}</p>
      {step.prediction && <Predict prediction={step.prediction} />}
    </>
  );
}

function Turns({ name, lesson }: { name: LessonName; lesson: Lesson }) {
  const [number, next] = [stepNumber.value, LESSON_NAMES.at(LESSON_NAMES.indexOf(name) + 1)];
  return (
    <div class="turns">
      <button type="button" data-turn="back" disabled={number === 1} onClick={() => goToStep(number - 1)}>
        <Icon name="back" /> Back
      </button>
      <button type="button" class="quiet small" title="Undo your changes to this step" onClick={() => goToStep(number)}>
        Restart step
      </button>
      {number < lesson.steps.length ? (
        <button type="button" data-turn="forward" onClick={() => goToStep(number + 1)}>
          Next <Icon name="forward" />
        </button>
      ) : (
        next &&
        shown("lessons") && (
          <a class="button" href={lessonLink(next)} data-turn="forward">
            Next lesson
          </a>
        )
      )}
    </div>
  );
}

function NeedsData({ lesson }: { lesson: Lesson }) {
  const carried = lesson.data.some(isAvailable);
  return (
    <p class="step-text" data-testid="needs-data">
      {carried
        ? "This lesson is about other data. Restart the step to return to them."
        : `This site does not carry the data for this lesson. Drop ${lesson.bring} on the page.`}
    </p>
  );
}

/** The lesson's text, beside the live view that it talks about. */
export function LessonGuide() {
  const name = lessonName.value;
  if (!name) return null;
  const [lesson, number] = [LESSONS[name], stepNumber.value];
  return (
    <aside class="guide" aria-label="Lesson" data-testid="guide" data-step={number} data-steps={lesson.steps.length}>
      <header>
        <p class="note">
          Lesson {LESSON_NAMES.indexOf(name) + 1} · step {number} of {lesson.steps.length}
        </p>
        <IconButton icon="close" label="Leave the lesson" onClick={leaveLesson} />
        <h2>{lesson.title}</h2>
      </header>
      {hasItsData.value ? (
        <StepBody key={`${arrivals.value} ${dataName.value}`} step={lesson.steps[number - 1]} />
      ) : (
        <NeedsData lesson={lesson} />
      )}
      <Turns name={name} lesson={lesson} />
    </aside>
  );
}
