// Opens a class's summary, and follows it to a student's feedback.
import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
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
    await page.getByRole("link", { name: NAME }).click();
    assert.equal(await page.locator("h1").innerText(), NAME);
    assert.match(await page.locator("h3").first().innerText(), /leaves free neighbours unmerged/);
  },
  PHONE,
);
