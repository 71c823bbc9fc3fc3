import { siteConfig } from "./scripts/site/config.mjs";

export default siteConfig();
