import { type Address, address, goTo } from "./address.ts";
import { moved } from "./places.ts";
import { type ViewName, WHOLE_VIEW } from "./views.ts";

/** The state with another view open. A lesson stays open beside it. */
export function viewAddress(view: ViewName): Address {
  return moved(address.value, { view, figure: address.value.lesson && WHOLE_VIEW, at: undefined });
}

export function openView(view: ViewName): void {
  goTo(viewAddress(view), true);
}
