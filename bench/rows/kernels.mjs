// The dense kernels, as a share of the multiply-add rate that the same build reaches on registers alone.

import { ours } from "../arena.mjs";
import { most, ROUNDS, takeTurns } from "../measuring.mjs";

/**
 * @param {string} work
 * @param {string} name
 * @param {number} atLeast
 * @returns {Promise<import("../table.mjs").Line[]>}
 */
export async function againstPeak(work, name, atLeast) {
  const builds = await ours();
  /**
   * @param {keyof typeof builds} build
   * @param {string} name
   */
  const turn = (build, name) => () => builds[build].run({ kind: "kernel", name });
  const results = await takeTurns(
    {
      wasm: turn("wasm", name),
      wasmPeak: turn("wasm", "peak"),
      native: turn("native", name),
      nativePeak: turn("native", "peak"),
    },
    2 * ROUNDS,
  );
  const against = {
    name: "multiply-add rate",
    value: most(results.wasmPeak, "gflops"),
    native: most(results.nativePeak, "gflops"),
  };
  const [wasm, native] = [most(results.wasm, "gflops"), most(results.native, "gflops")];
  return [{ work, unit: "GFLOP/s", wasm, native, against, ratio: "share", target: { atLeast } }];
}
