// The entry: it shows the article or the lab, as the address asks, and fetches the code of only that one.

import { effect } from "@preact/signals";
import { render } from "preact";
import { isLabOpen } from "./address/page.ts";
import { loadDataIndex, preferKeptData } from "./data/site.ts";
import { followTheme } from "./design/theme.ts";
import { keepForOfflineUse } from "./offline/index.ts";
import { wasmModule } from "./runs/engine.ts";

const [labRoot, article] = ["app", "article"].map((id) => document.getElementById(id) as HTMLElement);
const dataIndex = loadDataIndex();

let lab: Promise<(root: HTMLElement) => void> | undefined;
let articleStarted: Promise<void> | undefined;
/** How far the reader had scrolled when they followed a link out of the article. */
let readingPlace = 0;

async function loadLab(): Promise<(root: HTMLElement) => void> {
  const [{ startLab, showLab }] = await Promise.all([import("./shell/lab.tsx"), dataIndex.then(preferKeptData)]);
  await startLab();
  return showLab;
}

async function loadArticle(): Promise<void> {
  const [{ startArticle }] = await Promise.all([import("./article/start.tsx"), dataIndex.then(preferKeptData)]);
  startArticle(article);
}

async function openLab(): Promise<void> {
  article.remove();
  document.documentElement.dataset.page = "lab";
  scrollTo(0, 0);
  lab ??= loadLab();
  const show = await lab;
  document.getElementById("boot")?.remove();
  if (isLabOpen.peek()) show(labRoot);
}

async function openArticle(): Promise<void> {
  document.documentElement.dataset.page = "article";
  if (!article.isConnected) {
    render(null, labRoot);
    labRoot.after(article);
    scrollTo(0, readingPlace);
  }
  articleStarted ??= loadArticle();
  await articleStarted;
}

function reportMissingCode(): void {
  const line = Object.assign(document.createElement("p"), { className: "unsupported", role: "alert" });
  line.textContent = "A part of this page could not be loaded. Check the connection, and reload the page.";
  document.getElementById("boot")?.remove();
  document.body.prepend(line);
}

function start(): void {
  // The download starts now; a failure is reported by the first run that needs it.
  wasmModule().catch(() => {});
  followTheme();
  void keepForOfflineUse();
  article.addEventListener("click", () => (readingPlace = scrollY), { capture: true });
  effect(() => void (isLabOpen.value ? openLab() : openArticle()).catch(reportMissingCode));
}

// A script in index.html has checked the browser, and has said what it lacks.
if (document.documentElement.dataset.page !== "unsupported") start();
