// The browsers on this computer. A test of one that is not there is skipped.
import { spawnSync } from "node:child_process";

// Ubuntu may have a script of a browser's name that only says how to install it.
function firstThatRuns(...programs) {
  const program = programs.find((name) => name && spawnSync(name, ["--version"]).status === 0);
  return program && `${spawnSync("sh", ["-c", 'command -v "$0"', program]).stdout}`.trim();
}

export const CHROMIUM = firstThatRuns(
  process.env.CHROMIUM,
  "chromium",
  "chromium-browser",
  "google-chrome",
);
export const FIREFOX = firstThatRuns("firefox-esr", "firefox");
