import { effect, untracked } from "@preact/signals";
import { change, notifyIgnored } from "../address/address.ts";
import { choice, dataName } from "../address/choices.ts";
import { defaultData, isAvailable, whyMissing } from "../data/site.ts";
import { notifyWhile } from "../ui/notices.ts";

/** Says so when the address names data that this site lacks, or when the site has no real data at all. */
export function followData(): void {
  const named = choice("data");
  if (defaultData() === "toy" && named.peek() === undefined) {
    notifyWhile(
      () => dataName.value === "toy",
      `You see generated points, because ${whyMissing("ml-100k")}. ` +
        "Whoever runs the site can fetch real data with “npm run data”, and you can open files of your own.",
    );
  }
  effect(() => {
    const name = named.value;
    if (name === undefined || isAvailable(name)) return;
    untracked(() => {
      notifyIgnored("data", name, whyMissing(name));
      change({ data: undefined });
    });
  });
}
