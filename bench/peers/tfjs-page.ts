// Runs the TensorFlow.js peer in a page, on the wasm back end with SIMD and one thread.

import { setThreadsCount, setWasmPaths } from "@tensorflow/tfjs-backend-wasm";
import plain from "@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm.wasm?url";
import simd from "@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-simd.wasm?url";
import threaded from "@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-threaded-simd.wasm?url";
import * as tf from "@tensorflow/tfjs-core";
import type { Split } from "../split.mjs";
import { FORMS, TfjsAdvir } from "./tfjs-advir.ts";

type FormName = keyof typeof FORMS;

const models = new Map<FormName, TfjsAdvir>();

async function startBackend(): Promise<Split> {
  setWasmPaths({
    "tfjs-backend-wasm.wasm": plain,
    "tfjs-backend-wasm-simd.wasm": simd,
    "tfjs-backend-wasm-threaded-simd.wasm": threaded,
  });
  setThreadsCount(1);
  tf.enableProdMode();
  const started = (await tf.setBackend("wasm")) && (await tf.env().getAsync("WASM_HAS_SIMD_SUPPORT"));
  if (!started) throw new Error("TensorFlow.js did not start its wasm back end with SIMD");
  return (await fetch("/data/split.json")).json();
}

const ready = startBackend();

/** Trains the form's model for one more epoch, and gives each user's top five as evidence that it learns. */
async function runJob({ form }: { form: FormName }): Promise<{ epochMs: number; top: number[][] }> {
  const split = await ready;
  const model = models.get(form) ?? new TfjsAdvir(split, FORMS[form]);
  models.set(form, model);
  const start = performance.now();
  model.epoch();
  const epochMs = performance.now() - start;
  return { epochMs, top: tf.tidy(() => tf.topk(model.scores(), 5).indices.arraySync()) };
}

Object.assign(window, { runJob });
