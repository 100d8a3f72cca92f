// Really clicks through reports.
import assert from "node:assert/strict";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { click, folder, panel, PHONE, pmmlab, status, story, withPage } from "./pages.js";

function withReport(name, words, body, options = {}) {
  const write = (file) => {
    const report = () => void pmmlab("report", ...words(), "-o", file);
    return options.fallsShort ? void assert.throws(report, { status: 1 }) : report();
  };
  withPage(name, write, body, options);
}

const traceOf = (name, text) => () => {
  writeFileSync(`${folder}/${name}`, text);
  return [`${folder}/${name}`];
};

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
      "It passes over 100K, which is too small. It takes hole 2, the 500K one. The hole is split: P1 gets 212K and 288K stays free.",
    );
    assert.match(
      await story(page, "best_fit"),
      /500K, 200K \(too small\), 300K and 600K.* hole 4, the 300K one/,
    );
    await click(page, "Step", 3);
    assert.match(
      await story(page, "first_fit"),
      /The free memory is 959K, but it lies in 5 holes, and the largest is 300K/,
    );
    assert.equal(await panel(page, "best_fit").locator(".holding[data-block]").count(), 4);
    await page.getByText("Managers", { exact: true }).click();
    await page.getByLabel("tlsf").check();
    assert.equal(await page.locator(".run").count(), 5);
    await page.keyboard.press("Escape");
    assert(await page.getByLabel("tlsf").isHidden());
    await page.waitForURL(/#trace=four-processes&step=4&pmm=first_fit,.*,tlsf$/);
    await page.reload();
    assert.match(await status(page), /Step 4/);
    assert.equal(await page.locator(".run").count(), 5);
  },
);

withReport(
  "next fit shows where it resumes, and says when it wraps",
  () => ["wrap-around"],
  async (page) => {
    await click(page, "Step", 2);
    assert.doesNotMatch(await story(page, "next_fit"), /wraps/);
    await click(page, "Step");
    assert.match(
      await story(page, "next_fit"),
      /The search resumes at hole 2\..*wraps.*It takes hole 1,/,
    );
    assert.deepEqual(await page.locator(".marker").allTextContents(), [
      "resumed at hole 2",
      "next search: hole 1",
    ]);
  },
);

withReport(
  "buddy tells its splits and merges",
  () => ["buddy-one-megabyte"],
  async (page) => {
    await click(page, "Step");
    assert.match(
      await story(page, "buddy"),
      /up to 128K.*halves that again and again, to 512K, 256K and 128K/,
    );
    await click(page, "Step", 8);
    assert.match(await story(page, "buddy"), /128K at 128 and 256K at 256, into a block of 512K/);
  },
);

withReport(
  "Predict stays on, and keys do what they say after a click",
  () => ["slivers", "eight-holes"],
  async (page) => {
    await page.getByLabel("Predict").check();
    await page.keyboard.press("Space");
    await click(page, "Pause");
    await page.getByLabel("Trace", { exact: true }).focus();
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("ArrowRight");
    assert.match(await status(page), /Step 1 of 3: alloc P1 12/);
    assert.equal(await page.evaluate(() => document.activeElement.tagName), "SELECT");
    assert.equal(await page.locator(".tables tbody tr").count(), 2); // the start, and step 1
    await click(page, "Back");
    await page.keyboard.press("Space");
    assert.match(await status(page), /Step 1/);
    await page.keyboard.press("Shift+P");
    assert.equal(await page.locator(".tables table").count(), 3);
  },
);

const pieces = Array.from({ length: 50 }, (_, i) => `alloc B${i} 9\nfree B${i} 3 3\nfree B${i}\n`);
withReport(
  "a step is a line, and a manager that is left out says why",
  traceOf("parts", pieces.join("") + pieces[0].repeat(10)),
  async (page) => {
    await click(page, "Step", 3);
    assert.match(await status(page), /Step 3 of 180: free B0\s*Next: alloc B1 9/);
    assert.match(await panel(page, "buddy").innerText(), /Left out: parts:2: .*whole blocks only/);
  },
);

const longNames = [90, 3, 40, 2, 170].map((size, i) => `alloc a_long_process_name_${i} ${size}\n`);
withReport(
  "on a phone every block can be told, even in a huge arena",
  traceOf("long-names", longNames.join("")),
  async (page) => {
    await page.keyboard.press("End");
    const shown = await panel(page, "first_fit").locator(".scene text").allTextContents();
    [90, 3, 40, 2, 170].forEach((size, i) =>
      assert.match(shown.join(" "), new RegExp(`a_long_process_name_${i}:? ${size}\\b`)),
    );
    const isCut = (text) =>
      text.getBBox().width > text.parentNode.querySelector("rect").getBBox().width;
    for (const label of await page.locator(".scene g > text").all())
      assert(!(await label.evaluate(isCut)));
    assert(
      (await panel(page, "first_fit").locator('.holding[data-block="4"]').boundingBox()).width > 60,
    );
  },
  PHONE,
);

withReport(
  "the address turns Predict on, and a dark page is printed in the light colours",
  () => ["four-processes"],
  async (page) => {
    await page.evaluate(() => (location.hash = "predict=1"));
    await page.getByRole("checkbox", { name: "Predict", checked: true }).waitFor();
    const colours = () =>
      page.evaluate(() =>
        ["--good", "--bad", "--accent"].map((name) =>
          getComputedStyle(document.body).getPropertyValue(name),
        ),
      );
    const light = await colours();
    await click(page, "Light / dark");
    assert.notDeepEqual(await colours(), light);
    await page.emulateMedia({ media: "print" });
    assert.deepEqual(await colours(), light);
  },
);

