import assert from "node:assert/strict";
import { test } from "node:test";
import { zipSync } from "fflate";
import { choose, counts, exported, file, HOSTILE, hostileTitles, letor, ratings, reviewed, useThem } from "./files.mjs";
import { addressOf, assertAccessible, figure, press, reach, settle, useSite } from "./harness.mjs";

const open = useSite();

async function fill(page, label, value) {
  await page.getByLabel(label).fill(value);
  await page.getByLabel(label).press("Tab");
}

test("a zip of ratings and titles is described, corrected and trained on, and its titles stay text", async (t) => {
  const page = await open(t, "data=toy&speed=full");
  const entries = [ratings(), hostileTitles()].map(({ name, buffer }) => [`ml/${name}`, buffer]);
  await choose(page, file("ml.zip", zipSync(Object.fromEntries(entries))));
  assert.deepEqual(await counts(page), { Users: 40, Items: 30, Positives: 280, "To train on": 224, "To test on": 56 });
  await assertAccessible(page, "the review of files");

  await fill(page, "Positive from", "5");
  assert.equal((await counts(page)).Positives, 120);
  await page.getByLabel("Rating column").selectOption("None");
  assert.equal((await counts(page)).Positives, 400);
  await page.getByLabel("Test on").selectOption("Leave one out");
  assert.equal((await counts(page))["To test on"], 40);

  await useThem(page);
  assert.match(await page.getByTestId("credit").innerText(), /360 labels to train on and 40 held out/);
  await press(page, "Play");
  await reach(page, "done");
  await settle(page);
  for (const title of HOSTILE) assert.ok((await page.getByText(title).count()) > 0, title);
  assert.equal(await page.locator('img[src="x"]').count(), 0);

  const lines = String((await exported(page, "Rankings as CSV")).buffer)
    .trim()
    .split("\n");
  assert.equal(lines.length, 1 + 40 * 10);
  assert.ok(lines.some((line) => line.includes(",'=1+1,")) && !lines.some((line) => line.includes(",=1+1")));
});

test("dropped LETOR files get their parts from their names, and can be cut to a subset", async (t) => {
  const page = await open(t, "data=toy&speed=full");
  await reach(page, "ready");
  const files = [letor("test.txt", 100, 8), letor("train.txt", 0, 20)].map(({ name, buffer }) => [name, `${buffer}`]);
  await page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of files) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, files);
  const expected = { Queries: 28, Documents: 280, Features: 2, Positives: 56, "To train on": 40, "To test on": 16 };
  assert.deepEqual(await counts(page), expected);
  assert.equal(await page.getByLabel("Feature scaling").inputValue(), "query");

  await fill(page, "Subset: unlabelled each", "3");
  assert.equal((await counts(page)).Documents, 140);
  await page.getByLabel("Part of test.txt").selectOption("Validation");
  assert.equal((await counts(page))["To validate on"], 16);
  await useThem(page);
  await press(page, "Play");
  await reach(page, "done");
  assert.ok((await figure(page)) > 0.9);
});

test("a malformed line is named, the current run is kept, and the mended file is taken", async (t) => {
  const page = await open(t, "data=toy&at=3");
  await reach(page, "paused");
  const good = letor("rows.txt", 0, 5);
  await choose(page, file("rows.txt", `${good.buffer}0 qid:1 1:abc\n`));
  assert.match(await page.getByTestId("import-problem").innerText(), /rows\.txt, line 51: the value "abc"/);
  assert.ok(await page.getByRole("button", { name: "Use these data" }).isDisabled());
  assert.equal(await figure(page, "epoch"), 3);

  await page.getByTestId("file").setInputFiles(good);
  await page.getByTestId("import-counts").waitFor();
  await useThem(page);
  assert.equal((await addressOf(page)).data, "own");
});

test("a table that is misread can be put right from its first rows", async (t) => {
  const page = await open(t, "data=toy");
  await choose(page, file("likes.csv", "user,item,rating,points\nann,a,good,5\nann,b,fair,4\nbo,c,bad,1\n"));
  assert.match(await page.getByTestId("import-problem").innerText(), /line 2: the rating "good"/);
  await page.getByLabel("Rating column").selectOption("points");
  assert.equal((await counts(page)).Positives, 2);
});

test("a reading can be cancelled, and the page goes on", async (t) => {
  const page = await open(t, "data=toy&speed=full");
  await reach(page, "ready");
  // The reader's worker is held back, so that the reading cannot finish first.
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (envelope) {
      if (envelope.message.type === "describe") Worker.prototype.postMessage = postMessage;
      else postMessage.call(this, envelope);
    };
  });
  await page.getByTestId("file").setInputFiles(ratings());
  await press(page, "Cancel");
  await reviewed(page);
  assert.match(await page.getByTestId("import-problem").innerText(), /cancelled/);
  await fill(page, "Subset: queries or users", "10");
  assert.equal((await counts(page)).Users, 10);
  await press(page, "Close");
  await press(page, "Play");
  await reach(page, "done");
  assert.equal((await addressOf(page)).data, "toy");
});

test("questions and answers in any script are trained on", async (t) => {
  const page = await open(t, "data=toy&speed=full");
  const rows = [..."甲乙丙丁戊己庚辛壬癸"].map((word) => `${word}是什么？,Это ${word}`);
  await choose(page, file("pairs.csv", ["question,answer", ...rows].join("\n")));
  assert.equal((await counts(page)).Questions, 10);
  await useThem(page);
  await press(page, "Play");
  await reach(page, "done");
  await settle(page);
  assert.ok((await page.getByText("Это 甲").count()) > 0);
});

