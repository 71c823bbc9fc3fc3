// Hands each job to a worker, where the site does its training too.

const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });

function runJob(job: object): Promise<object> {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => ("error" in data ? reject(new Error(data.error)) : resolve(data));
    worker.onerror = ({ message }) => reject(new Error(message));
    worker.postMessage(job);
  });
}

Object.assign(window, { runJob });
