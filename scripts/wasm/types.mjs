// wasm-bindgen declares every type in one file. This parts the public ones from the page's protocol.

import { Failure } from "../lib/project.mjs";

/** What scripts may rely on, with every type that these mention. `default` is `init`. */
const PUBLIC = ["Lab", "Model", "randomSeed", "initSync", "default"];

const DECLARATION = /^(?:\/\*\*(?:(?!\*\/)[\s\S])*\*\/\n)?export (?:(default)|\w+ (\w+))/gm;

/** @param {string} text */
function declarationsIn(text) {
  const starts = [...text.matchAll(DECLARATION)];
  /** @type {Map<string, string>} */
  const declarations = new Map();
  for (const [at, start] of starts.entries()) {
    const name = start[1] ?? start[2];
    // TypeScript would merge the two without a word.
    if (declarations.has(name)) throw new Failure(`two Rust types are both called ${name} in TypeScript. Rename one.`);
    declarations.set(name, text.slice(start.index, starts[at + 1]?.index).trim());
  }
  return declarations;
}

/**
 * @param {string} text What wasm-bindgen wrote.
 * @returns {Record<"advir.d.ts" | "protocol.d.ts", string>}
 */
export function splitTypes(text) {
  const declarations = declarationsIn(text);
  const isPublic = new Set(PUBLIC);
  for (const name of isPublic) {
    const code = declarations.get(name)?.replace(/\/\*[\s\S]*?\*\/|"[^"]*"/g, "") ?? "";
    for (const word of code.match(/\b[A-Z]\w*/g) ?? []) if (declarations.has(word)) isPublic.add(word);
  }
  /** @param {boolean} wanted */
  const joined = (wanted) =>
    [...declarations].flatMap(([name, code]) => (isPublic.has(name) === wanted ? [code] : [])).join("\n\n");
  return {
    "advir.d.ts": `// The library's public types.\n\n${joined(true)}\n`,
    "protocol.d.ts": `// The classes and messages that serve the page's worker. They may change in any version.
// Only a project that includes this file sees them, as further exports of advir.js.

import "./advir.js";

declare module "./advir.js" {
${joined(false).replace(/^(?=.)/gm, "  ")}
}
`,
  };
}
