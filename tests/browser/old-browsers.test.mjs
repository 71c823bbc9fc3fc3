// Chromium stands in for older browsers: whatever MDN's data say that they lack is taken out of it.

import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import { OLDEST } from "../../scripts/site/browsers.mjs";
import { needs, reach, settle, useSite } from "./harness.mjs";

const compatibility = createRequire(import.meta.url)("@mdn/browser-compat-data");
const open = useSite();

function has(browser, version, { __compat }) {
  const isOldEnough = ({ version_added: added }) =>
    added && added.replace("≤", "").localeCompare(version, "en", { numeric: true }) <= 0;
  const isPlain = ({ flags, prefix, alternative_name }) => !flags && !prefix && !alternative_name;
  return [__compat.support[browser.toLowerCase()]].flat().some((support) => isPlain(support) && isOldEnough(support));
}

/** The paths, from the global object, of the classes and members that one of these browsers lacks. */
function lackedBy(browsers) {
  const isLacked = (feature) => feature.__compat && !Object.entries(browsers).every((one) => has(...one, feature));
  const { api, javascript } = compatibility;
  return Object.entries({ ...api, ...javascript.builtins }).flatMap(([name, feature]) => {
    if (isLacked(feature)) return [name];
    const pathsOf = (member) => {
      if (name === "Window") return [member];
      if (member.endsWith("_static")) return [`${name}.${member.replace("_static", "")}`];
      // For JavaScript's own classes, the data do not say which members are static.
      return [`${name}.prototype.${member}`, ...(name in api ? [] : [`${name}.${member}`])];
    };
    return Object.keys(feature).flatMap((member) => (isLacked(feature[member]) ? pathsOf(member) : []));
  });
}

function remove(paths) {
  for (const steps of paths.map((path) => path.split("."))) {
    const last = steps.pop();
    const owner = steps.reduce((object, step) => object?.[step], globalThis);
    if (owner) Reflect.deleteProperty(owner, last);
  }
}

/** Takes the features out of the page and out of its workers. */
function without(features) {
  const script = `(${remove})(${JSON.stringify(features)});`;
  return async (page) => {
    await page.addInitScript(script);
    await page.context().route("**/assets/main-*.js", async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, body: script + (await response.text()) });
    });
  };
}

test(
  "the article, a lesson and every view use nothing that the oldest browsers lack",
  needs("ml-small-2016"),
  async (t) => {
    const page = await open(t, "", { prepare: without(lackedBy(OLDEST)) });
    await reach(page, "done");
    await page.getByTestId("sampling-survivors").getByText("top").waitFor();
    await page.evaluate(() => location.assign("#data=ml-small-2016&epochs=2&run=1"));
    await page.locator("main[data-view]").waitFor();
    await reach(page, "done");
    for (const scope of [page, page.workers().at(-1)])
      assert.equal(await scope.evaluate(() => typeof Map.groupBy), "undefined");
    for (const link of await page.getByRole("navigation", { name: "Views" }).getByRole("link").all()) {
      await link.click();
      await settle(page);
    }
    await page.evaluate(() => location.assign("#lesson=margin&step=3"));
    await page.getByTestId("guide").waitFor();
    await reach(page, "done");
  },
);

/** A browser that knows nothing of a feature of CSS. */
function withoutCss(feature) {
  return (page) =>
    page.addInitScript((feature) => {
      const { supports } = CSS;
      CSS.supports = (...question) => !question.join().includes(feature) && supports(...question);
    }, feature);
}

const { css, api } = compatibility;
for (const [browser, older, feature, prepare] of [
  ["Safari", "16.3", api.DecompressionStream, without(["DecompressionStream"])],
  ["Chrome", "110", css.types.color["color-mix"], withoutCss("color-mix")],
  ["Firefox", "120", css.selectors.has, withoutCss(":has")],
]) {
  test(`${browser} ${older} is told that it is too old, and which version will do`, async (t) => {
    assert.deepEqual([has(browser, older, feature), has(browser, OLDEST[browser], feature)], [false, true]);
    for (const address of ["", "view=train"]) {
      const page = await open(t, address, { prepare });
      assert.match(await page.getByRole("alert").innerText(), new RegExp(`too old.*${browser} ${OLDEST[browser]}`));
      await page.getByRole("heading", { name: "Clicks never say no" }).waitFor();
    }
  });
}
