// Really types and clicks in the playground, and holds its answers to the host's.
import assert from "node:assert/strict";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { click, folder, panel, PHONE, pmmlab, status, withPage } from "./pages.js";

const withPlayground = (name, body, options) =>
  withPage(name, (file) => void pmmlab("playground", "-o", file), body, options);
const editor = (page) => page.getByLabel("The trace, as text");
const shows = (page, text) => page.getByText(text).first().waitFor();

withPlayground(
  "a newcomer fills in the form, allocates, frees, and can share the link",
  async (page, file) => {
    assert(statSync(file).size < 1e6);
    await shows(page, "Step 4 of 4");
    await page.getByLabel("Holes", { exact: true }).fill("30, 60");
    await page.getByLabel("Requests").fill("");
    await page.getByLabel("Requests").pressSequentially("20 55");
    await shows(page, "alloc P2 55");
    await page.getByLabel("Size to allocate").fill("8");
    await click(page, "Allocate");
    await shows(page, "Step 3 of 3");
    await page.getByRole("button", { name: "Free P1:" }).first().click();
    await shows(page, "Step 4 of 4");
    assert.equal(
      await editor(page).inputValue(),
      "holes 30 60\nalloc P1 20\nalloc P2 55\nalloc P3 8\nfree P1\n",
    );
    assert.match(
      await panel(page, "first_fit").innerText(),
      /Free: 20 \(hole 1\), 2 \(hole 1\), 5 \(hole 2\)/,
    );
    await click(page, "Back");
    await page.waitForURL(/#trace=holes%2030%2060%0A.*free%20P1%0A&step=3/);
    await page.reload();
    await shows(page, "Step 3 of 4");
  },
  PHONE,
);

withPlayground(
  "an error marks its line and keeps the last picture",
  async (page) => {
    await shows(page, "Step 1 of 2");
    assert.equal(await page.locator(".run").count(), 2);
    await editor(page).fill("内存 64K\n作业+1申请10K\nfree nobody");
    await shows(page, "Line 3: the ID 'nobody' was never allocated.");
    assert.match(await page.locator(".stripe.wrong").getAttribute("style"), /: 3/);
    assert.match(await panel(page, "buddy").innerText(), /作业\+1/);
    await page.getByLabel("Example").selectOption("wrap-around");
    await shows(page, "Step 0 of 3");
    assert.equal(await page.locator(".message").innerText(), "");
  },
  {
    hash: `#trace=${encodeURIComponent("内存 64K\n作业+1申请10K\nalloc B 3K")}&step=1&pmm=best,buddy`,
  },
);

withPlayground(
  "a dropped recording is drawn over time, and one past the limit is refused",
  async (page) => {
    const open = (buffer) =>
      page.locator("[type=file]").setInputFiles({ name: "mine.gz", mimeType: "", buffer });
    await open(gzipSync("compact\n".repeat(1000001)));
    await shows(page, "limit of 1 million operations in the browser");
    await open(gzipSync(Buffer.alloc(40 << 20, "\n")));
    await shows(page, "limit of 32 MiB");
    const dataTransfer = await page.evaluateHandle(
      (text) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], "thp.trace"));
        return transfer;
      },
      `${pmmlab("import", "linux-thp")}`,
    );
    await page.dispatchEvent("main", "drop", { dataTransfer });
    await shows(page, "operation 5,918, which asks for 512 frames");
  },
);

withPlayground(
  "practice says why a pick is wrong, and a sheet has its key",
  async (page) => {
    await shows(page, "Exercise 7, request 1 of 4");
    const size = Number((await status(page)).match(/asks for (\d+)K/)[1]);
    const labels = await page.locator(".choices button").allInnerTexts();
    const fitting = labels
      .filter((label) => Number.parseInt(label) >= size)
      .sort((a, b) => Number.parseInt(a) - Number.parseInt(b));
    await click(page, "No hole fits");
    await shows(page, "At least one hole is large enough");
    await click(page, fitting.at(-1));
    await shows(page, "but best fit takes the smallest");
    await click(page, fitting[0]);
    await shows(page, "request 2 of 4");
    await shows(page, "✓ Right.");
    await page.getByLabel("Number of the exercise").fill("8");
    await click(page, "Print a sheet");
    await page.getByText("Exercise 8. The holes").waitFor({ state: "attached" });
    await shows(page, "Exercise 8, request 1 of 4");
    await page.getByLabel("Number of the exercise").fill("7");
    await click(page, "Print its answer key");
    await page.getByText("Exercise 7. The holes").waitFor({ state: "attached" });
    await page.emulateMedia({ media: "print" });
    await page.screenshot({ path: `${folder}/answer-key.png`, fullPage: true });
    const rows = await page.locator(".sheet tbody tr").allInnerTexts();
    assert.match(rows[2], new RegExp(`^best fit\\s+hole ${labels.indexOf(fitting[0]) + 1}`));
    assert.equal(new Set(rows.slice(0, 4).map((row) => row.replace(/^\w+/, ""))).size, 4);
    await page.emulateMedia({ media: "screen" });
    await page.evaluate(() =>
      ["afterprint", "beforeprint"].map((name) => dispatchEvent(new Event(name))),
    );
    assert.equal(await page.locator(".sheet").count(), 0);
  },
  { ...PHONE, hash: "#practice=7&policy=best_fit" },
);

