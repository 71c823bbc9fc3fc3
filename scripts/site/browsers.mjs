// The oldest browsers that the page works in. index.html turns away older ones, by the features that they lack.

export const OLDEST = { Chrome: "111", Edge: "111", Firefox: "121", Safari: "16.4" };

/** The bundler rewrites syntax and CSS that these do not know. */
export const BUILD_TARGETS = Object.entries(OLDEST).map(([name, version]) => name.toLowerCase() + version);

/**
 * A Vite plugin that names the browsers in the page's message for older ones.
 * @returns {import("vite").Plugin}
 */
export function oldestBrowsers() {
  const names = Object.entries(OLDEST).map((browser) => browser.join(" "));
  const list = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(names);
  return {
    name: "advir-oldest-browsers",
    transformIndexHtml: { order: "pre", handler: (html) => html.replace("{oldest browsers}", list) },
  };
}
