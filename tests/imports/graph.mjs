// Who imports whom, in Rust and in TypeScript, and the circles in that.

import { posix } from "node:path";

/** @typedef {Map<string, string>} Files Each file's text, by its path. */
/** @typedef {[from: string, to: string]} Edge */

/**
 * @param {Files} files
 * @returns {Edge[]}
 */
export function scriptImports(files) {
  return [...files].flatMap(([from, text]) =>
    [...text.matchAll(/\b(?:from|import)\s*\(?"(\.[^"]+)"/g)]
      .map(([, path]) => /** @type {Edge} */ ([from, posix.join(posix.dirname(from), path)]))
      .filter(([, to]) => files.has(to)),
  );
}

const COMMENT_OR_LITERAL = /\/\/.*|\/\*[\s\S]*?\*\/|\br(#*)"[\s\S]*?"\1|"(?:\\[\s\S]|[^"\\])*"|'(?:\\.|[^'\\])'/g;
const USE = /\b(pub(?:\([^)]*\))? )?use ([^;<]+);/g;

/**
 * The paths that one `use` brings in: `a::{b, c::{self, d}}` gives three.
 * @param {string} tree
 */
function flatten(tree) {
  const innermost = /([\w:]*)\{([^{}]*)\}/;
  let text = tree;
  while (innermost.test(text)) {
    text = text.replace(innermost, (_, /** @type {string} */ start, /** @type {string} */ list) =>
      list.replace(/\s*([^,\s][^,]*)/g, `${start}$1`),
    );
  }
  return text.split(",").flatMap((item) => {
    const [path, alias] = item.trim().split(" as ");
    const names = path.replace(/::self$/, "").split("::");
    return path ? [{ names, name: alias ?? names[names.length - 1] }] : [];
  });
}

/**
 * The imports among the files of one crate, without those of its tests. A name is followed through every `pub use` to
 * the file that defines it, and passing a name on does not count as importing it.
 * @param {Files} files With paths from the crate's `src/`.
 * @returns {Edge[]}
 */
export function rustImports(files) {
  const modules = new Map(
    [...files].map(([file, text]) => {
      const code = text.replace(COMMENT_OR_LITERAL, "").split(/^#\[cfg\(test\)\]\nmod \w+ \{/m)[0];
      const uses = [...code.matchAll(USE)].flatMap(([, isPublic, tree]) =>
        flatten(tree).map((use) => ({ ...use, isPublic })),
      );
      const name = file.replace(/^(lib|main)\.rs$|(\/mod)?\.rs$/, "") || ".";
      return [name, { file, uses, body: code.replace(USE, "").replace(/\bpub\([^)]*\)/g, "") }];
    }),
  );
  /** @param {string} name @returns {boolean} */
  const isTest = (name) => {
    const declaration = new RegExp(`cfg\\((all\\()?test\\b.*\\n.*mod ${posix.basename(name)};`);
    const parent = posix.dirname(name);
    return name !== "." && (declaration.test(modules.get(parent)?.body ?? "") || isTest(parent));
  };
  /**
   * The module that defines what a path names; none if that is a module itself, or in another crate.
   * @param {string} module @param {string[]} path @param {boolean} isInside Whether the path has led to `module`.
   * @returns {string | undefined}
   */
  const owner = (module, [name, ...rest], isInside = false) => {
    if (name === undefined) return undefined;
    const next = { crate: ".", self: module, super: posix.dirname(module) }[name] ?? posix.join(module, name);
    const use = modules.get(module)?.uses.find((use) => use.name === name && name !== "*");
    if (modules.has(next) && (rest.length > 0 || !use)) return owner(next, rest, true);
    if (use && (use.names[0] !== name || rest.length === 0) && use.names.length > 1) {
      return owner(module, [...use.names, ...rest]);
    }
    return isInside ? module : undefined;
  };
  return [...modules].flatMap(([name, { file, uses, body }]) => {
    if (isTest(name)) return [];
    const inBody = new Set(body.match(/(?<![\w.]|::)(?!self\b(?!::))\w+(?:::\w+)*/g));
    const paths = [
      ...uses.filter((use) => !use.isPublic).map((use) => use.names),
      ...[...inBody].map((path) => path.split("::")),
    ];
    const used = new Set(paths.map((path) => modules.get(owner(name, path) ?? name)?.file ?? file));
    return [...used].filter((to) => to !== file).map((to) => /** @type {Edge} */ ([file, to]));
  });
}

/**
 * Every circle among the entries of one folder, at any depth. A folder imports whatever a file in it imports.
 * @param {Edge[]} edges
 * @returns {string[]} For each circle, the imports that make it.
 */
export function circles(edges) {
  /** @type {Map<string, Map<string, Edge>>} */
  const graph = new Map();
  for (const edge of edges) {
    const [from, to] = edge.map((path) => path.split("/"));
    const depth = from.findIndex((part, at) => part !== to[at]) + 1;
    const [a, b] = [from, to].map((parts) => parts.slice(0, depth).join("/"));
    graph.set(a, (graph.get(a) ?? new Map()).set(b, edge));
  }
  const found = new Set();
  for (const start of graph.keys()) {
    // A search by breadth, which gives the shortest way back to the start.
    /** @type {Map<string, Edge[]>} */
    const ways = new Map([...(graph.get(start) ?? [])].map(([next, edge]) => [next, [edge]]));
    for (const [entry, way] of ways) {
      for (const [next, edge] of graph.get(entry) ?? []) if (!ways.has(next)) ways.set(next, [...way, edge]);
    }
    const steps = ways.get(start)?.map(([from, to]) => `${from} → ${to}`);
    if (steps) found.add(steps.sort().join(", "));
  }
  return [...found];
}
