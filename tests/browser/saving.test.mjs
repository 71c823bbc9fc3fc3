import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { temporaryFolder } from "../../scripts/lib/files.mjs";
import { root } from "../../scripts/lib/project.mjs";
import { choose, exported, file, ratings, reviewed, useThem } from "./files.mjs";
import { addressOf, assertAccessible, figure, notice, press, reach, reachEpoch, useSite } from "./harness.mjs";

const open = useSite();

const ADVIR = join(root, "target/debug/advir");

/** The tensors of a safetensors file, without its header, whose keys come in any order. */
function tensors({ buffer }) {
  return buffer.subarray(8 + Number(buffer.readBigUInt64LE()));
}

async function openRun(page, run) {
  await page.getByTestId("file").setInputFiles(run);
}

/** Runs in the page: the checkpoints in the browser's storage that are whole, with the files that they need. */
function storedCheckpoints() {
  return new Promise((resolve) => {
    const opening = indexedDB.open("advir-lab /");
    // Only the page may create the database.
    opening.onupgradeneeded = () => opening.transaction.abort();
    opening.onerror = (event) => resolve(event.preventDefault() ?? []);
    opening.onsuccess = () => {
      const kept = opening.result.transaction("kept").objectStore("kept");
      const [keys, values] = [kept.getAllKeys(), kept.getAll()];
      const hasFiles = (at) => keys.result.includes(keys.result[at].replace("checkpoint", "files"));
      const isWhole = (value, at) => value?.saved && (!value.options || hasFiles(at));
      values.onsuccess = () => resolve(values.result.filter(isWhole).map(({ title, epoch }) => ({ title, epoch })));
      opening.result.close();
    };
  });
}

/** The epoch of the checkpoint on these data, once there is one. */
async function storedEpoch(page, title) {
  for (let tries = 0; tries < 3000; tries++) {
    const found = (await page.evaluate(storedCheckpoints)).find((checkpoint) => checkpoint.title === title);
    if (found) return found.epoch;
    await page.waitForTimeout(200);
  }
  assert.fail("no checkpoint was stored");
}

/** Runs in the page. Safari's private mode fails any write to IndexedDB that holds a Blob. */
function refuseBlobs() {
  const { put } = IDBObjectStore.prototype;
  const holdsBlob = (value) =>
    value instanceof Blob ||
    (value && typeof value === "object" && !ArrayBuffer.isView(value) && Object.values(value).some(holdsBlob));
  IDBObjectStore.prototype.put = function (value, key) {
    if (holdsBlob(value)) throw new DOMException("Error preparing Blob/File data to be stored", "UnknownError");
    return put.call(this, value, key);
  };
}

test("a saved run continues in another tab, with its settings, to the same weights", async (t) => {
  const first = await open(t, "data=toy&method=svat&seed=7&epsilon=0.2&epochs=12&at=5&speed=full");
  await reach(first, "paused");
  await reachEpoch(first, 5);
  const halfway = await exported(first, "Save the run");
  assert.equal(halfway.name, "advir-toy-svat-epoch-5.safetensors");
  await press(first, "Play");
  await reach(first, "done");

  const second = await open(t, "data=toy&speed=full");
  await openRun(second, halfway);
  await reachEpoch(second, 5);
  await reach(second, "paused");
  const { method, seed, epsilon, epochs } = await addressOf(second);
  assert.deepEqual([method, seed, epsilon, epochs], ["svat", "7", "0.2", "12"]);
  await press(second, "Play");
  await reach(second, "done");
  const [unbroken, continued] = [await exported(first, "Save the run"), await exported(second, "Save the run")];
  assert.ok(tensors(continued).equals(tensors(unbroken)) && !tensors(continued).equals(tensors(halfway)));

  const [headings, ...rows] = `${(await exported(first, "Metrics as CSV")).buffer}`.trim().split("\n");
  const last = rows.at(-1).split(",");
  assert.deepEqual(last.slice(0, 2), ["svat", "12"]);
  assert.ok(Math.abs(last[headings.split(",").indexOf("ndcg@5")] - (await figure(first))) < 0.001);
  await press(first, "Save and export");
  await assertAccessible(first, "saving");
});

