import assert from "node:assert/strict";
import { test } from "node:test";
import { splitTypes } from "../../scripts/wasm/types.mjs";

const GENERATED = `/** Unlike a Command. */
export interface Plan {
    method: Method;
}

export type Method = "Command" | "plain";

/** A message. */
export type Command = { plan: Plan };

export class Lab {
    constructor(plan: Plan);
}
`;

test("the public types are those that a public class leads to", () => {
  const names = Object.values(splitTypes(GENERATED)).map((text) => text.match(/(?<=export \w+ )\w+/g));
  assert.deepEqual(names, [["Plan", "Method", "Lab"], ["Command"]]);
});

test("two types of one name stop the build", () => {
  assert.throws(() => splitTypes(`${GENERATED}\nexport interface Plan {}\n`), /both called Plan/);
});
