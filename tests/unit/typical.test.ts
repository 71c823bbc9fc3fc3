import { expect, test } from "vitest";
import { mostTypical } from "../../www/views/attack/typical.ts";

const spread = (figures: number[]) => ({
  queries: figures.map((_, index) => `q${index}`),
  figures: figures.map((figure): [number, number] => [figure, figure]),
});

test("the typical query is the one nearest to the mean", () => {
  expect(mostTypical([spread([0, 1, 0.4, 0.8])])).toBe("q2");
  expect(mostTypical([])).toBeUndefined();
});

test("one model beats the other in the example only if it does so in the means", () => {
  const [first, second] = [spread([0, 1, 1, 0, 0]), spread([1, 1, 1, 0, 0])];
  expect(mostTypical([first, second])).not.toBe("q0");
  expect(mostTypical([spread([1, 0, 0, 0, 0]), spread([1, 1, 1, 1, 1])])).toBe("q1");
});
