/** From the page: keep this data set, which was loaded before the service worker could see it. */
export interface KeepRequest {
  type: "keep";
  set: string;
}

/** From the service worker: this version of the site is now the one that is kept. */
export interface Activated {
  type: "activated";
  urls: string[];
}
