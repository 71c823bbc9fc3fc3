// Finds or installs the browsers that the tests and the benchmark drive.

import { findProgram } from "../lib/commands.mjs";
import { Failure } from "../lib/project.mjs";
import { aptInstall, canUseApt } from "./apt.mjs";

/** For each program: the variable that can name it, the names it goes by, and its Debian package. */
const PROGRAMS = {
  chromium: {
    variable: "CHROMIUM",
    names: [
      "chromium",
      "chromium-browser",
      "google-chrome",
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
      "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
    ],
    debian: "chromium",
  },
  chromedriver: { variable: "CHROMEDRIVER", names: ["chromedriver"], debian: "chromium-driver" },
  firefox: {
    variable: "FIREFOX",
    names: [
      "firefox",
      "firefox-esr",
      "/Applications/Firefox.app/Contents/MacOS/firefox",
      "C:\\Program Files\\Mozilla Firefox\\firefox.exe",
    ],
    debian: "firefox-esr",
  },
  webkitdriver: { variable: "WEBKITDRIVER", names: ["WebKitWebDriver"], debian: "webkit2gtk-driver" },
  xvfb: { variable: "XVFB", names: ["Xvfb"], debian: "xvfb" },
};

/** Keeps Chromium from calling home while it is tested or timed. */
export const QUIET_CHROMIUM = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
  "--disable-sync",
  "--no-first-run",
];

/**
 * The program's path, which is also put in its variable for the programs that this one starts.
 * @param {keyof typeof PROGRAMS} name
 */
export function ensureBrowser(name) {
  const { variable, names, debian } = PROGRAMS[name];
  const chosen = process.env[variable];
  if (!chosen && !findProgram(...names) && canUseApt()) aptInstall([debian]);
  const path = chosen ? findProgram(chosen) : findProgram(...names);
  if (!path && chosen) throw new Failure(`${variable} is set to ${chosen}, which is not a program`);
  if (!path) {
    throw new Failure(
      `${name} was not found. Install it (on Debian: sudo apt-get install ${debian}) or set ${variable} to its path.`,
    );
  }
  process.env[variable] = path;
  return path;
}
