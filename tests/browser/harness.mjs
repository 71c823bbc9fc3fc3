// Serves the built site and drives it in Chromium. A test fails if the page logs an error or asks another host.

import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { after, before } from "node:test";
import { chromium } from "playwright-core";
import { dataFolder } from "../../scripts/data/folder.mjs";
import { temporaryFolder } from "../../scripts/lib/files.mjs";
import { once } from "../../scripts/lib/once.mjs";
import { root } from "../../scripts/lib/project.mjs";
import { folderHandler, serve } from "../../scripts/lib/server.mjs";
import { addPublishedData } from "../../scripts/site/data.mjs";
import { ensureBrowser, QUIET_CHROMIUM } from "../../scripts/toolchain/browsers.mjs";

export const DIST = join(root, "dist");
/** Generous, for busy machines. ADVIR_PATIENCE, in seconds, makes a broken test fail sooner. */
const PATIENCE_MS = Number(process.env.ADVIR_PATIENCE ?? 600) * 1000;
const AXE = createRequire(import.meta.url).resolve("axe-core/axe.min.js");

/** Test options that skip a test when the built site lacks a data set. */
export function needs(...names) {
  const missing = names.filter((name) => !existsSync(join(DIST, "data", name)));
  return { skip: missing.length > 0 && `the site lacks ${missing.join(" and ")}` };
}

/** The folder of the site that the publishing workflow makes: the page in dist/, with only the public data. */
export const publicSite = once(() => {
  const site = temporaryFolder();
  cpSync(DIST, site, { recursive: true, filter: (path) => path !== join(DIST, "data") });
  addPublishedData(site, dataFolder());
  return site;
});

/**
 * Call once in a test file for each site: `useSite()` has all the data, and `useSite({ isPublic: true })` is the
 * public site. The function that it returns opens the site at an address, in a fresh profile.
 * Its options are Playwright's for a context, and: `prepare(page)`, which runs before the site loads; and
 * `expectedErrors`, a pattern for the console errors that the test provokes.
 */
export function useSite({ isPublic = false } = {}) {
  let server;
  let browser;
  before(async () => {
    assert.ok(existsSync(join(DIST, "index.html")), "build the site first: npm run build");
    server = await serve([folderHandler(isPublic ? publicSite() : DIST)]);
    browser = await chromium.launch({ executablePath: ensureBrowser("chromium"), args: QUIET_CHROMIUM });
  });
  after(() => Promise.all([browser?.close(), server?.close()]));

  return async function open(t, address, { prepare, expectedErrors, ...options } = {}) {
    const defaults = { viewport: { width: 1280, height: 720 }, serviceWorkers: "block" };
    const context = await browser.newContext({ ...defaults, ...options });
    context.setDefaultTimeout(PATIENCE_MS);
    const problems = watchForProblems(context, server.url);
    t.after(async () => {
      await context.close();
      assert.deepEqual(
        problems.filter((problem) => !expectedErrors?.test(problem)),
        [],
      );
    });
    const page = await context.newPage();
    await prepare?.(page);
    await page.goto(address.includes("://") ? address : `${server.url}#${address}`);
    return page;
  };
}

function watchForProblems(context, site) {
  const problems = [];
  context.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  context.on("weberror", (error) => problems.push(String(error.error().stack)));
  context.on("request", (request) => {
    if (/^https?:/.test(request.url()) && !request.url().startsWith(site)) problems.push(`asked for ${request.url()}`);
  });
  return problems;
}

/** Waits for the run's state. An error ends the wait too, and fails the test with the page's own words. */
export async function reach(page, state) {
  const status = page.locator(`[data-testid="status"]:is([data-state="${state}"], [data-state="error"])`);
  await status.waitFor({ state: "attached" });
  if (state === "error") return;
  assert.deepEqual(await page.getByTestId("failure").allTextContents(), []);
}

/** Waits until every panel has had its answer from the model. */
export async function settle(page) {
  await page.locator('[data-testid="status"]:not([data-state="loading"])').waitFor({ state: "attached" });
  await page.waitForFunction(
    () =>
      !/Asking the model|Attacking…/.test(document.body.textContent) &&
      !document.querySelector('main [aria-busy="true"]'),
  );
}

/** A figure that the page marks with a test id. */
export async function figure(page, testId = "ndcg@5") {
  return Number((await page.getByTestId(testId).textContent()).replaceAll(",", ""));
}

/** The numbers in an element's text, in order. */
export async function numbersIn(locator) {
  return ((await locator.innerText()).match(/−?\d+(\.\d+)?/g) ?? []).map((text) => Number(text.replace("−", "-")));
}

export function panel(page, name) {
  return page.locator(`[data-panel="${name}"]`);
}

export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).click();
}

export function notice(page, text) {
  return page.getByTestId("notice").filter({ hasText: text });
}

/** Waits until the runs have come to rest at an epoch. */
export async function reachEpoch(page, epoch) {
  await page.getByTestId("epoch").getByText(String(epoch), { exact: true }).waitFor();
  await reach(page, epoch === 0 ? "ready" : "paused");
}

export function openTab(page, name) {
  return page.getByRole("navigation", { name: "Views" }).getByRole("link", { name, exact: true }).click();
}

/** Types a value into the settings, and waits until the page has taken it. */
export async function typeSetting(page, key, value) {
  await press(page, "Settings");
  await page.getByLabel(key, { exact: true }).fill(value);
  await page.keyboard.press("Enter");
  const isTaken = (keys) => keys.get(key) === value && ![...keys.keys()].some((other) => other.endsWith(`.${key}`));
  await page.waitForURL((url) => isTaken(new URLSearchParams(url.hash.slice(1))));
  await press(page, "Close");
}

/** The options that `copiedLink` needs. */
export const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };

export async function copiedLink(page) {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await press(page, "Copy link");
  await page.getByText("Link copied").waitFor();
  let link = "";
  while (!link) link = await page.evaluate(() => navigator.clipboard.readText());
  return link;
}

/** The keys of the page's address. */
export function addressOf(page) {
  return page.evaluate(() => Object.fromEntries(new URLSearchParams(location.hash.slice(1))));
}

/** Waits until an element's text is no longer what it was before `act`, and gives both texts. */
export async function changeOf(locator, act) {
  const before = await locator.innerText();
  await act();
  const deadline = Date.now() + PATIENCE_MS;
  while ((await locator.innerText()) === before) {
    assert.ok(Date.now() < deadline, `the text stayed: ${before}`);
    await locator.page().waitForTimeout(50);
  }
  return [before, await locator.innerText()];
}

/** Fails unless two elements come to show the same text. A figure keeps its old value until the new one is measured. */
export async function assertSameText(one, other) {
  const texts = () => Promise.all([one.innerText(), other.innerText()]);
  const deadline = Date.now() + PATIENCE_MS;
  let [found, wanted] = await texts();
  while (found !== wanted && Date.now() < deadline) {
    await one.page().waitForTimeout(100);
    [found, wanted] = await texts();
  }
  assert.equal(found, wanted);
}

/** Fails on any serious or critical finding of axe-core. */
export async function assertAccessible(page, what) {
  await page.addScriptTag({ path: AXE });
  const { violations } = await page.evaluate(() => axe.run({ resultTypes: ["violations"] }));
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  const findings = serious.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  );
  assert.deepEqual(findings, [], what);
}
