import { join } from "node:path";
import { parseArgs } from "node:util";
import { dataFolder } from "./data/folder.mjs";
import { ensurePackages } from "./lib/packages.mjs";
import { main, root } from "./lib/project.mjs";
import { addData, chooseSets } from "./site/data.mjs";

const USAGE = `Usage: npm run build [-- --public [--include NAME]...]

Builds the static site in dist/, with the data that has been fetched.

  --public         leave out the data sets whose terms do not allow redistribution
  --include NAME   carry this data set all the same, because you have permission`;

await main(USAGE, async () => {
  const { values } = parseArgs({
    options: { public: { type: "boolean" }, include: { type: "string", multiple: true } },
  });
  const audience = { isPublic: values.public, include: values.include };
  const sets = chooseSets(dataFolder(), audience);

  ensurePackages();
  const { buildPage } = await import("./site/page.mjs");
  const site = join(root, "dist");
  await buildPage(site);
  addData(site, dataFolder(), sets, audience);

  console.log(`Built dist/ with ${sets.map((set) => set.name).join(", ") || "generated data only"}.`);
  const restricted = sets.filter((set) => !set.redistributable).map((set) => set.name);
  if (restricted.length > 0 && !values.public) {
    console.log(`${restricted.join(", ")} may not be redistributed. To publish the site: npm run build -- --public`);
  }
});
