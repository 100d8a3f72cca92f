// Really clicks through reports in Chromium. Screenshots go to build/tests/screenshots.
import assert from "node:assert/strict";
import { execFileSync, execSync } from "node:child_process";
import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const folder = resolve("build/tests/screenshots");
mkdirSync(folder, { recursive: true });
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim(),
});
after(() => browser.close());

const pmmlab = (...words) => execFileSync("bin/pmmlab", words, { stdio: "pipe" });

function withReport(name, words, body, options = {}) {
  test(name, async () => {
    const file = `${folder}/${name.replaceAll(/\W+/g, "-")}`;
    pmmlab("report", ...words(), "-o", `${file}.html`);
    const page = await browser.newPage({
      viewport: { width: 1280, height: 800 },
      offline: true,
      ...options,
    });
    const trouble = [];
    page.on("pageerror", (error) => trouble.push(error));
    page.on("console", (message) => trouble.push(message.text()));
    page.on(
      "request",
      (request) => /^(file|data):/.test(request.url()) || trouble.push(request.url()),
    );
    await page.goto(pathToFileURL(`${file}.html`).href);
    await body(page, `${file}.html`);
    await page.screenshot({ path: `${file}.png` });
    assert.deepEqual(trouble, []);
    await page.close();
  });
}

const click = (page, name, clickCount = 1) =>
  page.getByRole("button", { name, exact: true }).click({ clickCount });
const status = (page) => page.locator(".status").innerText();
const panel = (page, manager) => page.locator(`[data-manager="${manager}"]`);
const story = (page, manager) => panel(page, manager).locator(".story").innerText();

withReport(
  "buttons, slider and keys move through the steps",
  () => ["four-processes"],
  async (page) => {
    await click(page, "Step", 2);
    assert.match(await status(page), /Step 2 of 4: alloc P2 417K/);
    await click(page, "Back");
    assert.match(await status(page), /Step 1/);
    await page.keyboard.press("End");
    await page.keyboard.press("ArrowLeft");
    assert.match(await status(page), /Step 3/);
    await click(page, "Restart");
    assert.match(await status(page), /Step 0/);
    const slider = await page.getByRole("slider").boundingBox();
    await page.mouse.click(slider.x + slider.width / 2, slider.y + slider.height / 2);
    assert.match(await status(page), /Step 2/);
    await click(page, "Play");
    await page.getByText("Step 4 of 4").waitFor();
    await page.getByRole("button", { name: "Play" }).waitFor();
  },
);

withReport(
  "each step is narrated with the textbook's answer",
  () => ["four-processes"],
  async (page) => {
    await click(page, "Step");
    assert.equal(
      await story(page, "first_fit"),
      "Passes over 100K: too small. Takes the hole of 500K at 101. Splits it: P1 gets 212K and 288K stays free.",
    );
    assert.match(await story(page, "best_fit"), /500K, 200K \(too small\), 300K and 600K.* at 803/);
    await click(page, "Step", 3);
    assert.match(
      await story(page, "first_fit"),
      /Fails: 959K free, but in 5 holes; the largest is 300K/,
    );
    assert.equal(await panel(page, "best_fit").locator(".block").count(), 4);
    await page.getByText("Managers", { exact: true }).click();
    await page.getByLabel("tlsf").check();
    assert.equal(await page.locator(".run").count(), 6);
    await page.getByText("Managers", { exact: true }).click();
  },
);

withReport(
  "next fit shows where it resumes, and says when it wraps",
  () => ["wrap-around"],
  async (page) => {
    await click(page, "Step", 2);
    assert.doesNotMatch(await story(page, "next_fit"), /wraps/);
    assert.match(await panel(page, "next_fit").locator(".rover").getAttribute("style"), /94\.5/); // 86 of 91
    await click(page, "Step");
    assert.match(await story(page, "next_fit"), /Resumes at frame 86\..*wraps.*hole of 10 at 20/);
    assert.equal(await page.getByText("resume here").count(), 1);
  },
);

withReport(
  "buddy tells its splits and merges",
  () => ["buddy-one-megabyte"],
  async (page) => {
    await click(page, "Step");
    assert.match(
      await story(page, "buddy"),
      /up to 128K.*1024K into two of 512K, 512K into two of 256K and 256K into two of 128K/,
    );
    await click(page, "Step", 8);
    assert.match(await story(page, "buddy"), /128K at 128 and 256K at 256, into a block of 512K/);
  },
);

withReport(
  "the switch hides the next step",
  () => ["slivers"],
  async (page) => {
    assert.equal(await page.locator(".panels .preview").count(), 5 - 1); // buddy has no aligned 128
    await page.getByLabel("Predict").check();
    assert.equal(await page.locator(".panels .preview").count(), 0);
    assert(await page.locator("table").isHidden());
  },
);

const HOSTILE = "</script><img/src=x/onerror=alert(1)>实验";
const hostileTrace = () => {
  writeFileSync(`${folder}/<b>.trace`, `pages 8\nalloc ${HOSTILE} 8\n`);
  return [`${folder}/<b>.trace`];
};
withReport("IDs and file names stay text", hostileTrace, async (page) => {
  await click(page, "Step");
  assert.equal(await page.locator(".panels .block b").first().textContent(), HOSTILE);
  assert.match(await page.locator("h1").innerText(), /<b>\.trace$/);
  assert.equal(await page.locator("img").count(), 0);
});

const wrongFile = () => {
  const source = readFileSync("tests/graded/fit.c", "utf8");
  writeFileSync(`${folder}/mine.c`, source.replace("POLICY = best_fit", "POLICY = first_fit"));
  return ["--holes", "5,9,4", "--requests", "5,3,1", "--submission", `${folder}/mine.c`];
};
withReport("a submission's first broken rule is marked", wrongFile, async (page) => {
  await click(page, "Step");
  assert.equal(await page.locator(".fault").count(), 0);
  await page.getByRole("button", { name: "go to step 2" }).click();
  assert.match(
    await panel(page, "mine.c").locator(".fault").innerText(),
    /frame 6.*expected frame 16/s,
  );
});

const longTrace = () => {
  pmmlab("gen", "bimodal", "--rounds", "100000", "--load", "80", "-o", `${folder}/long.trace`);
  return [`${folder}/long.trace`];
};
withReport(
  "200,000 operations make a small file with a picture each",
  longTrace,
  async (page, file) => {
    assert(statSync(file).size < 5e6);
    const widths = await page
      .locator("img")
      .evaluateAll((all) => all.map((img) => img.naturalWidth));
    assert.deepEqual(widths, [480, 480, 480, 480, 480]);
    assert((await panel(page, "worst_fit").locator(".failure").count()) > 0);
    assert.equal(await page.locator("tbody tr").count(), 14);
  },
);

const phone = { viewport: { width: 360, height: 740 }, colorScheme: "dark" };
withReport(
  "every shipped trace fits a phone in the dark",
  () => ["--all"],
  async (page) => {
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    assert.equal(await background(), "rgb(18, 21, 27)");
    for (const name of await page.locator("option").allTextContents()) {
      await page.getByLabel("Trace").selectOption(name);
      await page.keyboard.press("End");
      assert.equal(await page.locator("h1").innerText(), name);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
      assert.doesNotMatch(await page.locator("main").innerText(), /undefined|NaN/);
    }
    await page.locator("#theme").click();
    assert.notEqual(await background(), "rgb(18, 21, 27)");
  },
  phone,
);
