// A benchmark, not a test: the time from a keystroke to the new picture, with 200 operations.
// Usage: make playground && node tests/browser/latency.js
import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { CHROMIUM } from "./installed.js";

const browser = await chromium.launch({
  executablePath: CHROMIUM,
});
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
await page.goto(pathToFileURL("playground.html").href);
await page.locator(".run").first().waitFor();

const churn = `${execFileSync("bin/pmmlab", ["gen", "mixed", "--pages", "1000", "--rounds", "500"])}`;
const traces = {
  "199 allocations, no arena line": Array.from(
    { length: 199 },
    (_, i) => `alloc P${i} ${1 + (i % 16)}`,
  ),
  "allocations and frees": churn
    .split("\n")
    .filter((line) => /^\w/.test(line))
    .slice(0, 200),
};

async function timeOneEdit(text) {
  const box = document.querySelector("textarea");
  const drawn = new Promise((resolve) =>
    new MutationObserver(resolve).observe(document.querySelector(".status"), { childList: true }),
  );
  const start = performance.now();
  box.value = text;
  box.dispatchEvent(new Event("input"));
  await drawn;
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - start;
}

for (const [name, lines] of Object.entries(traces)) {
  const times = [];
  for (let i = 1; i <= 21; i++)
    times.push(await page.evaluate(timeOneEdit, [...lines, `alloc last ${i}`].join("\n")));
  times.sort((a, b) => a - b);
  console.log(`${name}: median ${times[10].toFixed(0)} ms, slowest ${times[20].toFixed(0)} ms`);
}
await browser.close();
