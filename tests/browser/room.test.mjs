import assert from "node:assert/strict";
import { test } from "node:test";
import { choose, downloaded, exported, ratings, useThem } from "./files.mjs";
import {
  addressOf,
  assertSameText,
  CLIPBOARD,
  copiedLink,
  figure,
  needs,
  panel,
  press,
  reach,
  settle,
  useSite,
} from "./harness.mjs";

const open = useSite();

test("a copied link restores the view, the settings and the trained models", needs("ml-100k"), async (t) => {
  const page = await open(t, "data=ml-100k&seed=4", CLIPBOARD);
  await page.getByRole("link", { name: "Attack", exact: true }).click();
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
  const copy = await open(t, await copiedLink(page));
  await reach(copy, "paused");
  await Promise.all([settle(page), settle(copy)]);
  assert.equal(await figure(copy, "epoch"), 2);
  await assertSameText(copy.getByRole("main"), page.getByRole("main"));
});

test("a link from a race that was paused in mid-epoch gives the same models", needs("ml-100k"), async (t) => {
  const page = await open(t, "data=ml-100k&method=plain,advir&epochs=4&speed=slow&run=1", CLIPBOARD);
  await page.waitForFunction(() => document.querySelector(".counter progress")?.value > 0.2);
  await press(page, "Pause");
  await reach(page, "paused");
  const link = await copiedLink(page);
  assert.match(link, /at=\d+\.\d+/);
  const copy = await open(t, link);
  await reach(copy, "paused");
  const figures = (page) => page.locator(".scoreboard b").allInnerTexts();
  assert.deepEqual(await figures(copy), await figures(page));
});

test("a link from a run whose setting changed on the way says that it will differ", async (t) => {
  const page = await open(t, "data=toy&at=5", CLIPBOARD);
  await reach(page, "paused");
  await page.getByRole("slider", { name: /τ/ }).press("Home");
  await copiedLink(page);
  assert.match(await page.getByTestId("notice").innerText(), /changed a setting during training/);
});