function tracesToCompare() {
  const shipped = JSON.parse(pmmlab("list", "--traces", "--json")).filter(
    ({ kind }) => kind === "pages",
  );
  const homework = ["occupied", "fixed-partitions", "retry", "least-block", "decimals"];
  const seeded = ["narrow", "pow2", "bimodal", "mixed"].flatMap((kind) =>
    [60, 2000].map((rounds) =>
      pmmlab(
        "gen",
        kind,
        "--seed",
        `${rounds}`,
        "--rounds",
        `${rounds}`,
        "--pages",
        "1000",
        "--load",
        "90",
      ),
    ),
  );
  const huge =
    "pages 9\nalloc A 4294967297\nalloc B 18446744073709551615\nalloc C 2147483649\nalloc D 3\ncompact";
  const names = [
    ...shipped.map(({ name }) => name),
    ...homework.map((name) => `tests/data/homework/${name}.trace`),
  ];
  return [...names.map((name) => pmmlab("import", name)), ...seeded, huge].map(String);
}

withPlayground("the page places every block where the host does", async (page) => {
  for (const text of tracesToCompare()) {
    writeFileSync(`${folder}/compared.trace`, text);
    const { results } = JSON.parse(
      pmmlab("compare", `${folder}/compared.trace`, "--json", "--placements"),
    );
    const inThePage = await page.evaluate(
      async ([text, managers]) => {
        const { Engine } = await import("pmmlab/engine.js");
        globalThis.engine ??= new Engine(
          JSON.parse(document.getElementById("data").textContent).engine,
        );
        const { trace } = await globalThis.engine.ask({
          bytes: new TextEncoder().encode(text),
          managers,
        });
        return trace.runs.map((run) => run.error ?? run.placements.join());
      },
      [text, results.map(({ manager }) => manager)],
    );
    results.forEach(({ manager, placements }, i) =>
      assert(
        inThePage[i] === placements.join(),
        `${manager}: ${inThePage[i].slice(0, 80)}\n${text.slice(0, 80)}`,
      ),
    );
  }
});

withPlayground("each heap tells in the page what it tells on the host", async (page) => {
  for (const heap of ["slub", "slub_plain", "first_fit", "best_fit"]) {
    const text = `${pmmlab("import", "heap-headers")}kmalloc big 9000\n`.replace("first_fit", heap);
    writeFileSync(`${folder}/compared.trace`, text);
    const steps = `${pmmlab("replay", `${folder}/compared.trace`, "--steps")}`.replace(/\s+/g, " ");
    await editor(page).fill(text);
    await page.waitForTimeout(300);
    await shows(page, "Step 9 of 9");
    for (let step = 9; step > 0; step--) {
      const story = await page.locator(".story").innerText();
      assert(steps.includes(story), `${heap}: ${story}`);
      await click(page, "Back");
    }
  }
});

withPlayground(
  "the form leaves what it cannot show, a bad size is refused, and actions act at the step",
  async (page) => {
    await shows(page, "Step 1 of 2");
    assert(await page.getByLabel("Requests").isDisabled());
    await page.getByLabel("Size to allocate").fill("5o");
    await click(page, "Allocate");
    await shows(page, "was not added");
    for (const [step, size] of ["2.5", "100"].entries()) {
      await page.getByLabel("Size to allocate").fill(size);
      await click(page, "Allocate");
      await shows(page, `Step ${step + 2} of ${step + 3}`);
    }
    assert.equal(
      await editor(page).inputValue(),
      "memory 640K\nalloc A 9K\nalloc P1 2.5K\nalloc P2 100K\nfree A\n",
    );
    const download = page.waitForEvent("download");
    await click(page, "Save as SVG");
    writeFileSync(`${folder}/saved.trace`, await editor(page).inputValue());
    assert.equal(
      readFileSync(await (await download).path(), "utf8"),
      `${pmmlab("replay", `${folder}/saved.trace`, "--pmm=first", "--at=3", "--svg=-")}`,
    );
    await editor(page).fill("memory 640K\nfre A");
    await shows(page, "These results are out of date");
    await click(page, "Undo");
    await shows(page, "Step 4 of 4");
  },
  { hash: `#trace=${encodeURIComponent("memory 640K\nalloc A 9K\nfree A\n")}&step=1` },
);

