// The Train view: the one picture, and the parts that open beside it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { addressOf, changeOf, needs, numbersIn, panel, press, reach, settle, useSite } from "./harness.mjs";

const open = useSite();
const FILMS = needs("ml-100k");
const PROJECTOR = { viewport: { width: 1024, height: 768 } };

async function trained(t, address, options) {
  const page = await open(t, `${address}&run=1`, options);
  await reach(page, "done");
  await settle(page);
  return page;
}

const dots = (page) => page.getByRole("application", { name: /placed by its score/ });

/** Whether a name is cut off, by its own box or by one around it. Runs in the page. */
const cutNames = (names) =>
  names.filter((name) => name.scrollWidth > name.clientWidth + 1 || name.textContent.includes("…")).length;

for (const [data, epochs] of [
  ["ml-small-2016", 2],
  ["mslr", 2],
  ["xquad", 2],
  ["toy", 20],
]) {
  test(`the picture on ${data} is whole on a projector`, data === "toy" ? {} : needs(data), async (t) => {
    const page = await trained(t, `data=${data}&epochs=${epochs}`, PROJECTOR);
    await page.getByTestId("floor").waitFor();
    const box = await panel(page, "picture").boundingBox();
    assert.ok(box.y + box.height <= 768 && box.x + box.width <= 1024, JSON.stringify(box));
    assert.equal(await panel(page, "rank").getByLabel("Top ten").getByRole("listitem").count(), 10);
    assert.match(await page.getByTestId("positive").innerText(), /\n−\d\.\d+: (down [\d,]+ place|the same place)/);
    assert.match(await page.getByTestId("negative").innerText(), /\n\+\d\.\d+: (up [\d,]+ place|the same place)/);
  });
}

test("titles are whole, and any dot can be pointed at, also by keyboard", FILMS, async (t) => {
  const page = await trained(t, "data=ml-100k&epochs=5", PROJECTOR);
  const [names, tip] = [panel(page, "rank").locator(".name"), page.getByTestId("tip")];
  assert.equal(await names.evaluateAll(cutNames), 0);
  assert.doesNotMatch(await panel(page, "picture").innerText(), /, The \(/);

  await names.nth(2).hover();
  const third = (await names.nth(2).innerText()).replace("★", "").trim();
  await tip.getByText(third).waitFor();
  assert.match(await tip.innerText(), /place 3$/);

  await page.mouse.move(0, 0);
  await dots(page).press("Home");
  const [last] = await changeOf(tip, () => dots(page).press("End"));
  assert.match(last, /\nUnlabelled: score −?\d\.\d\d, place 1,\d{3}$/);

  await dots(page).press("Escape");
  const { width, height } = await dots(page).boundingBox();
  await dots(page).hover({ position: { x: width * 0.3, y: height * 0.47 } });
  assert.match(await tip.innerText(), /\(\d{4}\)\n.*score/);
});

test("the dots move while the model trains, and stand when it is paused", FILMS, async (t) => {
  const page = await open(t, "data=ml-100k&speed=slow", { reducedMotion: "reduce" });
  await reach(page, "ready");
  const pixels = () => dots(page).evaluate((canvas) => canvas.toDataURL());
  await page.getByTestId("positive").waitFor();
  const untrained = await pixels();
  await changeOf(panel(page, "rank").getByLabel("Top ten"), () => press(page, "Play"));
  await press(page, "Pause");
  await reach(page, "paused");
  assert.notEqual(await pixels(), untrained);
});

test("τ reshapes the draws and ε stretches the arrows, with the model as it is", FILMS, async (t) => {
  const page = await trained(t, "data=ml-100k&epochs=10");
  const half = async () => (await numbersIn(panel(page, "sample").getByText("Half of the")))[0];
  const before = await half();
  await changeOf(panel(page, "sample").getByText("Half of the"), () => page.getByLabel("Temperature τ").press("End"));
  assert.ok((await half()) > 2 * before, `${before} to ${await half()}`);
  const effect = page.getByTestId("positive").locator("small");
  const [small, large] = await changeOf(effect, () => page.getByLabel("Budget ε").press("End"));
  const distance = (text) => Number(/\d\.\d+|\d+/.exec(text)[0]);
  assert.ok(distance(large) > 2 * distance(small), `${small}; ${large}`);
  assert.match(large, /down [\d,]+ places, past \S.* and [\d,]+ more/);
  await page.getByLabel("Budget ε").press("Home");
  await effect.getByText("the same place").waitFor();
});

for (const data of ["toy", "ml-100k", "mslr"]) {
  test(`a step on ${data}, stage by stage: the formulas add up`, data === "toy" ? {} : needs(data), async (t) => {
    const page = await trained(t, `view=slow-motion&data=${data}&epochs=10`);
    const formula = async (line) => {
      const text = await page.locator(".formula").nth(line).textContent();
      return text.match(/\d+(\.\d+)?/g).map(Number);
    };
    assert.equal(await page.getByTestId("negative").count(), 0);
    await press(page, "Forward");
    await page.getByTestId("negative").waitFor();
    await page.keyboard.press("ArrowRight");
    await page.locator('[aria-current="step"]').getByText("Find the gradient").waitFor();
    const [[positive], [negative], [loss]] = await Promise.all(
      [0, 1, 2].map((stage) => numbersIn(page.locator(".captions button .note").nth(stage))),
    );
    assert.ok(Math.abs(Math.log1p(Math.exp(negative - positive)) - loss) < 0.012, `${positive} ${negative} ${loss}`);
    assert.equal((await formula(0)).at(-1), loss);
    await page.getByRole("button", { name: "Add the two losses" }).click();
    await page.getByTestId("negative").locator("small").waitFor();
    const [clean, alpha, perturbed, total] = await formula(1);
    assert.ok(clean === loss && Math.abs(clean + alpha * perturbed - total) < 0.003 + alpha * 0.0005, `${total}`);
    await press(page, "Back");
    assert.equal((await addressOf(page)).stage, "4");
  });
}

test("Sample opens: a lower τ concentrates the draws, and hits more held-out positives", FILMS, async (t) => {
  const page = await trained(t, "view=sampler&data=ml-100k&method=sampling&epochs=40");
  const [first, mistakes] = [
    panel(page, "distribution").locator(".value").first(),
    panel(page, "mistakes").locator("dd").first(),
  ];
  await changeOf(panel(page, "draws").getByRole("list"), () => press(page, "Draw again"));
  const chanceBefore = Number.parseFloat(await first.innerText());
  const [before, after] = await changeOf(mistakes, () => page.getByLabel("Temperature τ").press("Home"));
  assert.ok(Number.parseFloat(after) > Number.parseFloat(before), `${before} to ${after}`);
  assert.ok(Number.parseFloat(await first.innerText()) > chanceBefore);
});

test("Perturb opens: what η does, its entries by title or by user, and a map", FILMS, async (t) => {
  const page = await trained(t, "view=perturbation&data=ml-100k&epochs=20");
  const [films, users] = await changeOf(panel(page, "mixture").getByRole("list"), () => press(page, "User"));
  assert.equal(films.match(/\(\d{4}\)/g).length, 6);
  assert.match(users, /^user \d+/);
  const [effect] = await changeOf(panel(page, "effect"), () => press(page, "Another example"));
  assert.equal(effect.match(/Score \S+ → \S+, place [\d,]+ → [\d,]+/g).length, 2);
  const colours = await panel(page, "map")
    .locator("canvas")
    .evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return new Set(new Uint32Array(data.buffer)).size;
    });
  assert.ok(colours > 50, `the map has ${colours} colours`);
});

