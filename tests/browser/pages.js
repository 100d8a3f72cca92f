// Opens a page that pmmlab has written, in Chromium. Screenshots go to build/tests/screenshots.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { CHROMIUM } from "./installed.js";

export const folder = resolve("build/tests/screenshots");
mkdirSync(folder, { recursive: true });
const browser = CHROMIUM ? await chromium.launch({ executablePath: CHROMIUM }) : null;
after(() => browser?.close());

export const PHONE = { viewport: { width: 390, height: 780 }, colorScheme: "dark", hasTouch: true };

export const pmmlab = (...words) =>
  execFileSync("bin/pmmlab", words, { stdio: "pipe", maxBuffer: 1 << 28 });

async function checkAccessibility(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ preload: false }));
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    [],
  );
}

/** Afterwards the page must have had no errors, and fit its window. If the test has chosen a window
 * or an address, it must satisfy axe-core too. */
export function withPage(name, write, body, options = {}) {
  test(name, { skip: !browser && "there is no Chromium" }, async () => {
    const file = `${folder}/${name.replaceAll(/\W+/g, "-")}`;
    const written = write(`${file}.html`) ?? `${file}.html`;
    const page = await browser.newPage({
      viewport: { width: 1440, height: 900 },
      offline: true,
      ...options,
    });
    const trouble = [];
    page.setDefaultTimeout(20000);
    page.on("pageerror", (error) => trouble.push(error));
    page.on("console", (message) => trouble.push(message.text()));
    page.on(
      "request",
      (request) => /^(file|data|blob):/.test(request.url()) || trouble.push(request.url()),
    );
    await page.goto(pathToFileURL(written).href + (options.hash ?? ""));
    await page.locator(".run, .practice, table, h2").first().waitFor({ state: "attached" });
    await body(page, written);
    await page.screenshot({ path: `${file}.png`, fullPage: true });
    assert.deepEqual(trouble, []);
    assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    if (options.viewport || options.hash) await checkAccessibility(page);
    await page.close();
  });
}

export const click = (page, name, clickCount = 1) =>
  page.getByRole("button", { name, exact: true }).first().click({ clickCount });
export const status = (page) => page.locator(".status").innerText();
export const panel = (page, manager) => page.locator(`[data-manager="${manager}"]`);
export const story = (page, manager) => panel(page, manager).locator(".story").first().innerText();
