import { expect, test } from "vitest";
import { attackSizes, epsilonStops, usualAttack } from "../../www/views/common/scales.ts";

const clicks = (epsilon_factor, perturbation = "adversarial") => ({
  task: "recommendation",
  epsilon_factor,
  perturbation,
});

test("a recommender's sizes follow the factor for its table", () => {
  const [usual, large] = [clicks(1), clicks(0.1)];
  expect([usualAttack(usual), usualAttack(large)]).toEqual([0.005, 0.0005]);
  expect([attackSizes(usual, "gradient").at(-1), attackSizes(large, "gradient").at(-1)]).toEqual([0.02, 0.002]);
  expect([epsilonStops(usual)[1], epsilonStops(large)[1]]).toEqual([0.001, 0.0001]);
});

test("APR's ε does not follow the table", () => {
  expect(epsilonStops(clicks(0.1, "embedding"))).toEqual(epsilonStops(clicks(1, "embedding")));
  expect(epsilonStops(clicks(0.1, "embedding"))).toContain(0.5);
});
