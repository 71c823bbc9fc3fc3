// A teacher's own lessons, and figures that are embedded elsewhere.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/project.mjs";
import { addressOf, needs, press, reach, settle, useSite } from "./harness.mjs";

const open = useSite();

/** The example in the manual. */
const LESSON = /````markdown\n([\s\S]*?)````/.exec(readFileSync(join(root, "docs/lessons.md"), "utf8"))[1];
const lineOf = (text) => LESSON.split("\n").findIndex((line) => line.includes(text)) + 1;

async function drop(page, name, text) {
  await page.getByTestId("status").waitFor({ state: "attached" });
  await page.evaluate(
    ([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
    },
    [name, text],
  );
}

function beside(files) {
  return (page) =>
    page.route("**/lessons/**", (route) => {
      const body = files[new URL(route.request().url()).pathname];
      return route.fulfill(body === undefined ? { status: 404 } : { body });
    });
}

test("a dropped lesson runs, outlasts a reload, and can be removed", async (t) => {
  const page = await open(t, "data=toy&speed=full");
  await drop(page, "My lesson.md", LESSON);
  await press(page, "Find out");
  assert.equal(await page.getByTestId("verdict").getAttribute("data-holds"), "true");
  assert.equal((await addressOf(page)).lesson, "My-lesson");
  await page.reload();
  await page.getByTestId("verdict").waitFor();
  await press(page, "Lessons");
  await page.getByText("For teachers").click();
  await press(page, "Remove your My-lesson.md");
  await page.getByTestId("guide").waitFor({ state: "detached" });
});

test("a mistake is named by its line, and nothing is opened", async (t) => {
  const page = await open(t, "data=toy");
  const cases = [
    ["epochs=150", "epochz=150", /epochz/],
    ["epochs=150", "epochs=-1", /epochs/],
    ["figure: curves", "figure: kurven", /“kurven” is not a figure/],
    ["Which model", "<script>alert(1)</script> Which model", /cannot hold HTML/],
    ["Which model", "![](//example.invalid/a.png) Which model", /cannot hold a picture/],
  ];
  for (const [right, wrong, words] of cases) {
    await drop(page, "mine.md", LESSON.replace(right, wrong));
    const notice = await page.getByTestId("notice").innerText();
    assert.match(notice, words);
    assert.ok(notice.includes(`mine.md, line ${lineOf(right)}:`), notice);
    await press(page, "Dismiss");
  }
  await drop(page, "mine.md", LESSON + "words ".repeat(20_000));
  assert.match(await page.getByTestId("notice").innerText(), /64 kB at most/);
  assert.equal(await page.getByTestId("guide").count(), 0);
});

test("a lesson beside the site opens by its name, and a missing one is reported", async (t) => {
  const prepare = beside({ "/lessons/mine.md": LESSON });
  const page = await open(t, "lesson=mine", { prepare, expectedErrors: /404/ });
  await page.getByTestId("subject").waitFor();
  await page.evaluate(() => {
    location.hash = "lesson=absent&data=toy";
  });
  assert.match(await page.getByTestId("notice").innerText(), /lessons\/absent\.md: the server answered 404/);
});

test("a course beside the site replaces ours, with its own language and terms", async (t) => {
  const german = LESSON.replace(/^title: .*/m, "title: Ränder\nlanguage: de\nterm Modell, Modelle: Was gelernt wird.")
    .replace("Which model", "Welches Modell")
    .replaceAll("\n", "\r\n");
  const prepare = beside({ "/lessons/de/index.txt": "advir-course: 1\nmargin.md\n", "/lessons/de/margin.md": german });
  const page = await open(t, "course=de", { prepare });
  await page.getByRole("dialog").getByText("Ränder").click();
  assert.deepEqual(await page.locator('.step-text[lang="de"] .term').allInnerTexts(), ["rankers", "Modell"]);
  await press(page, "Restart step");
  assert.equal((await addressOf(page)).course, "de");
});

test(
  "every figure that a view offers can stand alone, and its address works in a frame",
  needs("ml-100k"),
  async (t) => {
    const page = await open(t, "data=ml-100k&epochs=5&run=1&like=50", { viewport: { width: 900, height: 600 } });
    await reach(page, "done");
    const menu = page.getByLabel("Figure", { exact: true });
    for (const link of await page.getByRole("navigation", { name: "Views" }).getByRole("link").all()) {
      await link.click();
      await link.and(page.locator("[aria-current]")).waitFor();
      await press(page, "Embed a figure");
      for (const figure of await menu.locator("option:enabled").evaluateAll((all) => all.map(({ value }) => value))) {
        await menu.selectOption(figure);
        assert.match(
          await page.getByLabel("The code").inputValue(),
          new RegExp(`^<iframe src="http.*figure=${figure}`),
        );
        await page.getByRole("link", { name: "Open the figure alone" }).click();
        const subject = page.locator(`[data-figure="${figure}"]`);
        await subject.locator("[data-panel]").first().waitFor();
        assert.equal(await page.getByRole("navigation").count(), 0, figure);
        await page.getByRole("link", { name: "Open in AdvIR Lab" }).click();
        await press(page, "Embed a figure");
      }
      await page.keyboard.press("Escape");
    }
    await settle(page);

    const site = page.url().split("#")[0];
    const body = `<iframe width="640" height="480" src="${site}#figure=boards&epochs=20&run=1"></iframe>`;
    await page.route("**/slides.html", (route) => route.fulfill({ body, contentType: "text/html" }));
    await page.goto(`${site}slides.html`);
    const frame = page.frameLocator("iframe");
    await frame.locator('[data-testid="status"][data-state="done"]').waitFor();
    assert.equal(await frame.locator("canvas").count(), 2);
    assert.match(await frame.getByTestId("credit").innerText(), /^Data: \w/);
  },
);