withPlayground(
  "the switch gives Chinese at the same step, with the engine's words too",
  async (page) => {
    await shows(page, "Step 2 of 4");
    await click(page, "中文");
    await shows(page, "第 2 步（共 4 步）");
    assert.match(
      await panel(page, "best_fit").innerText(),
      /最佳适应.*它选中空闲分区 \d，大小为 500K/s,
    );
    await page.getByLabel("操作序列的文本").fill("free A");
    await shows(page, "第 1 行：名字“A”从未被分配");
  },
  { ...PHONE, hash: "#trace=four-processes&step=2" },
);

const holdsText = (page, text) =>
  page.waitForFunction((text) => document.querySelector("textarea").value === text, text);

withPlayground(
  "edits do what they look like, and doing the right thing shows no error",
  async (page) => {
    await shows(page, "Step 4 of 4");
    await page.evaluate(() => {
      globalThis.errors = [];
      for (const notice of document.querySelectorAll(".refusal, .message"))
        new MutationObserver(() => globalThis.errors.push(notice.textContent)).observe(notice, {
          childList: true,
        });
    });
    await page.getByLabel("Holes", { exact: true }).fill("30, 60");
    await holdsText(
      page,
      "holes 30K 60K\nalloc P1 212K\nalloc P2 417K\nalloc P3 112K\nalloc P4 426K\n",
    );
    await page.getByLabel("Requests").fill("20");
    await holdsText(page, "holes 30 60\nalloc P1 20\n");
    await editor(page).fill("holes 90\nalloc A 10\nalloc B 20\nalloc C 30\n");
    await page.getByLabel("Requests").fill("20, 30");
    await holdsText(page, "holes 90\nalloc B 20\nalloc C 30\n");
    await page.getByLabel("Requests").fill("20, 5, 30");
    await holdsText(page, "holes 90\nalloc B 20\nalloc P1 5\nalloc C 30\n");

    await editor(page).fill("holes 90, 80\nrequests 10, 20");
    await page.getByLabel("Requests").press("Home");
    await page.getByLabel("Requests").pressSequentially("5, ", { delay: 150 });
    await holdsText(page, "holes 90 80\nalloc P3 5\nalloc P1 10\nalloc P2 20\n");

    await editor(page).fill("holes 900; requests 1 2; free P1");
    await shows(page, "Step 3 of 3");
    await page.getByLabel("Predict").check();
    await click(page, "Step");
    for (const size of ["50", "60", "70"]) {
      await page.getByLabel("Size to allocate").fill(size);
      await page.keyboard.press("Enter");
    }
    await holdsText(
      page,
      "holes 900; requests 1\nalloc P3 50\nalloc P4 60\nalloc P5 70\nrequests 2; free P1\n",
    );
    // It is found and measured in one go, since a redraw replaces it.
    const bar = await page.evaluate(() =>
      document.querySelector(".scene").getBoundingClientRect().toJSON(),
    );
    assert(bar.y > 0 && bar.y + bar.height < 780);
    await click(page, "Start a new one");
    await shows(page, "Step 0 of 0");
    assert.deepEqual(
      await page.evaluate(() => globalThis.errors.filter((it) => it && !/^Running/.test(it))),
      [],
    );

    await page.getByText("Managers", { exact: true }).click();
    await page.getByLabel("buddy", { exact: true }).uncheck();
    await page.getByLabel("Example").selectOption("buddy-one-megabyte");
    await panel(page, "buddy").waitFor();
  },
  PHONE,
);

const manySteps = Array.from({ length: 40 }, (_, i) => `alloc N${i} 1`).join("\n");
withPlayground(
  "each step of a longer exercise is drawn when it is reached",
  async (page) => {
    await shows(page, "Step 40 of 40");
    await click(page, "Back", 2);
    await panel(page, "first_fit").getByText("N37 gets 1").waitFor();
    assert.equal(await panel(page, "first_fit").locator(".holding[data-block]").count(), 38);
    assert.equal(await panel(page, "buddy").locator('.leaf[data-block="37"]').count(), 1);
    await editor(page).fill(`${manySteps}\nfree N0`);
    await panel(page, "buddy").getByText("It frees the block").waitFor();
    await panel(page, "buddy").getByText("Show the whole picture").click();
    assert.equal(await panel(page, "buddy").locator(".leaf").count(), 51);
    assert(
      await page
        .locator(".tables .scroll")
        .evaluateAll((all) => all.every((it) => it.scrollHeight <= it.clientHeight)),
    );
  },
  { hash: `#trace=${encodeURIComponent(`pages 64\n${manySteps}`)}` },
);
