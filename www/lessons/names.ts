/** In the order of a class. */
export const LESSON_NAMES = [
  "clicks",
  "negatives",
  "push",
  "margin",
  "defence",
  "virtual",
  "few-labels",
  "care",
  "words",
] as const;

export type LessonName = (typeof LESSON_NAMES)[number];