test("Learn and Rank open and close, and NDCG follows the stars", FILMS, async (t) => {
  const page = await trained(t, "data=ml-100k&epochs=10");
  await press(page, "Learn");
  await panel(page, "learn").getByText("Training loss").waitFor();
  await press(page, "Rank");
  const ndcg = Number(/=(\d\.\d+)$/.exec(await panel(page, "ndcg").locator(".formula").textContent())[1]);
  const rows = await panel(page, "ndcg").getByRole("listitem").allInnerTexts();
  await press(page, "Rank");
  const [, relevant] = await numbersIn(panel(page, "rank").getByText("positives are here"));
  const earned = (hits) => hits.slice(0, 5).reduce((sum, isHit, at) => sum + isHit / Math.log2(at + 2), 0);
  const expected = earned(rows.map((row) => row.includes("★"))) / earned(Array(relevant).fill(true));
  assert.ok(Math.abs(ndcg - expected) < 0.006, `${ndcg} ${expected}`);
  assert.equal((await addressOf(page)).view, "train");
});

test(
  "a test query has a ranking and no example, and a query that cannot be shown is named",
  needs("mslr"),
  async (t) => {
    const page = await trained(t, "data=mslr&epochs=2");
    await press(page, "Show a test query");
    await panel(page, "sample").getByText("Training never sees this query").waitFor();
    assert.equal(await page.getByTestId("negative").count(), 0);
    await press(page, "Show a training query");
    await page.getByTestId("negative").waitFor();
    const { query } = await addressOf(page);
    await page.getByRole("link", { name: "Attack", exact: true }).click();
    await page.getByText(`Query ${query} has no test label, so another is shown.`).waitFor();
    await page.getByLabel("Query", { exact: true }).fill("nobody");
    await page.keyboard.press("Enter");
    await page.getByText("no query with that id").waitFor();
  },
);

test("no figure opens as a dead end", needs("xquad"), async (t) => {
  for (const [figure, shown] of [
    ["spammer", "spammer"],
    ["ask", "question"],
    ["features", "text-features"],
  ]) {
    const page = await open(t, `figure=${figure}`);
    await panel(page, shown).waitFor();
    assert.match(await page.getByTestId("credit").innerText(), /Artetxe/);
  }
  const whole = await open(t, "figure=picture&data=toy");
  await press(whole, "Learn");
  await panel(whole, "learn").waitFor();
  assert.equal((await addressOf(whole)).figure, "picture");
  const films = await open(t, "figure=spammer&data=toy");
  await press(films, "XQuAD questions");
  await films.getByLabel("Your answer").waitFor();
  const scores = await open(t, "figure=scores&data=toy");
  await scores.locator(".formula").waitFor();
  await press(scores, "Forward");
  await scores.getByTestId("negative").locator("small").waitFor();
});
