import assert from "node:assert/strict";
import { rmSync, symlinkSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { after, test } from "node:test";
import { dataHandler, folderHandler, serve } from "../../scripts/lib/server.mjs";
import { dataFolderWith, folderWith } from "./helpers.mjs";

const parent = folderWith({ "private.txt": "private", "site/index.html": "<p>page", "site/assets/a b.wasm": "wasm" });
symlinkSync(join(parent, "private.txt"), join(parent, "site/link.txt"));
const data = dataFolderWith("insuranceqa", "mslr");
writeFileSync(join(data, "notes.txt"), "private");
const server = await serve([dataHandler(data, { "ml-100k": "No network." }), folderHandler(join(parent, "site"))]);
after(() => server.close());

/** Sends the path as it is, where fetch would tidy it first. */
function statusOf(path) {
  return new Promise((resolve, reject) => {
    get({ host: server.address, port: server.port, path }, (response) => resolve(response.resume().statusCode)).on(
      "error",
      reject,
    );
  });
}

test("it listens on loopback unless told otherwise", () => {
  assert.equal(server.address, "127.0.0.1");
});

test("files are served with their types, and the page at the root", async () => {
  assert.equal(await (await fetch(`${server.url}?from=class`)).text(), "<p>page");
  assert.equal((await fetch(`${server.url}assets/a b.wasm`)).headers.get("content-type"), "application/wasm");
});

test("gzipped data arrives as it is stored", async () => {
  const response = await fetch(`${server.url}data/insuranceqa/test.jsonl.gz`);
  assert.equal(response.headers.get("content-encoding"), null);
  assert.equal(await response.text(), "test.jsonl.gz");
});

test("a file is sent again only when it has changed", async () => {
  const url = `${server.url}data/insuranceqa/valid.jsonl.gz`;
  const headers = { "If-None-Match": (await fetch(url)).headers.get("etag") };
  assert.equal((await fetch(url, { headers })).status, 304);
  writeFileSync(join(data, "insuranceqa/valid.jsonl.gz"), "newer");
  assert.equal(await (await fetch(url, { headers })).text(), "newer");
});

test("the data index follows the folder, and says why each other set is missing", async () => {
  const readIndex = async () => (await fetch(`${server.url}data/index.json`)).json();
  const index = await readIndex();
  assert.equal(index.version, 1);
  assert.deepEqual(index.sets.mslr, { files: { "train.txt": 9, "test.txt": 8 } });
  assert.equal(index.missing["ml-100k"], "No network.");
  assert.match(index.missing.mq2008, /--from DIR/);

  rmSync(join(data, "mslr/test.txt"));
  assert.match((await readIndex()).missing.mslr, /npm run data/);
  assert.equal(await statusOf("/data/mslr/test.txt"), 404);
});

test("nothing outside the site is served", async () => {
  const outside = ["/../private.txt", "/%2e%2e/private.txt", "/..%5cprivate.txt", "/link.txt", "/data/notes.txt"];
  const malformed = ["/%", "/%00", "//", "/assets", "/assets/"];
  for (const path of [...outside, ...malformed]) assert.equal(await statusOf(path), 404, path);
  assert.equal(await statusOf("/index.html"), 200);
});

test("it only reads", async () => {
  assert.equal((await fetch(server.url, { method: "PUT", body: "x" })).status, 405);
});

test("when the port is busy it takes a later one", async (t) => {
  const second = await serve([], { port: server.port });
  t.after(() => second.close());
  assert.ok(second.port > server.port);
  assert.equal((await fetch(second.url)).status, 404);
});
