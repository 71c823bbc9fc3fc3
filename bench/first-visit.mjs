// What a first visit downloads from a host that gzips its answers and sends no cache headers.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { lookup } from "mrmime";
import { listFiles } from "../scripts/lib/files.mjs";
import { serve } from "../scripts/lib/server.mjs";

/** @typedef {{ name: string, bytes: number }} Sent */

export const FIRST_MODEL_BYTES = 2_000_000;
const PATIENCE_MS = 300_000;

/**
 * Like many hosts, it sends a .gz file as it is, but marked as gzip-encoded, so that the browser unpacks it.
 * @param {string} folder
 */
export async function gzippingHost(folder) {
  const names = listFiles(folder);
  /** @type {Sent[]} */
  const sent = [];
  const server = await serve([
    (request, response, next) => {
      const name = request.url?.slice(1) || "index.html";
      if (!names.includes(name)) return next();
      const file = readFileSync(join(folder, name));
      const body = name.endsWith(".gz") ? file : gzipSync(file);
      sent.push({ name, bytes: body.length });
      response.writeHead(200, { "Content-Type": lookup(name) ?? "text/plain", "Content-Encoding": "gzip" }).end(body);
    },
  ]);
  return { ...server, sent };
}

/**
 * Every answer of the host, repeats included, until the page has all that it needs and turns to its offline copy.
 * An address with `run=1` is also followed until its model is trained.
 * @param {import("playwright-core").Browser} browser
 * @param {string} folder The built site.
 * @param {string} address What follows the site's own address.
 */
export async function firstVisit(browser, folder, address) {
  const [host, context] = [await gzippingHost(folder), await browser.newContext()];
  try {
    const page = await context.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(host.url + address);
    if (address.includes("run=1")) await page.waitForSelector('[data-state="done"]', { state: "attached" });
    const whenTrained = host.sent.length;
    await page.waitForFunction("navigator.serviceWorker.controller !== null");
    const beforeOfflineCopy = host.sent.findIndex(({ name }) => name === "service-worker.js");
    return host.sent.slice(0, Math.max(whenTrained, beforeOfflineCopy));
  } finally {
    await context.close();
    await host.close();
  }
}

/** @param {Sent[]} sent */
export function totalBytes(sent) {
  return sent.reduce((sum, { bytes }) => sum + bytes, 0);
}
