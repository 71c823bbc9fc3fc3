import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { listFiles } from "../../scripts/lib/files.mjs";
import { root } from "../../scripts/lib/project.mjs";
import { circles, rustImports, scriptImports } from "./graph.mjs";

function filesIn(folder, pattern) {
  const names = listFiles(join(root, folder)).filter((name) => pattern.test(name) && !name.includes("node_modules"));
  return new Map(names.map((name) => [name, readFileSync(join(root, folder, name), "utf8")]));
}

const crates = ["src", "cli/src", ...readdirSync(join(root, "crates")).map((name) => `crates/${name}/src`)];
const sources = [
  ...crates.map((folder) => [folder, rustImports(filesIn(folder, /\.rs$/))]),
  ["www", scriptImports(filesIn("www", /\.tsx?$/))],
];

for (const [folder, edges] of sources) {
  test(`no import goes in a circle in ${folder}, at any depth`, () => {
    assert.ok(edges.length > 0);
    assert.deepEqual(circles(edges), []);
  });
}

test("the library imports only downwards, in the order of the groups in src/lib.rs, and never from compat", () => {
  const groups = readFileSync(join(root, "src/lib.rs"), "utf8").split("\n\n");
  const moduleOf = (file) => file.split(/[/.]/)[0];
  const depth = (file) => groups.findIndex((group) => group.includes(`mod ${moduleOf(file)};`));
  const isWrong = ([from, to]) => depth(to) < depth(from) || (moduleOf(to) === "compat" && moduleOf(from) !== "compat");
  assert.deepEqual(sources[0][1].filter(isWrong), []);
});

const rustCircles = (files) => circles(rustImports(new Map(Object.entries(files))));

test("a circle in Rust is found through re-exports, through paths in code, and between a module and its child", () => {
  const files = {
    "lib.rs": "mod a;\npub use a::{deep::{One as First}, Two};",
    "a/mod.rs": "pub mod deep;\nmod two;\npub use two::Two;",
    "a/deep/mod.rs": "pub struct One(crate::Two);",
    "a/two.rs": "use crate::First;\npub struct Two;",
  };
  assert.deepEqual(rustCircles(files), ["a/deep/mod.rs → a/two.rs, a/two.rs → a/deep/mod.rs"]);
  assert.deepEqual(rustCircles({ ...files, "a/two.rs": "// use crate::First;\npub struct Two;" }), []);
  const child = { "lib.rs": "mod a;\nfn top() { a::low() }", "a.rs": "use super::top;" };
  assert.deepEqual(rustCircles(child), ["a.rs → lib.rs, lib.rs → a.rs"]);
});

test("two folders that import each other are a circle, although no two files are", () => {
  const files = {
    "a/x.ts": 'import type { Y } from "../b/y.ts";',
    "b/y.ts": "",
    "b/z.ts": 'import("../a/w.ts")',
    "a/w.ts": "",
  };
  assert.deepEqual(circles(scriptImports(new Map(Object.entries(files)))), ["a/x.ts → b/y.ts, b/z.ts → a/w.ts"]);
});
