// WebKit is Safari's engine. Neither Playwright nor Puppeteer drives a stock one, so this speaks plain WebDriver.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { temporaryFolder } from "../../scripts/lib/files.mjs";
import { ensureBrowser } from "../../scripts/toolchain/browsers.mjs";
import { DIST, needs } from "../browser/harness.mjs";
import { newPage, PATIENCE_MS, plainHost, train } from "./helpers.mjs";

const skip = process.platform === "linux" ? needs("ml-small-2016").skip : "WebKitGTK runs only on Linux";

async function until(what, attempt) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const found = await attempt();
    if (found) return found;
    assert.ok(Date.now() < deadline, `this never came: ${what}`);
    await setTimeout(200);
  }
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Starts a screen, the driver and a browser. The function that it returns sends the browser a command. */
async function startWebKit(t) {
  const [xvfb, webkitdriver] = [ensureBrowser("xvfb"), ensureBrowser("webkitdriver")];
  const screen = spawn(xvfb, ["-displayfd", "1", "-screen", "0", "1366x768x24"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  t.after(() => screen.kill());
  const [[display], port] = [await once(screen.stdout, "data"), await freePort()];
  // Under C.UTF-8, WebKit reports a language that its own Intl refuses.
  const env = { ...process.env, DISPLAY: `:${Number(display)}`, LANG: "C", LC_ALL: "C", HOME: temporaryFolder() };
  const driver = spawn(webkitdriver, [`--port=${port}`], { env, stdio: "ignore", detached: true });
  // The browser is in the driver's process group.
  t.after(() => process.kill(-driver.pid));
  const url = `http://127.0.0.1:${port}`;
  await until("the driver", () => fetch(`${url}/status`).catch(() => undefined));
  const send = async (path, body) => {
    const response = await fetch(`${url}/${path}`, { method: "POST", body: JSON.stringify(body) });
    const { value } = await response.json();
    assert.ok(response.ok, JSON.stringify(value));
    return value;
  };
  const { sessionId } = await send("session", { capabilities: {} });
  return (path, body) => send(`session/${sessionId}/${path}`, body);
}

test("WebKit runs the article and every view, and trains to the same figure as Chromium", { skip }, async (t) => {
  const [host, command] = [await plainHost(t, DIST), await startWebKit(t)];
  const run = (script, ...args) => command("execute/sync", { script: `return (${script})(...arguments)`, args });
  const textOf = (selector) =>
    until(selector, () => run((selector) => document.querySelector(selector)?.textContent, selector));
  const untilTrained = async () => {
    const text = await textOf('[data-testid="status"]:is([data-state="done"], [data-state="error"])');
    assert.equal(await run(() => document.querySelector('[data-testid="status"]').dataset.state), "done", text);
  };

  await command("url", { url: host.url });
  await run(() => {
    window.errors = [];
    addEventListener("error", ({ message }) => errors.push(message));
    addEventListener("unhandledrejection", ({ reason }) => errors.push(String(reason)));
  });
  await untilTrained();
  assert.match(await textOf('[data-testid="recommendations"] li'), /\d{4}/);

  const state = "data=ml-small-2016&method=advir&epochs=3";
  await run((state) => location.assign(`#${state}&seed=1&run=1`), state);
  await textOf("main[data-view]");
  await untilTrained();
  assert.equal(Number(await textOf('[data-testid="ndcg@5"]')), await train(await newPage(t), host.url, state));

  const links = await run(() => [...document.querySelectorAll('nav[aria-label="Views"] a')].map((a) => a.textContent));
  assert.ok(links.length > 1);
  for (const [index, name] of links.entries()) {
    await run((index) => document.querySelectorAll('nav[aria-label="Views"] a')[index].click(), index);
    await until(name, () => run(() => document.querySelector("main canvas")?.width > 0 || undefined));
    assert.equal(await textOf('nav[aria-label="Views"] [aria-current]'), name);
  }
  assert.deepEqual(await run(() => errors), []);
});
