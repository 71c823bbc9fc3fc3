// Builds the wasm package.

import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { capture, run } from "../lib/commands.mjs";
import { temporaryFolder } from "../lib/files.mjs";
import { root } from "../lib/project.mjs";
import { crateLicenses, downloadedCrates } from "./licenses.mjs";
import { hashSources, writeStamp } from "./stamp.mjs";
import { splitTypes } from "./types.mjs";

/** What rustc emits for wasm32 by default, and SIMD. */
const WASM_FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue"];

/**
 * The hot loops ask for their own inlining, so inlining less elsewhere makes the module far smaller at little cost.
 * Optimising for size would also stop those loops from being unrolled and vectorised.
 */
const LESS_INLINING = ["-Cllvm-args=-inline-threshold=15", "-Cllvm-args=-inlinehint-threshold=45"];

/** Without this, loading a short row of weights becomes a `memory.copy`, which takes longer than the loads. */
const COPY_IN_LOOPS = "-Cllvm-args=-disable-loop-idiom-memcpy";

/**
 * wasm-opt would inline every function that has one caller, and so undo the `#[inline(never)]` that keeps each
 * training loop in a function of its own.
 */
const SMALL_FUNCTIONS = "--one-caller-inline-max-function-size=500";

/** The folders that hold the downloaded crates. Their names include the registry's host. */
function crateFolders() {
  return [...new Set(downloadedCrates().map((crate) => dirname(dirname(crate.manifest_path))))];
}

/**
 * Panic messages name source files. This gives a neutral name to each folder of the machine that they could be in.
 * @returns {[folder: string, name: string][]}
 */
function pathRemaps() {
  const standardLibrary = join(capture("rustc", ["--print", "sysroot"]).stdout, "lib/rustlib/src/rust");
  const names = Object.fromEntries(crateFolders().map((folder) => [folder, "crates"]));
  return Object.entries({ [root]: ".", [standardLibrary]: "rust", ...names });
}

/**
 * A standard library that was built on this machine has its paths compiled in, out of reach of rustc's flags.
 * They are overwritten at the same length, so that nothing in the module moves.
 * @param {string} wasm
 * @param {[folder: string, name: string][]} remaps
 */
function overwritePaths(wasm, remaps) {
  const bytes = readFileSync(wasm);
  for (const [folder, name] of remaps.filter(([folder]) => folder !== root)) {
    const neutral = name.padStart(Buffer.byteLength(folder), "_");
    for (let at = bytes.indexOf(folder); at >= 0; at = bytes.indexOf(folder, at)) bytes.write(neutral, at);
  }
  writeFileSync(wasm, bytes);
}

/** @param {string} wasm */
function optimise(wasm) {
  const wasmOpt = join(root, "node_modules/binaryen/bin/wasm-opt");
  const features = WASM_FEATURES.map((feature) => `--enable-${feature}`);
  const options = ["-Os", SMALL_FUNCTIONS, "--strip-debug", "--strip-producers"];
  run(process.execPath, [wasmOpt, ...options, ...features, wasm, "-o", wasm]);
}

/**
 * Builds elsewhere first, so that a failed build leaves the old package in place.
 * @param {string} pkg The folder to fill.
 * @param {"release" | "quick"} profile
 * @param {string[]} [features] The crate's features to switch on. The package that users get has none.
 */
export function buildWasm(pkg, profile, features = []) {
  const remaps = pathRemaps();
  // These flags replace those of .cargo/config.toml, so SIMD is asked for again.
  const flags = [
    "-Ctarget-feature=+simd128",
    ...LESS_INLINING,
    COPY_IN_LOOPS,
    ...remaps.map((remap) => `--remap-path-prefix=${remap.join("=")}`),
  ];
  const env = { CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f") };
  const sources = hashSources(root);
  const staging = temporaryFolder();
  const options = ["--target", "web", "--out-dir", staging, "--out-name", "advir", "--mode", "no-install"];
  const profileOptions = profile === "release" ? ["--release"] : ["--profile", profile];
  const rest = ["--no-pack", "--no-opt", ...features.flatMap((feature) => ["--features", feature])];
  run("wasm-pack", ["--log-level", "warn", "build", ...options, ...profileOptions, ...rest], { env });

  rmSync(join(staging, ".gitignore"), { force: true });
  const types = splitTypes(readFileSync(join(staging, "advir.d.ts"), "utf8"));
  for (const [name, text] of Object.entries(types)) writeFileSync(join(staging, name), text);
  const wasm = join(staging, "advir_bg.wasm");
  overwritePaths(wasm, remaps);
  if (profile === "release") {
    optimise(wasm);
    writeFileSync(join(staging, "licenses.txt"), crateLicenses());
  }
  writeStamp(staging, { profile, sources });
  rmSync(pkg, { recursive: true, force: true });
  mkdirSync(pkg);
  cpSync(staging, pkg, { recursive: true });
}
