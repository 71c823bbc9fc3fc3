// Which lesson and step the address names, and moving between steps.

import { batch, computed, effect, untracked } from "@preact/signals";
import { type Address, address, arrivals, goTo } from "../address/address.ts";
import { choice, dataName } from "../address/choices.ts";
import { isAvailable } from "../data/site.ts";
import { focus } from "../runs/runs.ts";
import { spotlight } from "../ui/Panel.tsx";
import { OWN } from "../words/data.ts";
import { LESSONS } from "./content/index.ts";
import type { Lesson } from "./lesson.ts";
import type { LessonName } from "./names.ts";

const [chosenLesson, chosenStep] = [choice("lesson"), choice("step")];

export const lessonName = computed(() => chosenLesson.value as LessonName | undefined);
export const activeLesson = computed(() => lessonName.value && LESSONS[lessonName.value]);
export const stepNumber = computed(() =>
  Math.min(Number(chosenStep.value ?? 1), activeLesson.value?.steps.length ?? 1),
);
export const activeStep = computed(() => activeLesson.value?.steps[stepNumber.value - 1]);

/** Whether the page holds the kind of data that the active lesson is about. */
export const hasItsData = computed(() => {
  const lesson = activeLesson.value;
  if (dataName.value !== OWN) return lesson?.data.includes(dataName.value);
  return (focus.value?.overview.value?.task ?? lesson?.task) === lesson?.task;
});

/** The site's best data for a lesson; or else the user's files, if there are any. */
export function dataFor(lesson: Lesson): string | undefined {
  return [...lesson.data, OWN].find(isAvailable);
}

/** What a teacher has set for the room, and a lesson leaves alone. */
export function roomKeys(): Address {
  const { hide, theme, speed } = address.value;
  return { hide, theme, speed };
}

function addressOf(name: LessonName, number: number): Address {
  const lesson = LESSONS[name];
  const [step, data] = [lesson.steps[number - 1], dataFor(lesson)];
  const place = { lesson: name, step: String(number) };
  return data ? { ...place, data, ...lesson.address, ...step.address } : { ...place, view: "train" };
}

/** Each step is a whole state, so that it is the same however the student got there. */
function arriveAt(state: Address, remember: boolean): void {
  batch(() => {
    goTo(state, remember);
    arrivals.value = arrivals.peek() + 1;
  });
}

export function goToStep(number: number): void {
  const name = lessonName.peek();
  if (name)
    arriveAt({ ...addressOf(name, number), ...(hasItsData.peek() && { data: dataName.peek() }), ...roomKeys() }, true);
}

export function leaveLesson(): void {
  goTo({ ...address.peek(), lesson: undefined, step: undefined }, true);
}

/** Spells out a short link such as `#lesson=push`, before any run starts. */
export function followLessons(): void {
  effect(() => {
    const name = lessonName.value;
    if (name && address.value.view === undefined) {
      untracked(() => arriveAt({ ...addressOf(name, stepNumber.value), ...address.value }, false));
    }
  });
  effect(() => {
    spotlight.value = hasItsData.value ? activeStep.value?.spot : undefined;
  });
}
