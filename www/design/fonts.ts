// Only three basic Latin files, to keep the first load small. Other letters come from the system's fonts.

import regular from "@fontsource/atkinson-hyperlegible-next/files/atkinson-hyperlegible-next-latin-400-normal.woff2";
import bold from "@fontsource/atkinson-hyperlegible-next/files/atkinson-hyperlegible-next-latin-700-normal.woff2";
import serif from "@fontsource/fraunces/files/fraunces-latin-600-normal.woff2";

const FACES = [
  ["Atkinson Hyperlegible Next", regular, "400"],
  ["Atkinson Hyperlegible Next", bold, "700"],
  ["Fraunces", serif, "600"],
];

for (const [family, file, weight] of FACES) {
  document.fonts.add(new FontFace(family, `url("${file}")`, { weight, display: "swap" }));
}
