import assert from "node:assert/strict";
import { test } from "node:test";
import { addressOf, changeOf, figure, needs, panel, press, reach, settle, useSite } from "./harness.mjs";

const open = useSite();

test("AdvIR reaches the paper's level on MovieLens, and shows films by title", needs("ml-100k"), async (t) => {
  const page = await open(t, "data=ml-100k&method=advir&seed=1&run=1");
  await reach(page, "done");
  assert.ok((await figure(page)) >= 0.42, `NDCG@5 is ${await figure(page)}`);
  const rows = await panel(page, "rank").getByRole("listitem").allInnerTexts();
  assert.equal(rows.filter((row) => /\(\d{4}\)/.test(row)).length, 10);
  assert.ok(rows.some((row) => row.includes("★")));
  assert.match(await page.getByTestId("positive").innerText(), /^liked: .*\(\d{4}\)/);
  assert.match(await page.getByTestId("credit").innerText(), /GroupLens/);
});

test("AdvIR reaches 0.68 on MQ2008, with a bar for each feature", needs("mq2008"), async (t) => {
  const page = await open(t, "data=mq2008&method=advir&seed=1&run=1");
  await reach(page, "done");
  assert.ok((await figure(page)) >= 0.68, `NDCG@5 is ${await figure(page)}`);
  await press(page, "Perturb");
  await page.locator(".strip").waitFor();
  assert.equal(await page.locator(".strip rect").count(), 46);
});

test("MSLR trains from its untrained figure", needs("mslr"), async (t) => {
  const page = await open(t, "data=mslr");
  await reach(page, "ready");
  const untrained = await figure(page);
  await page.getByLabel("Speed").selectOption("full");
  await press(page, "Play");
  await reach(page, "done");
  assert.ok((await figure(page)) > Math.max(untrained, 0.28), `${untrained} to ${await figure(page)}`);
});

test("play, pause, step and reset; the ranking changes on the way", needs("ml-100k"), async (t) => {
  const page = await open(t, "data=ml-100k&speed=slow");
  await reach(page, "ready");
  await settle(page);
  const [ranking, untrained] = [panel(page, "rank").getByRole("list"), await figure(page)];
  await changeOf(ranking, () => press(page, "Play"));
  await press(page, "Pause");
  await reach(page, "paused");
  const epoch = await figure(page, "epoch");
  await changeOf(page.getByTestId("epoch"), () => press(page, "Train one epoch"));
  await reach(page, "paused");
  assert.equal(await figure(page, "epoch"), epoch + 1);
  await press(page, "Reset");
  await reach(page, "ready");
  assert.deepEqual([await figure(page, "epoch"), await figure(page)], [0, untrained]);
});

test("watching slowly, with pauses, gives the same model as running flat out", needs("ml-100k"), async (t) => {
  const address = "data=ml-100k&epochs=20&seed=3";
  const [flatOut, watched] = [await open(t, `${address}&run=1`), await open(t, `${address}&speed=fast`)];
  await reach(watched, "ready");
  await changeOf(watched.getByTestId("epoch"), () => press(watched, "Train one epoch"));
  await press(watched, "Step by step");
  await press(watched, "Play");
  await watched.getByRole("link", { name: "Train", exact: true }).click();
  await Promise.all([reach(flatOut, "done"), reach(watched, "done")]);
  await settle(watched);
  const rankings = [flatOut, watched].map((page) => panel(page, "rank").getByRole("list").innerText());
  assert.equal(await rankings[0], await rankings[1]);
});

test("the sliders change a run without restarting it", async (t) => {
  const page = await open(t, "data=toy&at=5");
  await page.getByTestId("epoch").getByText("5", { exact: true }).waitFor();
  await reach(page, "paused");
  await changeOf(page.getByTestId("positive"), () => page.getByLabel("Budget ε").press("End"));
  await changeOf(panel(page, "sample").getByText("Half of the"), () => page.getByLabel("Temperature τ").press("Home"));
  const { epsilon, tau } = await addressOf(page);
  assert.deepEqual([epsilon, tau, await figure(page, "epoch")], ["0.7", "0.05", 5]);
});

