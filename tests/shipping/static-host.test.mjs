import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { listFiles } from "../../scripts/lib/files.mjs";
import { root } from "../../scripts/lib/project.mjs";
import { DIST, needs } from "../browser/harness.mjs";
import { newPage, plainHost, train } from "./helpers.mjs";

for (const [data, options] of [
  ["toy", {}],
  ["ml-100k", needs("ml-100k")],
  ["insuranceqa", needs("insuranceqa")],
]) {
  test(
    `${data} works under a sub-path of a plain host, and no other host is asked for anything`,
    options,
    async (t) => {
      const [host, page] = [await plainHost(t, DIST), await newPage(t)];
      const requested = [];
      page.context().on("request", (request) => requested.push(request.url()));

      const method = data === "insuranceqa" ? "bm25" : "advir";
      assert.ok((await train(page, host.url, `data=${data}&method=${method}`)) > 0.3);

      assert.ok(
        requested.some((url) => url.endsWith(".wasm")),
        "the worker's requests are seen too",
      );
      assert.deepEqual(
        requested.filter((url) => /^(http|ws)/.test(url) && !url.startsWith(host.url)),
        [],
      );
      assert.deepEqual(host.notFound, []);
    },
  );
}

test("both pages link to the licences, which cover the libraries, the fonts and the crates", async (t) => {
  const [host, page] = [await plainHost(t, DIST), await newPage(t)];
  for (const address of ["", "#data=toy"]) {
    await page.goto("about:blank");
    await page.goto(host.url + address);
    const link = page.getByRole("link", { name: "Licences" });
    assert.equal(await link.evaluate(({ href }) => href), `${host.url}licenses.txt`);
  }
  const text = readFileSync(join(DIST, "licenses.txt"), "utf8");
  const fonts = ["@fontsource/fraunces", "@fontsource/atkinson-hyperlegible-next"];
  for (const name of ["advir-lab", "preact", "uplot", ...fonts, "ndarray", "wasm-bindgen", "miniz_oxide"]) {
    assert.match(text, new RegExp(`^## ${name} - \\d`, "m"));
  }
  assert.match(text, /SIL OPEN FONT LICENSE/i);
});

test("the site holds no path of the machine that built it", () => {
  const files = listFiles(DIST).filter((name) => !name.startsWith("data/"));
  assert.ok(files.includes("index.html"));
  assert.deepEqual(
    files.filter((name) => readFileSync(join(DIST, name)).includes(`${root}/`)),
    [],
  );
});
