/** From the page: keep these addresses, which were loaded before the service worker could see them. */
export interface KeepRequest {
  type: "keep";
  urls: string[];
}

/** From the service worker: this version of the site is now the one that is kept. */
export interface Activated {
  type: "activated";
  urls: string[];
}