test("every method that the menu offers trains, and fills the panels", async (t) => {
  const page = await open(t, "data=toy&epochs=4&run=1");
  await reach(page, "done");
  const menu = page.getByLabel("Method", { exact: true });
  const methods = await menu.locator("option").evaluateAll((options) => options.map(({ value }) => value));
  assert.equal(methods.length, 12);
  for (const method of methods) {
    await menu.selectOption(method);
    await reach(page, "done");
    await settle(page);
    assert.equal(await figure(page, "epoch"), method === "best-feature" ? 0 : 4, method);
    assert.equal(await panel(page, "rank").getByRole("listitem").count(), 10, method);
  }
});

test("rapid changes never show an older run's results", needs("ml-100k", "mslr"), async (t) => {
  const page = await open(t, "data=ml-100k&run=1");
  await reach(page, "done");
  await page.evaluate(() => {
    globalThis.mixUps = [];
    new MutationObserver(() => {
      const showsFilms = /\(19\d\d\)/.test(document.querySelector("main").textContent);
      if (showsFilms && document.querySelector("select").value !== "ml-100k") mixUps.push(location.hash);
    }).observe(document.body, { subtree: true, childList: true, characterData: true });
  });
  for (const [data, method] of [
    ["toy", "plain"],
    ["ml-100k", "svat"],
    ["mslr", "dns"],
    ["ml-100k", "vat"],
    ["mslr", "plain"],
  ]) {
    await page.getByLabel("Data", { exact: true }).selectOption(data);
    await page.getByLabel("Method", { exact: true }).selectOption(method);
  }
  const direct = await open(t, "data=mslr&method=plain&run=1");
  await Promise.all([reach(page, "done"), reach(direct, "done")]);
  assert.equal(await figure(page), await figure(direct));
  assert.deepEqual(await page.evaluate(() => mixUps), []);
});

test("the settings take a right value, and refuse a wrong one in place", async (t) => {
  const page = await open(t, "data=toy");
  await reach(page, "ready");
  await press(page, "Settings");
  const epochs = page.getByLabel("epochs", { exact: true });
  await epochs.fill("many");
  await epochs.press("Enter");
  assert.match(await page.getByRole("alert").innerText(), /epochs must be a whole number from 0 to \d+; got "many"/);
  await epochs.fill("7");
  await epochs.press("Enter");
  await page.locator(".counter").getByText("of 7").waitFor();
  await page.getByText("Advanced", { exact: true }).click();
  await page.getByLabel("norm", { exact: true }).selectOption("max");
  await page.waitForURL(/norm=max/);
  await press(page, "Back to the preset");
  assert.deepEqual(await addressOf(page), { data: "toy" });
});

test("a new seed goes into the address, and starts another run", async (t) => {
  const page = await open(t, "data=toy&at=3");
  await reach(page, "paused");
  await press(page, "Settings");
  const seeds = new Set();
  for (const _ of [1, 2]) {
    const before = page.url();
    await press(page, "New seed");
    await page.waitForURL((url) => url.href !== before);
    seeds.add((await addressOf(page)).seed);
  }
  await reach(page, "ready");
  assert.equal(seeds.size, 2);
  assert.equal(await page.getByLabel("seed", { exact: true }).inputValue(), [...seeds][1]);
});

test("search data can be tested on held-out positives of known queries", needs("mslr"), async (t) => {
  const page = await open(t, "data=mslr&view=sampler&epochs=2&run=1");
  await panel(page, "mistakes").getByText("every positive of a training query is labelled").waitFor();
  await press(page, "Settings");
  await page.getByLabel("Test on").selectOption("random");
  await page.keyboard.press("Escape");
  await reach(page, "done");
  assert.match(await panel(page, "mistakes").locator("dd").first().innerText(), /^[1-9]\d*(\.\d)?%$/);
  await page.goto(`${page.url()}&fold=2`);
  assert.match(await page.getByTestId("notice").innerText(), /mslr has no folds/);
  await reach(page, "done");
});
