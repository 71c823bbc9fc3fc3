// The wasm package on its own, as a script in Node would use it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { initSync, Lab } from "../../pkg/advir.js";

initSync({ module: readFileSync(new URL("../../pkg/advir_bg.wasm", import.meta.url)) });

/** Even users like even items, and odd users odd ones. */
function ratings() {
  const numbers = [...Array(40).keys()];
  const rows = numbers.flatMap((user) =>
    numbers.filter((item) => item % 2 === user % 2).map((item) => `u${user},${item}\n`),
  );
  return [{ name: "ratings.csv", bytes: Buffer.from(`user,item\n${rows.join("")}`) }];
}

test("a Lab learns, ranks, and continues from a saved run as if it had never stopped", () => {
  const plan = { method: "plain", settings: { epochs: 100 } };
  const [whole, half] = [new Lab(ratings(), plan), new Lab(ratings(), plan)];
  const untrained = whole.evaluate()["ndcg@5"];
  assert.equal(whole.train().done, true);
  assert.ok(untrained < 0.4 && whole.evaluate()["ndcg@5"] > 0.9);
  assert.equal(Number(whole.rank("u3", 1)[0].id) % 2, 1);
  assert.equal(half.train(50).epoch, 50);
  const continued = Lab.load(half.save(), ratings());
  continued.train();
  assert.deepEqual(continued.rank("u3", 40), whole.rank("u3", 40));
});

test("wrong arguments are named", () => {
  assert.throws(() => new Lab(ratings(), { settings: { tau: -1 } }), /tau must be a number from/);
  assert.throws(() => new Lab(ratings(), { method: "magic" }), /the plan cannot be used.*magic/);
  assert.throws(() => new Lab([{ name: "a.csv", bytes: "text" }]), /the files cannot be used/);
  assert.throws(() => new Lab(ratings()).rank("nobody", 3), /no query with the id "nobody"/);
});
