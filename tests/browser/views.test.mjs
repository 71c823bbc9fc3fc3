import assert from "node:assert/strict";
import { test } from "node:test";
import { addressOf, changeOf, figure, needs, numbersIn, panel, press, reach, settle, useSite } from "./harness.mjs";

const open = useSite();
const FILMS = needs("ml-100k");

async function trained(t, address) {
  const page = await open(t, `${address}&run=1`);
  await reach(page, "done");
  await settle(page);
  return page;
}

test("rank: rows never overlap while the ranking changes", FILMS, async (t) => {
  const page = await open(t, "data=ml-100k&epochs=10&speed=fast");
  await panel(page, "rank").getByRole("listitem").first().waitFor();
  const watching = panel(page, "rank").evaluate(async (panel) => {
    const [orders, status] = [new Set(), document.querySelector('[data-testid="status"]')];
    let overlaps = 0;
    while (status.dataset.state !== "done") {
      const boxes = [...panel.querySelectorAll("li")].map((row) => row.getBoundingClientRect());
      overlaps += boxes.filter((box, index) => index > 0 && box.top < boxes[index - 1].bottom - 1).length;
      orders.add([...panel.querySelectorAll("li .clip")].map((name) => name.textContent).join());
      await new Promise(requestAnimationFrame);
    }
    return { overlaps, orders: orders.size };
  });
  await press(page, "Play");
  const { overlaps, orders } = await watching;
  assert.ok(overlaps === 0 && orders > 1, `${overlaps} overlaps in ${orders} orders`);
});

for (const data of ["toy", "ml-100k", "mslr"]) {
  test(`slow motion on ${data}: the formulas add up`, data === "toy" ? {} : needs(data), async (t) => {
    const page = await trained(t, `view=slow-motion&data=${data}&epochs=10`);
    const formula = async (line) => {
      const text = (await page.locator(".formula").nth(line).textContent()).replaceAll("−", " -");
      return text.match(/\d+(\.\d+)?/g).map(Number);
    };
    await press(page, "Forward");
    await page.keyboard.press("ArrowRight");
    await page.locator('[aria-current="step"]').getByText("Find the gradient").waitFor();
    const [positive, negative, loss] = await numbersIn(page.locator(".lane").first());
    assert.ok(Math.abs(Math.log1p(Math.exp(negative - positive)) - loss) < 0.012, `${positive} ${negative} ${loss}`);
    assert.equal((await formula(0)).at(-1), loss);
    await page.getByRole("button", { name: "Add the two losses" }).click();
    const [clean, alpha, pushed, total] = await formula(1);
    assert.ok(
      clean === loss && Math.abs(clean + alpha * pushed - total) < 0.003,
      `${clean} ${alpha} ${pushed} ${total}`,
    );
    await press(page, "Back");
    assert.equal((await addressOf(page)).stage, "4");
  });
}

