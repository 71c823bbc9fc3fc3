// The benchmark's arithmetic. Nothing is timed here.

import assert from "node:assert/strict";
import { test } from "node:test";
import { takeTurns } from "../../bench/measuring.mjs";
import { ndcgOf } from "../../bench/split.mjs";
import { judge, toMarkdown } from "../../bench/table.mjs";

const epoch = { work: "epoch", unit: "ms", wasm: 3, native: 1, against: { name: "peer", value: 4 } };
const rowOf = (line) => toMarkdown([judge(line)]).split("\n")[2];

test("a target is judged on the wasm build alone", () => {
  assert.equal(
    rowOf({ ...epoch, target: { atMost: 0.5 } }),
    "| epoch | 3 ms | 1 ms | peer: 4 ms | 0.75× | 0.25× | ≤ 0.5× | **no** |",
  );
  assert.equal(judge({ ...epoch, target: { atMost: 1 } }).met, true);
});

test("a speed-up is the peer's time over ours", () => {
  const { wasmRatio, met } = judge({ ...epoch, wasm: 0.05, ratio: "faster", target: { atLeast: 50 } });
  assert.deepEqual([wasmRatio, met], [80, true]);
});

test("each build's share is of its own peak", () => {
  assert.match(
    rowOf({ ...epoch, against: { name: "peak", value: 4, native: 10 }, ratio: "share" }),
    /\| 75% \| 10% \|/,
  );
});

test("without a peer the target is on the figure itself, and a figure that is no number misses it", () => {
  const size = { work: "size", unit: "kB", target: { atMost: 700 } };
  assert.deepEqual(
    [699, 701, Number.NaN].map((wasm) => judge({ ...size, wasm }).met),
    [true, false, false],
  );
});

test("contestants take turns, and the warm-up is dropped", async () => {
  let turn = 0;
  const next = async () => turn++;
  assert.deepEqual(await takeTurns({ a: next, b: next }, 2), { a: [2, 4], b: [3, 5] });
});

test("the peers' NDCG leaves out users with no test positive", () => {
  const ndcg = ndcgOf(
    {
      test: [
        [0, 7],
        [2, 5],
      ],
    },
    [
      [6, 7],
      [5, 6],
      [5, 6],
    ],
  );
  assert.equal(ndcg, (1 / Math.log2(3) + 1) / 2);
});