test("a class survey is read as a matrix, and a chosen format overrules the reader", async (t) => {
  const page = await open(t, "data=toy&speed=full");
  await choose(page, file("survey.csv", "Name,Alien,Heat,Up,Jaws\nann,5,,2,4\nbo,1,4,5,\ncy,,3,4,5\n"));
  assert.deepEqual(await counts(page), { Users: 3, Items: 4, Positives: 6, "To train on": 5, "To test on": 1 });
  assert.match(await page.getByRole("list", { name: "Notes" }).innerText(), /read as a matrix/);

  await page.getByRole("button", { name: "Remove survey.csv" }).click();
  await page.locator("dialog input[type=file]").setInputFiles(file("lists.csv", "ann,Up,Heat,Jaws\nbo,Up\ncy,Up\n"));
  assert.match(await page.getByTestId("import-problem").innerText(), /line 1: the row has 4 values/);
  await page.getByLabel("Format").selectOption("Adjacency lists");
  assert.deepEqual(await counts(page), { Users: 3, Items: 3, Positives: 5, "To train on": 4, "To test on": 1 });
  await useThem(page);
  assert.match(await page.getByTestId("credit").innerText(), /4 labels to train on and 1 held out/);
});

test("NCF's negatives are trained with, and so is a file without a test part", async (t) => {
  const page = await open(t, "data=toy&speed=full");
  const rows = Array.from({ length: 60 }, (_, at) => `${at % 3}\t${at}\t3\t${978300000 + at}\n`).join("");
  await choose(page, file("x.train.rating", rows), file("x.test.negative", "(0,1)\t2\t4\t5\n(1,0)\t2\t3\t5\n"));
  assert.deepEqual(await counts(page), { Users: 3, Items: 60, Positives: 62, "To train on": 60, "To test on": 2 });
  await useThem(page);
  await press(page, "Play");
  await reach(page, "done");
  await settle(page);

  await choose(page, ratings());
  await fill(page, "Test share, %", "0");
  assert.equal((await counts(page))["To test on"], 0);
  await useThem(page);
  await press(page, "Play");
  await reach(page, "done");
  assert.match(await page.getByTestId("credit").innerText(), /280 labels to train on/);
});

test("an ambiguous table is asked about, and every column can be given a role", async (t) => {
  const page = await open(t, "data=toy");
  const rows = [1, 2, 3].map((at) => `Konto;Wie geht die Sache ${at}?;Die Sache ${at} geht ganz einfach.`);
  await choose(page, file("faq.csv", ["Kategorie;Frage;Antwort", ...rows].join("\n")));
  assert.doesNotMatch(await page.getByTestId("import-problem").innerText(), /--/);
  assert.ok(await page.getByRole("button", { name: "Use these data" }).isDisabled());
  await assertAccessible(page, "a question about the columns");
  await page.getByLabel("Question or user column").selectOption("Frage");
  await reviewed(page);
  await page.getByLabel(/^Answer.* column$/).selectOption("Antwort");
  assert.equal((await counts(page)).Questions, 3);

  await page.getByRole("button", { name: "Remove faq.csv" }).click();
  const search = "qid,label,product_id,price,colour\n1,1,70,$5.50,red\n1,0,71,$2,blue\n2,1,72,$3.25,red\n";
  await page.locator("dialog input[type=file]").setInputFiles(file("rows.csv", search));
  assert.equal((await counts(page)).Features, 1);
  assert.equal(await page.getByLabel("Role of colour").inputValue(), "unused");
  await page.getByLabel("Role of product_id").selectOption("Feature");
  assert.equal((await counts(page)).Features, 2);
});

test("one of two rows of headings is chosen with a press, and a saved run remembers it", async (t) => {
  const survey = file("survey.csv", "Id,Rate these,,\n,Up,Heat,Jaws\n901,5,4,1\n902,1,5,4\n903,4,2,5\n");
  const page = await open(t, "data=toy");
  await choose(page, survey);
  await press(page, "Headings are in row 2");
  assert.deepEqual(await counts(page), { Users: 3, Items: 3, Positives: 6, "To train on": 5, "To test on": 1 });
  await useThem(page);
  await press(page, "Play");
  await reach(page, "done");
  const saved = await exported(page, "Save the run");

  const other = await open(t, "data=toy");
  await choose(other, saved, survey);
  await useThem(other, "done");
});

/** A saved run without its record of the files, as in format version 1. */
function withoutReading({ name, buffer }) {
  const length = Number(buffer.readBigUInt64LE());
  const header = JSON.parse(buffer.subarray(8, 8 + length));
  Object.assign(header.__metadata__, { version: "1", reading: undefined });
  const bytes = Buffer.from(buffer).fill(" ", 8, 8 + length);
  bytes.write(JSON.stringify(header), 8);
  return file(name, bytes);
}

test("a run of format version 1 continues on the columns of its time", async (t) => {
  const rows = Array.from({ length: 20 }, (_, at) => `${at % 5},${at},${Number(at % 3 > 0)}`);
  const clicks = file("clicks.csv", ["user,item,is_recommended", ...rows].join("\n"));
  const page = await open(t, "data=toy");
  await choose(page, clicks);
  assert.equal((await counts(page)).Positives, 13);
  await page.getByLabel("Rating column").selectOption("None");
  assert.equal((await counts(page)).Positives, 20);
  await useThem(page);
  await press(page, "Train one epoch");
  await reach(page, "paused");
  const saved = withoutReading(await exported(page, "Save the run"));

  const other = await open(t, "data=toy");
  await choose(other, saved, clicks);
  await useThem(other, "paused");
  assert.equal(await figure(other, "epoch"), 1);
  assert.match(await other.getByTestId("credit").innerText(), /16 labels to train on/);
});
