import type { Lesson } from "../lesson.ts";
import type { LessonName } from "../names.ts";
import { care } from "./care.ts";
import { clicks } from "./clicks.ts";
import { defence } from "./defence.ts";
import { fewLabels } from "./few-labels.ts";
import { margin } from "./margin.ts";
import { negatives } from "./negatives.ts";
import { push } from "./push.ts";
import { virtual } from "./virtual.ts";
import { words } from "./words.ts";

export const LESSONS: Record<LessonName, Lesson> = {
  clicks,
  negatives,
  push,
  margin,
  defence,
  virtual,
  "few-labels": fewLabels,
  care,
  words,
};
