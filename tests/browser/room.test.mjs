import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { addressOf, changeOf, figure, needs, panel, press, reach, settle, useSite } from "./harness.mjs";

const open = useSite();

async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

test("a copied link restores the view, the settings and the trained models", needs("ml-100k"), async (t) => {
  const page = await open(t, "data=ml-100k&seed=4", { permissions: ["clipboard-read", "clipboard-write"] });
  await page.getByRole("link", { name: "Attack lab" }).click();
  await panel(page, "victim-plain").waitFor();
  await reach(page, "ready");
  await page.getByRole("slider", { name: "Attack ε" }).press("ArrowLeft");
  await page.getByLabel("User", { exact: true }).fill("42");
  await page.keyboard.press("Enter");
  for (const epoch of ["1", "2"]) {
    await press(page, "Train one epoch");
    await page.getByTestId("epoch").getByText(epoch, { exact: true }).waitFor();
    await reach(page, "paused");
  }
  await press(page, "Copy link");
  await page.getByText("Link copied").waitFor();
  const copy = await open(t, await page.evaluate(() => navigator.clipboard.readText()));
  await reach(copy, "paused");
  await Promise.all([settle(page), settle(copy)]);
  assert.equal(await figure(copy, "epoch"), 2);
  assert.equal(await copy.getByRole("main").innerText(), await page.getByRole("main").innerText());
});

test("a teacher can hide controls, and a lesson keeps them hidden", async (t) => {
  const page = await open(t, "data=toy");
  await settle(page);
  const controls = [
    page.getByRole("navigation", { name: "Views" }),
    page.getByLabel("Data", { exact: true }),
    page.getByLabel(/^Method/),
    page.getByLabel("Speed"),
    page.getByRole("button", { name: "Settings" }),
    page.getByLabel("Push ε"),
    page.getByLabel("Temperature τ"),
    page.getByRole("button", { name: "Next query" }),
    page.getByRole("button", { name: /^Save as PNG/ }),
  ];
  const present = () => Promise.all(controls.map(async (control) => (await control.count()) > 0));
  assert.deepEqual(
    await present(),
    controls.map(() => true),
  );
  await page.goto(`${page.url()}&hide=views,data,method,speed,settings,epsilon,tau,query,export`);
  await controls[0].waitFor({ state: "detached" });
  assert.deepEqual(
    await present(),
    controls.map(() => false),
  );
  await page.getByTestId("lesson").getByText("Room around the points").click();
  await panel(page, "surface-advir").waitFor();
  assert.deepEqual(
    await present(),
    controls.map(() => false),
  );
});

test("the keyboard runs the show, but not from inside a text field", async (t) => {
  const page = await open(t, "data=toy&speed=slow");
  await reach(page, "ready");
  for (const [key, state] of [
    ["Space", "running"],
    ["p", "paused"],
    ["r", "ready"],
    ["s", "paused"],
  ]) {
    await page.keyboard.press(key);
    await reach(page, state);
  }
  assert.equal(await figure(page, "epoch"), 1);
  await page.keyboard.press("t");
  await page.locator('html[data-theme="dark"]').waitFor();
  await page.keyboard.press("4");
  await page.getByLabel("Query", { exact: true }).press("7");
  assert.equal((await addressOf(page)).view, "sampler");
  await page.goBack();
  await panel(page, "rank").waitFor();
  await page.keyboard.press("?");
  assert.match(await page.getByRole("dialog").innerText(), /Play or pause/);
});

test("a chart is saved as a picture and as CSV", async (t) => {
  const page = await open(t, "data=toy&epochs=12&run=1");
  await reach(page, "done");
  const csv = await download(page, "Save as CSV: Training loss");
  const [header, ...rows] = csv.bytes.toString().trim().split("\r\n");
  assert.deepEqual([csv.name, header], ["advir-training-loss.csv", '"series","epoch","Training loss"']);
  assert.equal(rows.filter((row) => /^"(clean|pushed)",\d+,\d+\.\d+$/.test(row)).length, 24);
  const { bytes } = await download(page, "Save as PNG: Training loss");
  assert.equal(bytes.toString("latin1", 1, 4), "PNG");
  assert.ok(bytes.length > 3000, `the picture has ${bytes.length} bytes`);
});

test("with reduced motion, rows do not slide", async (t) => {
  const countAnimations = () => {
    const { animate } = Element.prototype;
    globalThis.animations = 0;
    Element.prototype.animate = function (...args) {
      globalThis.animations++;
      return animate.apply(this, args);
    };
  };
  for (const reducedMotion of ["no-preference", "reduce"]) {
    const page = await open(t, "data=toy", {
      reducedMotion,
      prepare: (page) => page.addInitScript(countAnimations),
    });
    await settle(page);
    await changeOf(panel(page, "rank").getByRole("list"), () => press(page, "Play"));
    const transition = await page
      .locator(".fill")
      .first()
      .evaluate((bar) => getComputedStyle(bar).transitionProperty);
    const isStill = reducedMotion === "reduce";
    assert.deepEqual([(await page.evaluate(() => animations)) === 0, transition === "none"], [isStill, isStill]);
  }
});

test("a second link with other data goes to its own epoch", async (t) => {
  const page = await open(t, "data=toy&shape=ring&at=2");
  await page.getByTestId("epoch").filter({ hasText: /^2$/ }).waitFor();
  await page.evaluate(() => location.assign("#data=toy&shape=xor&at=3"));
  await page.getByTestId("epoch").filter({ hasText: /^3$/ }).waitFor();
  assert.equal((await addressOf(page)).shape, "xor");
});
