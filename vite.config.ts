import { defineConfig, type Plugin } from "vite";
import { dataFolder } from "./scripts/data/folder.mjs";
import { dataHandler } from "./scripts/lib/server.mjs";

function serveData(): Plugin {
  return {
    name: "advir-data",
    configureServer(server) {
      server.middlewares.use(dataHandler(dataFolder()));
    },
  };
}

export default defineConfig({
  base: "./",
  publicDir: false,
  plugins: [serveData()],
  oxc: { jsx: { runtime: "automatic", importSource: "preact" } },
  worker: { format: "es" },
  build: { target: "es2022", assetsInlineLimit: 0 },
  optimizeDeps: { entries: ["index.html"] },
  server: { watch: { ignored: ["**/target/**", "**/.venvs/**", "**/dist/**"] } },
});
