// The page trains what it shows, and keeps what the user has made. sequences.test.mjs mixes such actions at random.

import assert from "node:assert/strict";
import { test } from "node:test";
import { choose, downloaded, exported, file, ratings, reviewed, savedRuns, useThem } from "./files.mjs";
import {
  addressOf,
  assertAccessible,
  CLIPBOARD,
  copiedLink,
  figure,
  needs,
  notice,
  openTab,
  panel,
  press,
  reach,
  reachEpoch,
  typeSetting,
  useSite,
} from "./harness.mjs";

const open = useSite();

async function openOnRatings(t, address, options) {
  const page = await open(t, "data=toy", options);
  await choose(page, ratings());
  await useThem(page);
  await page.evaluate((address) => location.assign(`#data=own&${address}`), address);
  return page;
}

const experiment = (page, state) => page.locator(`[data-testid="experiment"][data-state="${state}"]`);

/** The rows of a CSV file, as objects. */
function rowsOf({ buffer }) {
  const cellsOf = (line) => [...`${line},`.matchAll(/(?:"([^"]*)"|([^,]*)),/g)].map((cell) => cell[1] ?? cell[2]);
  const [headings, ...rows] = `${buffer}`.trim().split("\r\n").map(cellsOf);
  return rows.map((cells) => Object.fromEntries(headings.map((heading, at) => [heading, cells[at]])));
}

test("a value that is chosen after a search for settings replaces the one that was found", async (t) => {
  const page = await openOnRatings(t, "seed=1");
  await press(page, "Settings");
  await press(page, "Find good settings");
  // A visit to the playground does not end the search.
  await press(page, "Close");
  await openTab(page, "Playground");
  await openTab(page, "Train");
  await press(page, "Settings");
  await page.locator('[data-tuning="done"]').waitFor();
  await press(page, "Use these settings");
  await page.waitForURL(/advir\.epochs=/);
  const found = await addressOf(page);
  assert.equal(await page.getByLabel("epochs", { exact: true }).inputValue(), found["advir.epochs"]);
  await press(page, "Close");
  const slider = page.getByRole("slider", { name: "Budget ε" });
  assert.equal(Number(await slider.getAttribute("aria-valuetext")), Number(found["advir.epsilon"]));

  await typeSetting(page, "epochs", "5");
  await slider.press("Home");
  await press(page, "Reset");
  const [{ settings }] = await savedRuns(page);
  assert.deepEqual([settings.epochs, settings.epsilon, settings.l2], [5, 0, Number(found["advir.l2"])]);
  assert.equal((await addressOf(page))["advir.epsilon"], undefined);
});

test("a link that is refused in part still trains to its epoch", async (t) => {
  const page = await open(t, "data=toy&advir.l2=-1&l2=0.5&at=3");
  await notice(page, "“advir.l2=-1” was ignored").waitFor();
  await reachEpoch(page, 3);
  assert.equal((await savedRuns(page))[0].settings.l2, 0.5);
});

test("another file starts from the defaults, and a correction of the same file does not", async (t) => {
  const page = await openOnRatings(t, "epochs=7&advir.l2=0.5&query=3");
  await press(page, "Open your own files");
  await reviewed(page);
  await useThem(page);
  assert.equal((await addressOf(page)).epochs, "7");
  await choose(page, ratings());
  await useThem(page);
  await page.waitForURL(/#data=own$/);
});

test("a saved run's request for files is over once it is dismissed", async (t) => {
  const first = await open(t, "data=toy");
  await choose(first, ratings());
  const usual = await first.getByTestId("import-counts").innerText();
  await first.getByLabel("Positive from").fill("5");
  await first.keyboard.press("Enter");
  await first
    .getByTestId("import-counts")
    .filter({ hasNotText: usual.match(/2\d\d/)[0] })
    .waitFor();
  await useThem(first);
  const run = await exported(first, "Save the run");

  const page = await open(t, "data=toy");
  await page.getByTestId("file").setInputFiles(run);
  await notice(page, "files of your own").getByRole("button", { name: "Dismiss" }).click();
  await choose(page, ratings());
  assert.equal(await page.getByTestId("import-counts").innerText(), usual);
  await useThem(page);
  assert.equal(await page.getByTestId("notice").count(), 0);
});

test("Back and Forward change the view, and keep the model and its settings", async (t) => {
  const page = await open(t, "data=toy&at=5");
  await reachEpoch(page, 5);
  await press(page, "Sample");
  await page.waitForURL(/view=sampler/);
  await press(page, "Train one epoch");
  await reachEpoch(page, 6);
  await page.getByRole("slider", { name: /τ/ }).first().press("Home");
  const before = await savedRuns(page);
  await page.goBack();
  await page.waitForURL((url) => /tau=0\.05/.test(url.hash) && !/sampler|at=/.test(url.hash));
  assert.deepEqual(await savedRuns(page), before);
  await page.goForward();
  await page.waitForURL(/view=sampler/);
  assert.deepEqual(await savedRuns(page), before);
});

test("Back to an earlier link opens that link", async (t) => {
  const page = await open(t, "data=toy&epochs=9&at=2");
  await reachEpoch(page, 2);
  await page.evaluate(() => location.assign("#data=toy&epochs=8&at=3"));
  await reachEpoch(page, 3);
  await page.goBack();
  await reachEpoch(page, 2);
  assert.equal((await savedRuns(page))[0].settings.epochs, 9);
});

test("the playground's points outlast another view, and the way back", async (t) => {
  const page = await openOnRatings(t, "view=playground&shape=ring&points=7:0.5:-0.25:c&at=2");
  await reachEpoch(page, 2);
  const before = await savedRuns(page);
  await openTab(page, "Train");
  await page.getByTestId("credit").getByText("Your files").waitFor();
  for (const comeBack of [() => page.goBack(), () => openTab(page, "Train").then(() => openTab(page, "Playground"))]) {
    await comeBack();
    await reachEpoch(page, 2);
    assert.deepEqual([(await addressOf(page)).points, await savedRuns(page)], ["7:0.5:-0.25:c", before]);
  }
});

test("a prediction keeps its verdict when the slider is moved afterwards", needs("ml-small-2016"), async (t) => {
  const page = await open(t, "lesson=push&step=2&data=ml-small-2016&speed=full&epochs=10");
  await page.getByRole("radio").first().check();
  await press(page, "Find out");
  const verdict = await page.getByTestId("verdict").innerText();
  await page.getByRole("slider").press("Home");
  await page.waitForURL(/attack=0(&|$)/);
  await page.reload();
  const again = await page.getByTestId("remeasured").innerText();
  assert.match(again, /100%/);
  assert.equal(await page.getByTestId("verdict").innerText(), verdict);
  await press(page, "Your answer sheet");
  assert.doesNotMatch(await page.getByTestId("sheet").innerText(), /100%/);
});

test("Page Down waits for the verdict, and a step that was revealed without a guess can start again", async (t) => {
  const page = await open(t, "lesson=margin&step=2&speed=slow");
  await reach(page, "ready");
  await page.keyboard.press("PageDown");
  await page.getByRole("button", { name: "Running…" }).waitFor();
  await page.keyboard.press("PageDown");
  await page.keyboard.press("PageDown");
  assert.equal(await page.getByTestId("guide").getAttribute("data-step"), "2");
  await page.evaluate(() => location.assign("#lesson=margin&step=2&speed=full"));
  await press(page, "Find out");
  await page.getByTestId("verdict").waitFor();

  await press(page, "Restart step");
  await page.getByRole("radio").first().check();
  await press(page, "Find out");
  await page
    .getByTestId("verdict")
    .getByText(/you predicted/)
    .waitFor();
  await press(page, "Restart step");
  assert.ok(await page.getByRole("radio").first().isDisabled(), "a guess that was made stands");
});

test("experiments go on and are kept, whatever the page shows", async (t) => {
  const page = await openOnRatings(t, "view=experiments&experiment=labels&seeds=2&epochs=3");
  await press(page, "Run the experiment");
  await experiment(page, "done").waitFor();
  const table = await panel(page, "significance").getByRole("table").innerText();

  await press(page, "Sweep τ");
  await page.getByLabel("Seeds").selectOption("10");
  // One task starts it and leaves it, so it cannot have ended before.
  await page.getByRole("button", { name: "Run the experiment" }).evaluate((button) => {
    button.click();
    dispatchEvent(new KeyboardEvent("keydown", { key: "2" }));
  });
  await page.waitForURL(/view=playground/);
  await page.goBack();
  await experiment(page, "done").waitFor();

  const other = page.getByTestId("other-experiment");
  await other.getByText(/on ratings\.csv, 2 seeds, preset class, epochs=3/).click();
  assert.equal(await other.getByRole("table").innerText(), table);
  await assertAccessible(page, "other experiments");
  await page.getByLabel("Seeds").selectOption("2");
  await press(page, "Few labels");
  assert.equal(await panel(page, "significance").getByRole("table").innerText(), table);
});

test("a sweep of ε varies ε, is tested against noise, and is saved with its seeds", async (t) => {
  const page = await openOnRatings(t, "view=experiments&experiment=epsilon&seeds=2&epochs=20&advir.epsilon=0.001");
  await press(page, "Run the experiment");
  await experiment(page, "done").waitFor();
  assert.match(
    await panel(page, "significance").innerText(),
    /Against “Random noise”[\s\S]*no difference[\s\S]*p [=<]/,
  );
  const rows = rowsOf(await downloaded(page, "Save as CSV: the table of “Sweep ε”"));
  const [noise, advir] = ["noise", "advir"].map((method) => rows.filter((row) => row.method === method));
  assert.ok(new Set(advir.map((row) => row["ndcg@5"])).size > 1, "the sweep is flat");
  const last = advir.at(-1);
  const near = (a, b) => assert.ok(Math.abs(a - b) < 1e-9, `${a} and ${b}`);
  near(last["ndcg@5"], (Number(last["seed 1"]) + Number(last["seed 2"])) / 2);
  near(last.difference, last["ndcg@5"] - noise.at(-1)["ndcg@5"]);
  assert.ok(last.against === "noise" && last.p > 0 && last.p <= 1);

  assert.equal(await page.getByTestId("own-settings").count(), 0);
  await press(page, "Sampling");
  assert.match(await page.getByTestId("own-settings").innerText(), /advir\.epsilon=0\.001/);
  await press(page, "Run the experiment");
  await experiment(page, "done").waitFor();
  const points = rowsOf(await downloaded(page, "Save as CSV: Test NDCG@5"));
  assert.ok(points.length === 4 && points.every(({ series, method }) => series === method));
});

test("the saved runs of a race open as that race, and one that does not fit is named", async (t) => {
  const first = await open(t, "data=toy&method=plain,advir&seed=3&plain.l2=0.5&at=4,2");
  await reach(first, "paused");
  const runs = await savedRuns(first);
  const page = await open(t, "data=toy");
  await page
    .getByTestId("file")
    .setInputFiles([...runs.map((run) => run.file), file("again.safetensors", runs[1].file.buffer)]);
  await notice(page, "again.safetensors was not opened: the race already has a run of AdvIR").waitFor();
  await reach(page, "paused");
  assert.deepEqual(await savedRuns(page), runs);
  const { method, seed, l2, "plain.l2": own } = await addressOf(page);
  assert.deepEqual([method, seed, l2, own], ["plain,advir", "3", undefined, "0.5"]);
});

test("a run and its variant open as a race, in either order", needs("xquad"), async (t) => {
  const first = await open(t, "data=xquad&method=plain&versus=defended&at=1");
  await reachEpoch(first, 1);
  const runs = await savedRuns(first);
  const page = await open(t, "data=toy");
  await page.getByTestId("file").setInputFiles([runs[1].file, runs[0].file]);
  await reachEpoch(page, 1);
  assert.deepEqual([await savedRuns(page), (await addressOf(page)).versus], [runs, "defended"]);
});

test("a paused race shows each method's epoch, and its link gives the same table", async (t) => {
  const address = "method=plain,advir&plain.epochs=400&advir.epochs=200&speed=slow&run=1";
  const page = await openOnRatings(t, address, CLIPBOARD);
  await page.waitForFunction(() => document.querySelector(".counter progress")?.value > 15);
  await press(page, "Pause");
  await reach(page, "paused");
  const link = await copiedLink(page);
  const epochs = link
    .match(/at=(.*)/)[1]
    .split(",")
    .map(Math.floor);
  const shown = await panel(page, "standings").locator("tbody td:first-of-type").allInnerTexts();
  assert.deepEqual([shown.map(Number), await figure(page, "epoch")], [epochs, Math.min(...epochs)]);
  // The link trains at full speed, where far fewer points are measured.
  const table = await panel(page, "standings").innerText();
  await press(page, "Reset");
  await reach(page, "ready");
  await page.evaluate((link) => location.assign(link), link);
  await reach(page, "paused");
  assert.equal(await panel(page, "standings").innerText(), table);
});

test("a notice ends with its cause", async (t) => {
  const page = await open(t, "data=toy&epochs=many&colour=red&at=2", CLIPBOARD);
  await reachEpoch(page, 2);
  const [epochs, colour, link] = ["epochs=many", "colour=red", "during training"].map((text) => notice(page, text));
  assert.deepEqual([await epochs.count(), await colour.count()], [1, 1]);
  await typeSetting(page, "epochs", "9");
  assert.deepEqual([await epochs.count(), await colour.count()], [0, 1]);
  await press(page, "Train one epoch");
  await reachEpoch(page, 1);
  await page.getByRole("slider", { name: /τ/ }).press("Home");
  await copiedLink(page);
  await openTab(page, "Attack");
  assert.deepEqual([await colour.count(), await link.count()], [0, 1]);
  await press(page, "Reset");
  await link.waitFor({ state: "detached" });
});
