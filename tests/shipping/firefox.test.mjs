// Playwright cannot drive a stock Firefox, so these tests speak WebDriver BiDi through Puppeteer.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import puppeteer from "puppeteer-core";
import { ensureBrowser } from "../../scripts/toolchain/browsers.mjs";
import { DIST, needs } from "../browser/harness.mjs";
import { newPage, PATIENCE_MS, plainHost, train } from "./helpers.mjs";

const STATUS = '[data-testid="status"]';
const FINISHED = `${STATUS}:is([data-state="done"], [data-state="error"])`;
const NDCG = '[data-testid="ndcg@5"]';
const PLAY = "button.play";

const firefox = await puppeteer.launch({
  browser: "firefox",
  executablePath: ensureBrowser("firefox"),
  timeout: PATIENCE_MS,
});
after(() => firefox.close());

/**
 * Opens the site in a new tab. An uncaught error in the page fails the test.
 * @param {import("node:test").TestContext} t
 * @param {string} state
 */
async function open(t, state) {
  const [host, page] = [await plainHost(t, DIST), await firefox.newPage()];
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.setDefaultTimeout(PATIENCE_MS);
  t.after(async () => {
    await page.close();
    assert.deepEqual(errors, []);
  });
  await page.goto(`${host.url}#${state}`);
  return { host, page };
}

/** @param {import("puppeteer-core").Page} page */
async function finalNdcg(page) {
  const status = await page.waitForSelector(FINISHED);
  assert.equal(
    await status.evaluate((node) => node.dataset.state),
    "done",
    await status.evaluate((node) => node.textContent),
  );
  return page.$eval(NDCG, (node) => Number(node.textContent));
}

test("Firefox trains AdvIR on MovieLens to the same figure as Chromium", needs("ml-100k"), async (t) => {
  const { host, page } = await open(t, "data=ml-100k&method=advir&seed=1&run=1");
  const ndcg = await finalNdcg(page);
  assert.ok(ndcg >= 0.42, `NDCG@5 is ${ndcg}`);
  assert.equal(ndcg, await train(await newPage(t), host.url, "data=ml-100k&method=advir"));
});

test("in Firefox the play button starts and pauses a run on generated data", async (t) => {
  const { page } = await open(t, "data=toy&method=advir&speed=slow");
  await page.waitForSelector(`${STATUS}[data-state="ready"]`);
  await page.click(PLAY);
  await page.waitForSelector(`${STATUS}[data-state="running"]`);
  await page.click(PLAY);
  await page.waitForSelector(`${STATUS}[data-state="paused"]`);
  assert.ok((await page.$eval(NDCG, (node) => Number(node.textContent))) > 0);
});
