// Builds the page, without data.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { Failure, messageOf, root } from "../lib/project.mjs";
import { siteConfig } from "./config.mjs";

/** @param {string} outDir The folder to fill. It is emptied first. */
export async function buildPage(outDir) {
  if (!existsSync(join(root, "pkg/advir_bg.wasm"))) throw new Failure("pkg/ is missing; build it with `npm run wasm`");
  const config = siteConfig();
  try {
    await build({
      ...config,
      configFile: false,
      logLevel: "warn",
      build: { ...config.build, outDir, emptyOutDir: true },
    });
  } catch (error) {
    throw new Failure(`the page could not be built: ${messageOf(error)}`);
  }
}
