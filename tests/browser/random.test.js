// Seeded edits, clicks and undo in Chromium and in Firefox: no text is lost, and Predict never leaks.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { CHROMIUM, FIREFOX } from "./installed.js";

const folder = resolve("build/tests/screenshots");
const file = `${folder}/random.html`;
mkdirSync(folder, { recursive: true });
execFileSync("bin/pmmlab", ["playground", "-o", file], { stdio: "pipe" });

const HOMEWORK = "# mine\nholes 100K 500K 200K\nalloc A 90K\nalloc B 300K\nfree A\nalloc C 50K\n";
const pause = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));
const textOf = (page) => page.$eval("textarea", (box) => box.value);
const stepOf = (page) => page.$eval("[type=range]", (slider) => Number(slider.value));

async function press(page, selector) {
  const element = await page.$(selector);
  if (!element || !(await element.evaluate((it) => !it.disabled && !it.closest("[inert]"))))
    return false;
  await element.evaluate((it) => it.scrollIntoView({ block: "center" }));
  await element.click().catch(() => {}); // it may have been drawn again meanwhile
  return true;
}
const pressButton = (page, name) => press(page, `::-p-xpath(//button[.="${name}"])`);

async function typeInto(page, selector, text) {
  if (!(await press(page, selector))) return;
  await page.$eval(selector, (field) => field.setSelectionRange(1e6, 1e6));
  await page.keyboard.type(text);
}

async function allocate(page, size) {
  await page.$eval("[aria-label='Size to allocate']", (field) => (field.value = ""));
  await typeInto(page, "[aria-label='Size to allocate']", size);
  await pressButton(page, "Allocate");
}

// Only Step may show an answer. Only the last three may take a line away.
const ACTIONS = {
  step: (page) => pressButton(page, "Step"),
  back: (page) => pressButton(page, "Back"),
  type: (page, n) => typeInto(page, "textarea", `alloc T${n} 1K\n`),
  allocate: (page, n) => allocate(page, `${1 + (n % 9)}`),
  mistype: (page) => allocate(page, "5o"),
  free: (page) => press(page, ".holding[role=button]"),
  request: (page) => typeInto(page, "[aria-label=Requests]", ", 7K"),
  undo: (page) => pressButton(page, "Undo"),
  example: (page) => page.select("[aria-label=Example]", "four-processes"),
  afresh: (page) => press(page, ".form p:not([hidden]) button"),
};

async function play(page, seed) {
  await page.goto("about:blank");
  await page.goto(`${pathToFileURL(file)}#predict=1&trace=${encodeURIComponent(HOMEWORK)}`);
  await page.waitForSelector(".run");
  const held = new Set([HOMEWORK]);
  for (let round = 0, random = seed; round < 30; round++) {
    random = (random * 1103515245 + 12345) % 2 ** 31;
    const name = Object.keys(ACTIONS)[(random >> 8) % (round < 20 ? 8 : 10)];
    const [text, step] = [await textOf(page), await stepOf(page)];
    await ACTIONS[name](page, round);
    await pause(120);
    const [now, shown] = [await textOf(page), await stepOf(page)];
    const where = `seed ${seed}, round ${round}, ${name}:\n${text}\n${now}`;
    if (!/undo|example|afresh/.test(name))
      for (const line of text.split("\n").filter((some) => !some.startsWith("# Four")))
        assert(now.split("\n").includes(line), where);
    if (name === "mistype") assert.equal(now, text, where);
    assert(shown <= step + (name === "step" ? 1 : 0), where);
    const rows = await page.$$eval(".tables tbody tr", (all) => all.length);
    const isAtTheEnd = await page.$eval("[type=range]", (it) => it.value === it.max);
    assert(isAtTheEnd || rows <= shown + 1, where);
    if (/undo|example|afresh/.test(name)) held.add(text);
  }
  await page.reload();
  await page.waitForSelector("textarea");
  while (await pressButton(page, "Redo"));
  do {
    const lines = (await textOf(page)).split("\n");
    for (const text of held)
      if (text.split("\n").every((line) => lines.includes(line))) held.delete(text);
  } while (held.size && (await pressButton(page, "Undo")));
  assert.deepEqual([...held], []);
}

for (const [browser, program, executablePath] of [
  ["chrome", "chromium", CHROMIUM],
  ["firefox", "firefox-esr", FIREFOX],
]) {
  test(
    `random edits in ${program}, on a phone and a projector, and on paper`,
    { skip: !executablePath && `there is no ${program}` },
    async (context) => {
      const running = await puppeteer.launch({
        browser,
        executablePath,
        args: browser === "chrome" ? ["--no-sandbox"] : [],
      });
      context.after(() => running.close());
      const page = await running.newPage();
      const errors = [];
      page.on("pageerror", (error) => errors.push(error));
      for (const [width, height] of [
        [390, 780],
        [1280, 720],
      ]) {
        await page.setViewport({ width, height });
        await play(page, width + program.length);
        for (const example of ["four-processes", "buddy-one-megabyte", "heap-headers"]) {
          await page.goto("about:blank");
          await page.goto(`${pathToFileURL(file)}#trace=${example}&step=3`);
          await page.waitForSelector(".scene");
          const top = await page.evaluate(
            () => document.querySelector(".scene").getBoundingClientRect().top,
          );
          assert(top < height - 40, `${example} is below the first screen`);
          await page.screenshot({ path: `${folder}/${program}-${width}-${example}.png` });
        }
      }
      await page.pdf({ path: `${folder}/${program}.pdf` });
      assert.deepEqual(errors, []);
    },
  );
}
