// What both a button and a shortcut can do.

import { change } from "../address/address.ts";
import { theme } from "../design/theme.ts";

export { copyLink } from "./link.ts";

export function switchTheme(): void {
  change({ theme: theme.peek() === "dark" ? "light" : "dark" });
}
