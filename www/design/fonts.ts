// Only the basic Latin files, to keep the first load small. Other letters come from the system's fonts.

import serif from "@fontsource/fraunces/files/fraunces-latin-600-normal.woff2";
import sans from "@fontsource-variable/atkinson-hyperlegible-next/files/atkinson-hyperlegible-next-latin-wght-normal.woff2";

document.fonts.add(
  new FontFace("Atkinson Hyperlegible Next Variable", `url("${sans}")`, { weight: "200 800", display: "swap" }),
);
document.fonts.add(new FontFace("Fraunces", `url("${serif}")`, { weight: "600", display: "swap" }));
