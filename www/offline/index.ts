// The page's side of offline use: it starts the service worker, and says when there is a newer version of the site.

import { effect } from "@preact/signals";
import { dataName } from "../address/choices.ts";
import { state } from "../runs/runs.ts";
import { notify } from "../shell/notices.ts";
import type { Activated, KeepRequest } from "./messages.ts";

/** A file's name holds the hash of its content, so this page is current if its files are among the newest. */
function isCurrent({ urls }: Activated): boolean {
  const loaded = document.querySelectorAll<HTMLScriptElement | HTMLLinkElement>("script[src], link[rel=stylesheet]");
  const ours = [...loaded]
    .map((node) => ("src" in node ? node.src : node.href))
    .filter((url) => url.startsWith(location.origin));
  return ours.every((url) => urls.includes(url));
}

function offerReload({ data }: MessageEvent<Activated>): void {
  if (data.type !== "activated" || isCurrent(data)) return;
  notify("There is a new version of this page.", { label: "Reload", run: () => location.reload() });
}

/** On a first visit the data are loaded before there is a service worker to see them, so it has to be told. */
function reportLoadedData(registration: ServiceWorkerRegistration): void {
  let reported = "";
  effect(() => {
    if (state.value === "loading" || state.value === "error" || dataName.value === reported) return;
    reported = dataName.value;
    registration.active?.postMessage({ type: "keep", set: reported } satisfies KeepRequest);
  });
}

/** Where the browser allows no service worker, the page simply needs its network. */
export async function keepForOfflineUse(): Promise<void> {
  if (!import.meta.env.PROD) return;
  try {
    const { serviceWorker } = navigator;
    const isFirstVisit = !serviceWorker.controller;
    serviceWorker.onmessage = offerReload;
    await serviceWorker.register(new URL("service-worker.js", document.baseURI));
    const registration = await serviceWorker.ready;
    if (isFirstVisit) reportLoadedData(registration);

    const lookForUpdate = () => void (document.hidden || registration.update().catch(() => {}));
    document.addEventListener("visibilitychange", lookForUpdate);
    addEventListener("online", lookForUpdate);
  } catch {
    // Nothing is lost but offline use.
  }
}