withReport(
  "a long trace tells its first failure, and shows that moment",
  () => ["linux-thp", "--pmm", "best,worst"],
  async (page) => {
    assert.match(await story(page, "worst_fit"), /operation 5,918, which asks for 512 frames/);
    await page.getByText("A region is 512 aligned frames").waitFor();
    await page.getByRole("button", { name: "worst_fit: go to step 5,918" }).click();
    assert((await panel(page, "worst_fit").locator(".moment").boundingBox()).y < 700);
    assert.match(
      await panel(page, "worst_fit").locator(".moment").innerText(),
      /After operation 5,918.*Holes:/s,
    );
    await page.setViewportSize({ width: 768, height: 1024 });
    await page.getByRole("button", { name: "worst_fit: go to step 5,918" }).click();
    const toolbar = await page.locator(".toolbar").boundingBox();
    const title = await panel(page, "worst_fit").locator("h2").first().boundingBox();
    assert(title.y >= toolbar.y + toolbar.height, "the toolbar hides whose failure it is");
  },
  PHONE,
);

const HOSTILE = "</script><img/src=x/onerror=alert(1)>实验";
const hostileTrace = () => {
  writeFileSync(`${folder}/<b>.trace`, `pages 8\nalloc ${HOSTILE} 8\n`);
  return [`${folder}/<b>.trace`];
};
withReport("IDs and file names stay text", hostileTrace, async (page) => {
  await click(page, "Step");
  assert.equal(await page.locator(".holding[data-block] text").first().textContent(), HOSTILE);
  assert.equal(await page.locator("h1").innerText(), "<b>.trace");
  assert.equal(await page.locator("img").count(), 0);
});

const wrongFile = () => {
  const source = readFileSync("tests/graded/fit.c", "utf8");
  writeFileSync(`${folder}/mine.c`, source.replace("POLICY = best_fit", "POLICY = first_fit"));
  return ["--holes", "5,9,4", "--requests", "5,3,1", "--submission", `${folder}/mine.c`];
};
withReport(
  "a submission's first broken rule is marked",
  wrongFile,
  async (page) => {
    await click(page, "Step");
    assert.equal(await page.locator(".fault").count(), 0);
    await page.getByRole("button", { name: "go to step 2" }).click();
    assert.match(
      await panel(page, "mine.c").locator(".fault").innerText(),
      /frame 6.*should have returned frame 16/s,
    );
  },
  { fallsShort: true },
);

withReport(
  "a broken rule in a long trace comes first, with memory as it was",
  () => [
    ...traceOf("many", `holes 5 9 4\nalloc A 3\n${"alloc B 1\nfree B\n".repeat(200)}`)(),
    ...wrongFile().slice(4),
  ],
  async (page) => {
    assert.match(
      await panel(page, "mine.c").locator(".fault pre").innerText(),
      /memory.*expected.*actual/s,
    );
    assert.doesNotMatch(await panel(page, "mine.c").innerText(), /No request fails/);
  },
  { fallsShort: true },
);

const crashing = () => [
  "--holes=9",
  "--requests=3",
  "--pmm=best",
  "--submission=build/tests/data/marks/loops.c",
];
withReport(
  "a submission that stops has no figures",
  crashing,
  async (page) => {
    assert.match(
      await page.locator("tbody tr").last().innerText(),
      /loops.c \(stopped at step 1\)(\s+–)+$/,
    );
  },
  { fallsShort: true },
);

const longTrace = () => {
  pmmlab("gen", "bimodal", "--rounds", "100000", "--load", "80", "-o", `${folder}/long.trace`);
  return [`${folder}/long.trace`];
};
withReport(
  "200,000 operations make a small file with a picture each",
  longTrace,
  async (page, file) => {
    assert(statSync(file).size < 5e6);
    assert.equal(await page.locator(".plot canvas").count(), 18);
    assert((await panel(page, "worst_fit").locator(".failure").count()) > 0);
    assert.equal(await page.locator("tbody tr").count(), 15);
  },
);

withReport(
  "every shipped trace fits a phone in the dark",
  () => ["--all"],
  async (page) => {
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    assert.equal(await background(), "rgb(18, 21, 27)");
    for (const name of await page.locator("option").allTextContents()) {
      await page.getByLabel("Trace", { exact: true }).selectOption(name);
      await page.getByRole("slider").press("End");
      assert.equal(await page.locator("h1").innerText(), name);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
      assert.doesNotMatch(await page.locator("main").innerText(), /undefined|NaN/);
    }
    await click(page, "Light / dark");
    assert.notEqual(await background(), "rgb(18, 21, 27)");
  },
  PHONE,
);

withPage(
  "a report that was written in Chinese can be read in English",
  (file) => void pmmlab("report", "four-processes", "--lang", "zh", "-o", file),
  async (page) => {
    assert.match(await story(page, "first_fit"), /它跳过了 100K/);
    assert.match(await page.locator(".tables").innerText(), /首次适应.*申请 P1 212K/s);
    assert.doesNotMatch(await page.locator(".viewer").innerText(), /\b(first|best)_fit\b|alloc/);
    await click(page, "English");
    await page.getByText("It passes over 100K").first().waitFor();
  },
  { hash: "#step=1" },
);
