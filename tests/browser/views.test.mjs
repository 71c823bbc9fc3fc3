import assert from "node:assert/strict";
import { test } from "node:test";
import { downloaded } from "./files.mjs";
import { addressOf, changeOf, figure, needs, numbersIn, panel, press, reach, settle, useSite } from "./harness.mjs";

const open = useSite();
const FILMS = needs("ml-100k");

async function trained(t, address) {
  const page = await open(t, `${address}&run=1`);
  await reach(page, "done");
  await settle(page);
  return page;
}

test("attack: a joining model catches up, and the adversarial one keeps more", FILMS, async (t) => {
  const page = await trained(t, "data=ml-100k&method=advir&speed=full");
  await page.getByRole("link", { name: "Attack", exact: true }).click();
  const victim = panel(page, "victim-plain");
  await victim.waitFor();
  await reach(page, "done");
  await settle(page);
  const figures = async (method) =>
    (await numbersIn(panel(page, `victim-${method}`).getByTestId("attacked"))).slice(-2);
  const [[plain, plainAttacked], [, advirAttacked]] = [await figures("plain"), await figures("advir")];
  assert.ok(plain > 0.3 && advirAttacked > 2 * plainAttacked, `${plain} ${plainAttacked} ${advirAttacked}`);
  const [clean, attacked] = (await numbersIn(victim.locator(".harm"))).slice(-2);
  assert.ok(Math.abs(clean - plain) < 0.15 && Math.abs(attacked - plainAttacked) < 0.15, `${clean} ${attacked}`);

  const names = () => victim.locator(".name").allInnerTexts();
  const underAttack = await names();
  await press(page, "Clean");
  await victim.getByLabel("Clean ranking").waitFor();
  const untouched = await names();
  assert.notDeepEqual(underAttack, untouched);
  await press(page, "Attacked");
  await page.getByRole("slider", { name: "Attack ε" }).press("Home");
  await victim.getByText("5 of the top 5").waitFor();
  await settle(page);
  assert.deepEqual([await figures("plain"), await names()], [[plain, plain], untouched]);
});

test("the worst case: the certified bound is below PGD, and that below one step", async (t) => {
  const page = await trained(t, "view=attack&data=toy&epochs=30");
  const { buffer } = await downloaded(page, "Save as CSV: Test NDCG@5 of AdvIR");
  const rows = buffer
    .toString()
    .trim()
    .split("\r\n")
    .slice(1)
    .map((row) => row.replaceAll('"', "").split(","));
  const line = (name) => rows.filter(([label]) => label === name).map((row) => Number(row[2]));
  const [step, pgd, certified] = ["one step", "PGD", "certified"].map(line);
  assert.deepEqual([step.length, pgd.length, certified.length], [7, 7, 7]);
  for (const at of step.keys()) assert.ok(certified[at] <= pgd[at] && pgd[at] <= step[at], `${rows}`);
  assert.ok(certified[0] === step[0] && certified.at(-1) < step[0], `${rows}`);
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
    const results = panel(page, "significance").getByLabel("Results");
    const hidden = await results.evaluate((region) => region.scrollWidth - region.clientWidth);
    assert.equal(hidden, 0, `the verdicts are cut off at a width of ${width}`);
  }
  const table = await panel(page, "significance").getByRole("table").innerText();
  assert.equal(table.match(/0\.\d{3} ± \d\.\d{3}/g).length, 15);
  assert.ok(table.match(/(not significant|better|worse)\s[+−]0\.\d{3},\sp [=<] \d/g).length >= 8, table);
});

test("attack on you: liked films give a ranking, which an attack changes", FILMS, async (t) => {
  const page = await trained(t, "view=you&data=ml-100k&attack=0");
  for (const [words, title] of [
    ["star wars", "Star Wars"],
    ["empire STRIKES", "The Empire Strikes Back"],
  ]) {
    await page.getByRole("searchbox").fill(words);
    await page.getByRole("list", { name: "Found" }).getByRole("button", { name: title }).click();
    await page.getByRole("button", { name: `Remove ${title}` }).waitFor();
  }
  const ranking = page.getByRole("list", { name: "Attacked ranking" });
  await ranking.getByText("Return of the Jedi").waitFor();
  assert.doesNotMatch(await ranking.innerText(), /Star Wars/);
  const [before, after] = await changeOf(page.getByTestId("survivors"), () =>
    page.getByRole("slider", { name: "Attack ε" }).press("End"),
  );
  assert.ok(Number.parseInt(before, 10) === 10 && Number.parseInt(after, 10) < 10, `${before}; ${after}`);
  await changeOf(ranking, () => page.getByLabel("Niche").press("End"));
  const { like, niche } = await addressOf(page);
  assert.deepEqual([like, niche], ["50,172", "1"]);
});

test("a search for a title lists that very title first", needs("ml-small-2016"), async (t) => {
  const page = await open(t, "view=you&data=ml-small-2016");
  const first = page.getByRole("list", { name: "Found" }).getByRole("button").first();
  const [, found] = await changeOf(first, () => page.getByRole("searchbox").fill("up"));
  assert.equal(found.trim(), "Up (2009)");
});

test("text: the baseline, shaded words, a typed question and every view", needs("insuranceqa"), async (t) => {
  const page = await trained(t, "data=insuranceqa&epochs=1&labels=0.1");
  await page.getByTestId("floor").waitFor();
  assert.match(await page.locator(".scoreboard").innerText(), /P@1 baseline 0\.\d{3}/);

  await press(page, "Perturb");
  const word = panel(page, "words").locator('button[aria-pressed="false"]:not([style*="weight: 0;"])').first();
  const text = await word.innerText();
  await word.click();
  await panel(page, "mixture").getByText(`Mixed into “${text}”`).waitFor();
  assert.equal(await panel(page, "mixture").getByRole("listitem").count(), 12);

  await press(page, "Sample");
  await panel(page, "draws").getByRole("listitem").nth(9).waitFor();
  await press(page, "Step by step");
  await page.getByRole("button", { name: "Perturb by η" }).click();
  await panel(page, "captions").locator(".words span").first().waitFor();

  await page.getByRole("link", { name: "Attack", exact: true }).click();
  await panel(page, "victim-advir").getByRole("list", { name: "Attacked ranking" }).waitFor();
  await press(page, "On you");
  await page.getByLabel("Your question").fill("Is a <b>flood</b> covered by flood insurance, zzyzxq?");
  await press(page, "Ask");
  assert.match(await page.locator(".full-answer").innerText(), /flood/i);
  assert.match(await panel(page, "question").innerText(), /skipped: .*zzyzxq/);
});
