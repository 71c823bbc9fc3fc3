// What both a button and a shortcut can do.

import { type Address, address, change, goTo } from "../address/address.ts";
import { moved } from "../address/places.ts";
import type { ViewName } from "../address/views.ts";
import { WHOLE_VIEW } from "../address/views.ts";
import { theme } from "../design/theme.ts";

export { copyLink } from "./link.ts";

/** A lesson stays open beside the view. */
export function viewAddress(view: ViewName): Address {
  return moved(address.value, { view, figure: address.value.lesson && WHOLE_VIEW, at: undefined });
}

export function openView(view: ViewName): void {
  goTo(viewAddress(view), true);
}

export function switchTheme(): void {
  change({ theme: theme.peek() === "dark" ? "light" : "dark" });
}
