// System packages. They are installed only where that needs no password: as root, on a system with apt.

import { findProgram, run } from "../lib/commands.mjs";

export const isRoot = process.getuid?.() === 0;

export function canUseApt() {
  return isRoot && findProgram("apt-get") !== undefined;
}

/** @param {string[]} packages */
export function aptInstall(packages) {
  console.error(`Installing ${packages.join(", ")}…`);
  const options = { env: { DEBIAN_FRONTEND: "noninteractive" } };
  run("apt-get", ["update", "-qq"], options);
  run("apt-get", ["install", "-y", "-qq", "--no-install-recommends", ...packages], options);
}
