// Installs npm packages on first use. Nothing here may import one of them.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "./commands.mjs";
import { isCheckout, root } from "./project.mjs";

/** @param {string} path */
export function readJson(path) {
  return JSON.parse(readFileSync(path, "utf8"));
}

/**
 * Runs `npm ci` unless every package that is wanted is there in the version that the lock file names.
 * @param {{ dev?: boolean, folder?: string }} [wanted] `dev` also asks for the tools that only developers need.
 */
export function ensurePackages({ dev = false, folder = root } = {}) {
  if (!isCheckout) return;
  const { packages } = readJson(join(folder, "package-lock.json"));
  const { dependencies, devDependencies } = readJson(join(folder, "package.json"));
  /** @param {string} name */
  const manifestOf = (name) => join(folder, "node_modules", name, "package.json");
  /** @param {string} name */
  const isPresent = (name) => existsSync(manifestOf(name));
  /** @param {string} name */
  const isCurrent = (name) =>
    isPresent(name) && readJson(manifestOf(name)).version === packages[`node_modules/${name}`]?.version;

  if (Object.keys({ ...dependencies, ...(dev && devDependencies) }).every(isCurrent)) return;
  const withDev = dev || Object.keys(devDependencies ?? {}).some(isPresent);
  console.error("Installing npm packages…");
  run("npm", ["ci", withDev ? "--include=dev" : "--omit=dev", "--no-audit", "--no-fund"], { cwd: folder });
}
