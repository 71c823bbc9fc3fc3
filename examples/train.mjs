// Usage: node train.mjs FILE, where FILE holds ratings, LETOR rows, or questions and answers.
import { readFileSync } from "node:fs";
import init, { Lab } from "advir-lab";

// In a browser, `await init()` finds the module by itself.
await init({ module_or_path: readFileSync(new URL(import.meta.resolve("advir-lab/advir_bg.wasm"))) });
const name = process.argv[2];
const lab = new Lab([{ name, bytes: readFileSync(name) }], { method: "advir", settings: { epochs: 50 } });
lab.train();
console.log("NDCG@5", lab.evaluate()["ndcg@5"].toFixed(3));
