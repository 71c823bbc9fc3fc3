import { statSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ensurePackages } from "./lib/packages.mjs";
import { main, root } from "./lib/project.mjs";
import { ensureWasmTools } from "./toolchain/rust.mjs";
import { buildWasm } from "./wasm/build.mjs";

const USAGE = `Usage: npm run wasm [-- --quick]

Rebuilds pkg/ from the Rust sources, installing the tools that it lacks.

  --quick   skip link-time optimisation and wasm-opt; \`npm test\` does not accept the result`;

await main(USAGE, () => {
  const { values } = parseArgs({ options: { quick: { type: "boolean" } } });
  ensurePackages({ dev: true });
  ensureWasmTools();
  const pkg = join(root, "pkg");
  buildWasm(pkg, values.quick ? "quick" : "release");
  console.log(`Built pkg/advir_bg.wasm, ${Math.round(statSync(join(pkg, "advir_bg.wasm")).size / 1000)} kB`);
});
