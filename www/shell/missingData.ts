import { effect, untracked } from "@preact/signals";
import { address, change, notifyIgnored } from "../address/address.ts";
import { choice, dataName } from "../address/choices.ts";
import { TEXT_FIGURES } from "../address/views.ts";
import { defaultData, isAvailable, whyMissing } from "../data/site.ts";
import { notifyWhile } from "../ui/notices.ts";
import { TEXT_DATA } from "../vocabulary/data.ts";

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

/** A figure about texts opens on texts, unless its address names other data. */
export function followTextFigures(): void {
  effect(() => {
    const { figure, data, lesson } = address.value;
    if (data !== undefined || lesson || !TEXT_FIGURES.some((name) => name === figure)) return;
    untracked(() => change({ data: TEXT_DATA.find(isAvailable) }));
  });
}