test("a cut-short, newer or mismatched file is refused by name, and the current run is kept", async (t) => {
  const other = await open(t, "data=toy&shape=ring&at=2");
  await reach(other, "paused");
  const { buffer } = await exported(other, "Save the run");
  const page = await open(t, "data=toy&shape=xor&at=3");
  await reachEpoch(page, 3);
  const newer = Buffer.from(buffer.toString("latin1").replace('"version":"2"', '"version":"9"'), "latin1");
  const cases = { "cut short": buffer.subarray(0, -9), "newer AdvIR Lab": newer, "does not match": buffer };
  for (const [index, [words, bytes]] of Object.entries(cases).entries()) {
    await openRun(page, file(`run${index}.safetensors`, bytes));
    assert.match(await notice(page, `run${index}.safetensors was not opened`).innerText(), new RegExp(words));
  }
  assert.equal(await figure(page, "epoch"), 3);
});

test("a run on the user's files waits for those files", async (t) => {
  const first = await open(t, "data=toy");
  await choose(first, ratings());
  await useThem(first);
  await press(first, "Train one epoch");
  await reach(first, "paused");
  const run = await exported(first, "Save the run");

  const second = await open(t, "data=toy");
  await openRun(second, run);
  await notice(second, "files of your own").waitFor();
  await choose(second, ratings());
  await press(second, "Use these data");
  await reach(second, "paused");
  assert.deepEqual([await figure(second, "epoch"), await figure(second)], [1, await figure(first)]);
});

const needsProgram = { skip: !existsSync(ADVIR) && "the command line has not been built: cargo build" };

test("the page and the command line continue each other's runs", needsProgram, async (t) => {
  const [data, run] = ["ratings.csv", "run.safetensors"].map((name) => join(temporaryFolder(), name));
  const train = (...flags) => JSON.parse(execFileSync(ADVIR, ["train", "--train", data, "--json", ...flags]));
  writeFileSync(data, ratings().buffer);
  const trained = train("--method", "sampling", "--epochs", "8", "--save", run);

  const page = await open(t, "data=toy&speed=full");
  await choose(page, run, data);
  await useThem(page, "done");
  assert.equal(await figure(page), Number(trained.test["ndcg@5"].toFixed(3)));

  await press(page, "Reset");
  await reach(page, "ready");
  await press(page, "Train one epoch");
  await reach(page, "paused");
  writeFileSync(run, (await exported(page, "Save the run")).buffer);
  const continued = train("--resume", run);
  assert.equal(continued.epochs, 8);
  assert.ok(Math.abs(continued.test["ndcg@5"] - trained.test["ndcg@5"]) < 0.01);
});

test("after a reload, a race on the user's files continues, also where Blobs cannot be stored", async (t) => {
  const prepare = (page) => page.addInitScript(refuseBlobs);
  const page = await open(t, "data=toy&method=plain,advir&speed=slow", { prepare });
  await choose(page, ratings());
  await useThem(page);
  await press(page, "Play");
  const epoch = await storedEpoch(page, "ratings.csv");
  assert.ok(epoch > 0);
  await page.reload();
  await notice(page, "Your run on ratings.csv was kept").waitFor();
  // Training is held back, so that the epoch can only have come from the checkpoint.
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (envelope) {
      if (envelope.message.type !== "play") postMessage.call(this, envelope);
    };
  });
  await press(page, "Continue it");
  await page.getByTestId("credit").getByText("Your files").waitFor();
  assert.ok((await figure(page, "epoch")) >= epoch);
  assert.equal((await addressOf(page)).method, "plain,advir");
  assert.equal(await page.getByTestId("notice").count(), 0);
  await press(page, "Open your own files");
  await reviewed(page);
});

