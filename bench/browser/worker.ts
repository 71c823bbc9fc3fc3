// Runs the benchmark's jobs on the committed wasm package.

import init, { type OwnFile, runBenchJob } from "../../pkg/advir.js";

const started = init();
const files = new Map<string, [OwnFile]>();

async function fetchOnce(name: string): Promise<void> {
  if (files.has(name)) return;
  const response = await fetch(`/data/${name}`);
  if (!response.ok) throw new Error(`${name} was not found`);
  files.set(name, [{ file: new File([await response.blob()], name) }]);
}

async function runJob(job: { files?: string[] }): Promise<object> {
  const { memory } = await started;
  await Promise.all((job.files ?? []).map(fetchOnce));
  const before = memory.buffer.byteLength;
  const result = JSON.parse(runBenchJob(JSON.stringify(job), files));
  return { ...result, bytes: memory.buffer.byteLength - before };
}

addEventListener("message", ({ data }) => {
  runJob(data).then(postMessage, (error) => postMessage({ error: String(error) }));
});