test("without a clipboard, as on plain http, the link is shown selected", async (t) => {
  const prepare = (page) => page.addInitScript(() => delete Navigator.prototype.clipboard);
  const page = await open(t, "data=toy&at=2", { prepare });
  await reach(page, "paused");
  await press(page, "Copy link");
  await page.getByRole("dialog").getByText("Link copied").waitFor();
  const selected = ({ activeElement: field } = document) => field.value.slice(field.selectionStart, field.selectionEnd);
  assert.match(await page.evaluate(selected), /^http:.*#data=toy&at=2$/);
});

test("a visit to the playground keeps the trained model and its settings", async (t) => {
  const page = await open(t, "data=toy");
  await choose(page, ratings());
  await useThem(page);
  await page.evaluate(() => location.assign("#data=own&factors=3&at=7"));
  await reach(page, "paused");
  const before = await exported(page, "Save the run");
  await page.getByRole("link", { name: "Playground" }).click();
  await panel(page, "surface-advir").waitFor();
  await press(page, "Reset");
  await page.getByRole("link", { name: "Train", exact: true }).click();
  await panel(page, "rank").waitFor();
  const after = await exported(page, "Save the run");
  assert.deepEqual([after.name, after.buffer.length], [before.name, before.buffer.length]);
  assert.deepEqual([await figure(page, "epoch"), (await addressOf(page)).factors], [7, "3"]);
});

test("a slider that is dragged for long writes the address seldom, and last with its final value", async (t) => {
  const page = await open(t, "data=toy");
  const slider = page.getByRole("slider", { name: /τ/ });
  const [writes, seconds] = await slider.evaluate(async (input) => {
    const [{ replaceState }, start] = [history, performance.now()];
    let writes = 0;
    history.replaceState = (...args) => {
      writes++;
      replaceState.apply(history, args);
    };
    for (let move = 150; move >= 0; move--) {
      input.value = move % 5;
      input.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise((resolve) => setTimeout(resolve));
    }
    return [writes, (performance.now() - start) / 1000];
  });
  assert.ok(writes > 0 && writes <= 21 + 2.5 * seconds, `${writes} writes in ${seconds} s`);
  await page.waitForURL(/tau=0\.05/);
});

test("with four methods, the top bar is one row on a projector", async (t) => {
  const page = await open(t, "data=toy&method=plain,sampling,advir-uniform,advir");
  await reach(page, "ready");
  for (const width of [1024, 1280, 1366]) {
    await page.setViewportSize({ width, height: 768 });
    const boxes = await page
      .locator(".transport :is(select, button, .scoreboard)")
      .evaluateAll((parts) => parts.map((part) => part.getBoundingClientRect().toJSON()));
    const isOneRow = Math.max(...boxes.map(({ top }) => top)) < Math.min(...boxes.map(({ bottom }) => bottom));
    assert.ok(isOneRow && boxes.every(({ right }) => right <= width), `at ${width} px`);
  }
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
    page.getByLabel("Budget ε"),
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
  await panel(page, "surface-plain").waitFor();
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
  await page.keyboard.press("3");
  await page.getByLabel("Query", { exact: true }).press("7");
  assert.equal((await addressOf(page)).view, "attack");
  await page.goBack();
  await panel(page, "rank").waitFor();
  await page.keyboard.press("?");
  assert.match(await page.getByRole("dialog").innerText(), /Play or pause/);
});

test("a chart is saved as a picture and as CSV", async (t) => {
  const page = await open(t, "data=toy&epochs=12&run=1&view=learn");
  await reach(page, "done");
  const csv = await downloaded(page, "Save as CSV: Training loss");
  const [header, ...rows] = csv.buffer.toString().trim().split("\r\n");
  assert.deepEqual([csv.name, header], ["advir-training-loss.csv", '"series","epoch","Training loss"']);
  assert.equal(rows.filter((row) => /^"(clean|perturbed)",\d+,\d+\.\d+$/.test(row)).length, 24);
  const { buffer: bytes } = await downloaded(page, "Save as PNG: Training loss");
  assert.equal(bytes.toString("latin1", 1, 4), "PNG");
  assert.ok(bytes.length > 3000, `the picture has ${bytes.length} bytes`);
});

test("with reduced motion, the dots do not glide", async (t) => {
  const countGlidingFrames = () => {
    const [request, { prototype }] = [requestAnimationFrame, CanvasRenderingContext2D];
    const { putImageData } = prototype;
    let isInFrame = false;
    globalThis.glided = 0;
    globalThis.requestAnimationFrame = (callback) =>
      request((time) => {
        isInFrame = true;
        callback(time);
        isInFrame = false;
      });
    prototype.putImageData = function (...args) {
      if (isInFrame) globalThis.glided++;
      return putImageData.apply(this, args);
    };
  };
  for (const reducedMotion of ["no-preference", "reduce"]) {
    const page = await open(t, "data=toy&speed=fast", {
      reducedMotion,
      prepare: (page) => page.addInitScript(countGlidingFrames),
    });
    await settle(page);
    await press(page, "Play");
    await reach(page, "done");
    const transition = await page.getByTestId("positive").evaluate((tag) => getComputedStyle(tag).transitionProperty);
    const isStill = reducedMotion === "reduce";
    assert.deepEqual([(await page.evaluate(() => glided)) === 0, transition === "none"], [isStill, isStill]);
  }
});

test("a second link with other data goes to its own epoch", async (t) => {
  const page = await open(t, "data=toy&shape=ring&at=2");
  await page.getByTestId("epoch").filter({ hasText: /^2$/ }).waitFor();
  await page.evaluate(() => location.assign("#data=toy&shape=xor&at=3"));
  await page.getByTestId("epoch").filter({ hasText: /^3$/ }).waitFor();
  assert.equal((await addressOf(page)).shape, "xor");
});
