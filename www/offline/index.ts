// The page's side of offline use: it starts the service worker, and says when there is a newer version of the site.

import { notify } from "../ui/notices.ts";
import { untilDataAreLoaded, watchDownloads } from "./first-visit.ts";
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

async function register(): Promise<ServiceWorkerRegistration> {
  await navigator.serviceWorker.register(new URL("service-worker.js", document.baseURI));
  return navigator.serviceWorker.ready;
}

/** The first model has the network to itself. The service worker starts after it, and is told what it has missed. */
async function registerAfterFirstModel(): Promise<ServiceWorkerRegistration> {
  const registration = untilDataAreLoaded().then(register);
  watchDownloads((urls) => {
    const request: KeepRequest = { type: "keep", urls };
    registration.then(({ active }) => active?.postMessage(request)).catch(() => {});
  });
  return registration;
}

/** Where the browser allows no service worker, the page simply needs its network. */
export async function keepForOfflineUse(): Promise<void> {
  if (!import.meta.env.PROD) return;
  try {
    const { serviceWorker } = navigator;
    serviceWorker.onmessage = offerReload;
    const registration = await (serviceWorker.controller ? register() : registerAfterFirstModel());

    const lookForUpdate = () => void (document.hidden || registration.update().catch(() => {}));
    document.addEventListener("visibilitychange", lookForUpdate);
    addEventListener("online", lookForUpdate);
  } catch {
    // Nothing is lost but offline use.
  }
}