test("sampler: a lower τ concentrates the draws, and hits more held-out positives", FILMS, async (t) => {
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

test("perturbation: films by title, users for the query, and a map", FILMS, async (t) => {
  const page = await trained(t, "view=perturbation&data=ml-100k&epochs=20");
  const mixture = panel(page, "mixture").getByRole("list");
  const [films, users] = await changeOf(mixture, () => press(page, "User"));
  assert.equal(films.match(/\(\d{4}\)/g).length, 12);
  assert.match(users, /^user \d+/);
  await changeOf(panel(page, "example").getByRole("table"), () => press(page, "Another example"));
  const colours = await panel(page, "map")
    .locator("canvas")
    .evaluate((canvas) => {
      return new Set(
        new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer),
      ).size;
    });
  assert.ok(colours > 50, `the map has ${colours} colours`);
});

test("attack lab: a joining model catches up, and the adversarial one keeps more", FILMS, async (t) => {
  const page = await trained(t, "data=ml-100k&method=advir&speed=full");
  await page.getByRole("link", { name: "Attack lab" }).click();
  await panel(page, "victim-plain").waitFor();
  await reach(page, "done");
  await settle(page);
  const figures = async (method) =>
    (await numbersIn(panel(page, `victim-${method}`).getByTestId("attacked"))).slice(-2);
  const [[plain, plainAttacked], [, advirAttacked]] = [await figures("plain"), await figures("advir")];
  assert.ok(plain > 0.3 && advirAttacked > 2 * plainAttacked, `${plain} ${plainAttacked} ${advirAttacked}`);
  assert.ok((await panel(page, "victim-plain").locator(".threads path").count()) > 10);

  await changeOf(panel(page, "victim-plain").getByTestId("attacked"), () =>
    page.getByRole("slider", { name: "Attack ε" }).press("Home"),
  );
  assert.deepEqual(await figures("plain"), [plain, plain]);
  const [clean, attacked] = await panel(page, "victim-plain").getByRole("list").allInnerTexts();
  assert.equal(attacked, clean);
});

test("race: four workers, the first run's figure, and published lines only on the paper's data", FILMS, async (t) => {
  const page = await trained(t, "data=ml-100k&method=plain,popularity,advir&epochs=20");
  await press(page, "Add a method to compare");
  await reach(page, "done");
  assert.equal(page.workers().length, 4);
  const figures = (await page.locator(".standings .now").allInnerTexts()).map(Number);
  assert.deepEqual([figures.length, figures[0]], [4, await figure(page)]);
  const chart = () => panel(page, "race").getByRole("img").getAttribute("aria-label");
  assert.match(await chart(), /published: AdvIR 0\.4353/);
  await page.evaluate(() => {
    location.hash += "&labels=0.5";
  });
  await page.getByText("No published figure is drawn").waitFor();
  await reach(page, "done");
  assert.doesNotMatch(await chart(), /published/);
});

test("experiments: progress, cancel, error bars and a test", needs("mslr"), async (t) => {
  const page = await open(t, "view=experiments&data=mslr&experiment=tau&seeds=20");
  const progress = (state) => page.locator(`[data-testid="experiment"][data-state="${state}"]`);
  await press(page, "Run the experiment");
  await press(page, "Cancel");
  assert.match(await progress("cancelled").innerText(), /Cancelled after \d+ of 240 runs/);

  await page.evaluate(() => {
    location.hash = "view=experiments&data=mslr&experiment=labels&seeds=2&epochs=2";
  });
  await progress("ready").waitFor();
  await reach(page, "ready");
  await press(page, "Run the experiment");
  await progress("done").waitFor();
  for (const width of [390, 1024]) {
    await page.setViewportSize({ width, height: 768 });
    const hidden = await page.getByLabel("Results").evaluate((region) => region.scrollWidth - region.clientWidth);
    assert.equal(hidden, 0, `the verdicts are cut off at a width of ${width}`);
  }
  const table = await panel(page, "significance").getByRole("table").innerText();
  assert.equal(table.match(/0\.\d{3} ± \d\.\d{3}/g).length, 15);
  assert.ok(table.match(/(not significant|better|worse)\s[+−]0\.\d{3},\sp [=<] \d/g).length >= 8, table);
});

test("be the user: liked films give a ranking, which an attack changes", FILMS, async (t) => {
  const page = await trained(t, "view=you&data=ml-100k&attack=0");
  for (const [words, title] of [
    ["star wars", "Star Wars"],
    ["empire STRIKES", "Empire Strikes Back"],
  ]) {
    await page.getByRole("searchbox").fill(words);
    await page.getByRole("list", { name: "Found" }).getByRole("button", { name: title }).click();
    await page.getByRole("button", { name: `Remove ${title}` }).waitFor();
  }
  const ranking = page.getByRole("list", { name: "Clean ranking" });
  await ranking.getByText("Return of the Jedi").waitFor();
  assert.doesNotMatch(await ranking.innerText(), /Star Wars/);
  const [before, after] = await changeOf(page.getByTestId("survivors"), () =>
    page.getByRole("slider", { name: "Attack ε" }).press("End"),
  );
  assert.ok(Number.parseInt(before, 10) === 10 && Number.parseInt(after, 10) < 10, `${before}; ${after}`);
  assert.equal((await addressOf(page)).like, "50,172");
});

test("text: the floor, shaded words, a typed question and every view", needs("insuranceqa"), async (t) => {
  const page = await trained(t, "data=insuranceqa&epochs=1&labels=0.1");
  const visit = async (name) => {
    await page.getByRole("link", { name }).first().click();
    await page.getByRole("link", { name }).first().and(page.locator("[aria-current]")).waitFor();
  };
  await page.getByTestId("floor").waitFor();
  assert.match(await page.locator(".scoreboard").innerText(), /P@1 floor 0\.\d{3}/);

  await visit("Perturbation");
  const word = panel(page, "words").locator('button[aria-pressed="false"]:not([style*="weight: 0;"])').first();
  const text = await word.innerText();
  await word.click();
  await panel(page, "mixture").getByText(`Mixed into “${text}”`).waitFor();
  assert.equal(await panel(page, "mixture").getByRole("listitem").count(), 12);

  await visit("Be the user");
  await page.getByLabel("Your question").fill("Is a <b>flood</b> covered by flood insurance, zzyzxq?");
  await press(page, "Ask");
  assert.match(await page.locator(".full-answer").innerText(), /flood/i);
  assert.match(await panel(page, "question").innerText(), /skipped: .*zzyzxq/);

  await visit("Sampler");
  await panel(page, "draws").getByRole("listitem").nth(9).waitFor();
  await visit("Slow motion");
  await page.getByRole("button", { name: "Perturb by η" }).click();
  await panel(page, "scene").locator(".words span").first().waitFor();
  await visit("Attack lab");
  await panel(page, "victim-advir").getByRole("list", { name: "Attacked ranking" }).waitFor();
});
