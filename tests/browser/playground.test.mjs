import assert from "node:assert/strict";
import { test } from "node:test";
import { addressOf, changeOf, figure, needs, numbersIn, panel, press, reach, useSite } from "./harness.mjs";

const open = useSite();

const boardOf = (page) => panel(page, "surface-advir").locator("canvas");

/** Waits until both models are trained and measured, and gives the edits in the address. */
async function editsOnceTrained(page) {
  await reach(page, "done");
  await boardOf(page).waitFor();
  await page.waitForFunction(() => ![...document.querySelectorAll(".shares")].some((s) => s.textContent.includes("–")));
  return (await addressOf(page)).points;
}

async function trained(t, keys, options) {
  const page = await open(t, `view=playground&run=1&${keys}`, options);
  await editsOnceTrained(page);
  return page;
}

/** The shares of the board's width and height over which its points spread. They are its only opaque grey or green. */
function spreadOf(board) {
  return board.evaluate((canvas) => {
    const { width, height } = canvas;
    const [style, probe] = [getComputedStyle(canvas), document.createElement("canvas").getContext("2d")];
    const colours = ["--labelled", "--unlabelled"].map((name) => {
      probe.fillStyle = style.getPropertyValue(name);
      probe.fillRect(0, 0, 1, 1);
      return new Uint32Array(probe.getImageData(0, 0, 1, 1).data.buffer)[0];
    });
    const pixels = new Uint32Array(canvas.getContext("2d").getImageData(0, 0, width, height).data.buffer);
    const found = [...pixels.keys()].filter((at) => colours.includes(pixels[at]));
    const span = (values) => values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
    return [span(found.map((at) => at % width)) / width, span(found.map((at) => at / width)) / height];
  });
}

test("it opens on points that fill the board, where only AdvIR is safe, and ends without a warning", async (t) => {
  const page = await trained(t, "");
  const shares = (method) => numbersIn(panel(page, `surface-${method}`).getByTestId("margin"));
  const [[plain, plainSafe], [advir, advirSafe]] = [await shares("plain"), await shares("advir")];
  assert.ok(plain > 90 && advir > 85 && advirSafe > plainSafe + 40, `${plain} ${plainSafe} ${advir} ${advirSafe}`);
  const [across, down] = await spreadOf(boardOf(page));
  assert.ok(across > 0.7 && down > 0.5, `${across} by ${down}`);
  assert.equal(await page.getByTestId("run-notes").count(), 0);
});

test("points can be added, dragged and relabelled, and the models learn them again", async (t) => {
  const page = await trained(t, "shape=moons&epochs=60");
  const board = boardOf(page);
  const { x, y, width, height } = await board.boundingBox();
  const [from, to] = [0.15, 0.95].map((share) => ({ x: width * share, y: height * 0.1 }));
  const before = await board.screenshot();
  await press(page, "Add clicked");
  await board.click({ position: from });
  assert.match(await editsOnceTrained(page), /^200:-[\d.]+:0\.\d+:c$/);
  assert.notDeepEqual(await board.screenshot(), before);

  await press(page, "Drag");
  await page.mouse.move(x + from.x, y + from.y);
  await page.mouse.down();
  await page.mouse.move(x + to.x, y + to.y, { steps: 4 });
  await page.mouse.up();
  assert.match(await editsOnceTrained(page), /^200:[\d.]+:0\.\d+:c$/);

  await press(page, "Relabel");
  await board.click({ position: to });
  assert.match(await editsOnceTrained(page), /^200:[\d.]+:0\.\d+:u$/);
  await changeOf(page.getByTestId("margin").last(), () => page.getByLabel("Shape").selectOption("ring"));
  assert.equal((await addressOf(page)).points, undefined);
});

test("quick edits by keyboard are all kept, and so are the focus and the epoch", async (t) => {
  const page = await open(t, "view=playground&shape=moons&at=30");
  await reach(page, "paused");
  await press(page, "Add unlabelled");
  const board = await boardOf(page).elementHandle();
  await board.focus();
  for (const key of ["ArrowUp", "Enter", "ArrowRight", "Enter", "ArrowRight", "Enter"]) await page.keyboard.press(key);
  await reach(page, "paused");
  assert.equal((await addressOf(page)).points, "200:0:0.05:u,201:0.05:0.05:u,202:0.1:0.05:u");
  assert.ok(await board.evaluate((canvas) => canvas === document.activeElement));
  assert.equal(await figure(page, "epoch"), 30);
});

test("on a phone a tap adds a point, and the board stays where it is", async (t) => {
  const page = await trained(t, "epochs=60", { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });
  await press(page, "Add clicked");
  const board = await boardOf(page).elementHandle();
  await board.scrollIntoViewIfNeeded();
  const box = await board.boundingBox();
  for (const share of [0.4, 0.7]) await page.touchscreen.tap(box.x + box.width * share, box.y + box.height * 0.2);
  assert.match(await editsOnceTrained(page), /^200:-0\.\d+:0\.\d+:c,201:0\.\d+:0\.\d+:c$/);
  assert.deepEqual(await board.boundingBox(), box);
  assert.equal((await addressOf(page)).lesson, undefined);
});

test("the points and their models survive a change of view", needs("ml-small-2016"), async (t) => {
  const page = await open(t, "data=ml-small-2016");
  const goTo = (name) => page.getByRole("navigation", { name: "Views" }).getByRole("link", { name }).click();
  await goTo("Playground");
  await page.getByLabel("Speed").selectOption("full");
  await press(page, "Play");
  await editsOnceTrained(page);
  await press(page, "Add clicked");
  await boardOf(page).press("Enter");
  const [edits, shares] = [await editsOnceTrained(page), await page.getByTestId("margin").allInnerTexts()];
  assert.equal(edits, "200:0:0:c");
  for (const leave of [() => page.goBack(), () => goTo("Train")]) {
    await leave();
    await page.locator('main[data-view="train"]').waitFor();
    await goTo("Playground");
    await boardOf(page).waitFor();
    assert.equal((await addressOf(page)).points, edits);
    assert.equal(await editsOnceTrained(page), edits);
    assert.deepEqual(await page.getByTestId("margin").allInnerTexts(), shares);
  }
});
