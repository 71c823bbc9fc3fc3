// A link to the lab as it is now.

import { signal } from "@preact/signals";
import { type Address, address, fragmentOf } from "../address/address.ts";
import { dataName } from "../address/choices.ts";
import { atOf } from "../runs/position.ts";
import { runs, state } from "../runs/runs.ts";
import { notify, notifyWhile } from "../ui/notices.ts";
import { OWN } from "../vocabulary/data.ts";

export const linkWasCopied = signal(false);

/** The link, while it is shown for the user to copy. */
export const linkToCopy = signal<string | undefined>(undefined);

/** The state, with the keys that train the same models again. Runs are seeded, so the same update is enough. */
export function addressOfNow(): Address {
  const at = atOf(runs.peek().map((run) => run.progress.peek()));
  return { ...address.peek(), ...(state.peek() === "running" ? { run: "1", at: undefined } : { run: undefined, at }) };
}

function warnOfDifferences(): void {
  if (dataName.peek() === OWN) notify("A link cannot carry your files. Whoever opens it needs to open them too.");
  notifyWhile(
    () => runs.value.some((run) => run.wasAdjusted),
    "You changed a setting during training. The link trains with the last value from the start, so its figures " +
      "will differ. To share exactly this model, save the run as a file.",
  );
}

export async function copyLink(): Promise<void> {
  const link = new URL(fragmentOf(addressOfNow()), location.href).href;
  warnOfDifferences();
  try {
    await navigator.clipboard.writeText(link);
    linkWasCopied.value = true;
    setTimeout(() => {
      linkWasCopied.value = false;
    }, 2000);
  } catch {
    // A page on plain http, as on a room's own server, has no `navigator.clipboard`.
    linkToCopy.value = link;
  }
}