/** Puts a recorded database into the browser. In the record, `$bytes` marks a byte array and `$file` a file. */
function restoreDatabase(record) {
  const revive = (_, value) => {
    if (value?.$bytes) return Uint8Array.from(atob(value.$bytes), (letter) => letter.charCodeAt(0));
    return value?.$file ? new File([value.text], value.$file) : value;
  };
  const { database, version, store, entries } = JSON.parse(record, revive);
  const opening = indexedDB.open(database, version);
  opening.onupgradeneeded = () => {
    const kept = opening.result.createObjectStore(store);
    for (const [key, value] of Object.entries(entries)) kept.put(value, key);
  };
  opening.onsuccess = () => opening.result.close();
}

test("a checkpoint that version 0.1.0 stored opens with its files, and ends at that version's figures", async (t) => {
  const record = readFileSync(join(root, "tests/reference/checkpoints/v1.json"), "utf8");
  const { entries, figures } = JSON.parse(record);
  const page = await open(t, "data=toy", { prepare: (page) => page.addInitScript(restoreDatabase, record) });
  await notice(page, `Your run on ratings.csv was kept at epoch ${entries.checkpoint.epoch} of 150`).waitFor();
  await press(page, "Continue it");
  await page.getByTestId("credit").getByText("Your files").waitFor();
  assert.ok((await figure(page, "epoch")) >= entries.checkpoint.epoch);
  await page.getByLabel("Speed").selectOption("full");
  await reach(page, "done");
  assert.deepEqual(await page.locator(".scoreboard b").allInnerTexts(), figures.done);
});

test("a checkpoint is neither replaced nor discarded with another", async (t) => {
  const page = await open(t, "data=toy&speed=slow");
  const offer = (name) => notice(page, `Your run on ${name} was kept`);
  const train = async (name) => {
    await choose(page, { ...ratings(), name });
    await useThem(page);
    await press(page, "Play");
    await storedEpoch(page, name);
  };
  await train("a.csv");
  await page.reload();
  await offer("a.csv").waitFor();
  await train("b.csv");
  assert.equal((await page.evaluate(storedCheckpoints)).length, 2);
  await offer("a.csv").getByRole("button", { name: "Discard it" }).click();
  await notice(page, "was discarded").waitFor();
  await page.reload();
  await offer("b.csv").getByRole("button", { name: "Continue it" }).click();
  await page.getByTestId("credit").getByText("Your files").waitFor();
  assert.deepEqual(
    (await page.evaluate(storedCheckpoints)).map(({ title }) => title),
    ["b.csv"],
  );
});

test("a run that a lesson has replaced is offered on the way back", async (t) => {
  const page = await open(t, "data=toy&speed=slow");
  await press(page, "Play");
  const epoch = await storedEpoch(page, "Generated toy");
  await page.evaluate(() => location.assign("#lesson=margin"));
  await page.getByTestId("guide").waitFor();
  assert.equal(await page.getByTestId("notice").count(), 0);
  await page.goBack();
  await reachEpoch(page, 0);
  await press(page, "Continue it");
  await reach(page, "running");
  assert.ok((await figure(page, "epoch")) >= epoch);
  assert.equal(await page.getByTestId("notice").count(), 0);
});

test("without storage the page says so, carries on, and still survives a dead worker", async (t) => {
  const prepare = (page) =>
    page.addInitScript(() => {
      indexedDB.open = () => {
        throw new DOMException("refused", "SecurityError");
      };
    });
  const page = await open(t, "data=toy&speed=slow&run=1", { prepare, expectedErrors: /out of order/ });
  await notice(page, "refuses to store").waitFor();
  await reach(page, "running");
  await page.workers()[0].evaluate(() => {
    setTimeout(() => {
      throw new Error("out of order");
    });
  });
  await reach(page, "error");
  const kept = Number((await notice(page, "was kept").innerText()).match(/epoch (\d+)/)[1]);
  await press(page, "Continue it");
  await page.waitForFunction(() => document.querySelector('[data-testid="epoch"]').textContent !== "0");
  assert.ok(kept > 1 && (await figure(page, "epoch")) >= kept);
  await page.getByLabel("Speed").selectOption("full");
  await reach(page, "done");
});
