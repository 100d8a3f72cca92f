// Opens a class's summary, and follows it to a student's feedback.
import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { folder, PHONE, pmmlab, withPage } from "./pages.js";

const NAME = "<img src=x onerror=alert(1)> 张三 #1";

function gradeAClass() {
  const [work, out, rubric] = ["class", "marks", "rubric"].map((name) => `${folder}/${name}`);
  rmSync(out, { recursive: true, force: true });
  mkdirSync(work, { recursive: true });
  copyFileSync("build/tests/data/marks/never-merges-down.c", `${work}/${NAME}.c`);
  writeFileSync(rubric, "basic 1\nmerging 1\n");
  assert.throws(() => pmmlab("grade", "--class", work, "--out", out, "--rubric", rubric), {
    status: 1,
  });
  return `${out}/summary.html`;
}

withPage(
  "a summary leads to the feedback, and names stay text",
  gradeAClass,
  async (page) => {
    await page.getByRole("link", { name: NAME }).first().click();
    assert.equal(await page.locator("h1").innerText(), NAME);
    assert.match(
      await page.locator("h3").first().innerText(),
      /^1\. .*leaves free neighbours unmerged/,
    );
    assert.equal(await page.locator("pre").first().isVisible(), false);
    await page.getByText("See it again").click();
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByText("Save bug.trace").click(),
    ]);
    assert.equal(
      readFileSync(await download.path(), "utf8"),
      await page.locator("pre").textContent(),
    );
  },
  PHONE,
);
