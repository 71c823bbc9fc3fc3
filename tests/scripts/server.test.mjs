import assert from "node:assert/strict";
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { dataHandler, folderHandler, lessonHandler, serve } from "../../scripts/lib/server.mjs";
import { dataFolderWith, folderWith } from "./helpers.mjs";

const parent = folderWith({ "private.txt": "private", "site/index.html": "<p>page", "site/assets/a b.wasm": "wasm" });
symlinkSync(join(parent, "private.txt"), join(parent, "site/link.txt"));
const data = dataFolderWith("insuranceqa", "mslr");
writeFileSync(join(data, "notes.txt"), "private");
const server = await serve([
  dataHandler(data, { "ml-100k": "No network." }),
  lessonHandler(join(parent, "lessons")),
  folderHandler(join(parent, "site")),
]);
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

test("gzipped data travel compressed", async () => {
  writeFileSync(join(data, "insuranceqa/test.jsonl.gz"), gzipSync("{}"));
  const response = await fetch(`${server.url}data/insuranceqa/test.jsonl.gz`);
  assert.equal(response.headers.get("content-encoding"), "gzip");
  assert.equal(await response.text(), "{}");
});

test("lessons that are added while it runs are served, and nothing else of their folder", async () => {
  assert.equal(await statusOf("/lessons/le%C3%A7on%201.md"), 404);
  mkdirSync(join(parent, "lessons/de"), { recursive: true });
  for (const name of ["leçon 1.md", "de/index.txt", "marks.csv", ".draft.md"])
    writeFileSync(join(parent, "lessons", name), name);
  assert.equal(await (await fetch(`${server.url}lessons/leçon 1.md`)).text(), "leçon 1.md");
  assert.equal(await statusOf("/lessons/de/index.txt"), 200);
  for (const name of ["marks.csv", ".draft.md"]) assert.equal(await statusOf(`/lessons/${name}`), 404);
});

test("a range that runs backwards gets the whole file", async () => {
  assert.equal(await (await fetch(server.url, { headers: { Range: "bytes=5-2" } })).text(), "<p>page");
});

test("a file is sent again only when it has changed", async () => {
  const url = `${server.url}data/mslr/train.txt`;
  // A body might still be on its way when the file is rewritten below, and would then outgrow its stated length.
  const headers = { "If-None-Match": (await fetch(url, { method: "HEAD" })).headers.get("etag") };
  assert.equal((await fetch(url, { headers })).status, 304);
  writeFileSync(join(data, "mslr/train.txt"), "new bytes!");
  assert.equal(await (await fetch(url, { headers })).text(), "new bytes!");
});

test("the data index follows the folder, and says why each other set is missing", async () => {
  const readIndex = async () => (await fetch(`${server.url}data/index.json`)).json();
  const index = await readIndex();
  assert.equal(index.version, 1);
  assert.deepEqual(index.sets.mslr, { files: { "train.txt": 10, "test.txt": 8 } });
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
