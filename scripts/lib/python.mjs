// Finding Python, and virtual environments for the programs that we are checked and measured against.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { capture, isWindows, run } from "./commands.mjs";
import { Failure, root } from "./project.mjs";

/**
 * The first Python that has this module: `$PYTHON` if it is set, or else one on the PATH.
 * @param {string} module
 */
export function findPython(module) {
  const names = process.env.PYTHON ? [process.env.PYTHON] : ["python3", "python", "py"];
  return names.find((name) => capture(name, ["-c", `import ${module}`]).ok);
}

/**
 * Makes `.venvs/NAME` with these requirements unless it is up to date, and returns the path of its Python.
 * @param {string} name
 * @param {string} requirementsFile
 */
export function ensureVenv(name, requirementsFile) {
  const folder = join(root, ".venvs", name);
  const python = join(folder, isWindows ? "Scripts/python.exe" : "bin/python");
  const stamp = join(folder, "installed.txt");
  const requirements = readFileSync(requirementsFile, "utf8");
  if (existsSync(python) && existsSync(stamp) && readFileSync(stamp, "utf8") === requirements) return python;

  const base = findPython("venv, ensurepip");
  if (!base) throw new Failure("Python 3 with its venv module is needed. On Debian: apt-get install python3-venv");
  console.error(`Installing Python packages into .venvs/${name}…`);
  run(base, ["-m", "venv", "--clear", folder]);
  run(python, ["-m", "pip", "install", "--quiet", "--requirement", requirementsFile]);
  writeFileSync(stamp, requirements);
  return python;
}
