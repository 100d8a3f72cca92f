// Every entry of an export is accounted for, and two are one student's only if the naming says so.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { test } from "node:test";

import { makeExport } from "./generate.js";

const pmmlab = resolve("bin/pmmlab");
const liesIn = (path, entry) => path === entry || path.startsWith(`${entry}/`);

function check(result, { files, ids }, prefix) {
  const rowOf = new Map();
  for (const [path, student] of files) {
    const rows = result.submissions.filter((row) =>
      row.entries.some((entry) => liesIn(prefix + path, entry)),
    );
    const listings = result.not_work.filter(
      (entry) => liesIn(prefix + path, entry.path) && entry.why,
    );
    assert.deepEqual(
      [path, rows.length, listings.length],
      student === null ? [path, 0, 1] : [path, 1, 0],
    );
    if (student === null) continue;
    assert.equal(rowOf.get(student) ?? rows[0], rows[0], `${path} is not with its student`);
    assert.equal(rows[0].id, ids[student], path);
    rowOf.set(student, rows[0]);
  }
  assert.equal(new Set(rowOf.values()).size, ids.length);
  assert.equal(new Set(result.submissions.map((row) => row.student)).size, ids.length);
}

for (let seed = 1; seed <= 66; seed++) {
  const made = makeExport(seed);
  test(`export ${seed}, from ${made.platform}, as a folder, an archive, and one inside another`, (t) => {
    const home = mkdtempSync(join(tmpdir(), "export-"));
    t.after(() => rmSync(home, { recursive: true }));
    for (const path of made.files.keys()) {
      mkdirSync(dirname(join(home, "class", path)), { recursive: true });
      writeFileSync(join(home, "class", path), "int nothing;\n");
    }
    const run = (command, ...words) =>
      spawnSync(command, words, {
        cwd: home,
        encoding: "utf8",
        env: { ...process.env, LC_ALL: "C.UTF-8" },
      });
    const archive = seed % 2 ? "class.zip" : "class.tar.gz";
    run("bsdtar", "-a", "-cf", archive, "-C", "class", ".");
    run("bsdtar", "-a", "-cf", "outer.zip", archive);
    for (const [form, prefix] of [
      ["class", ""],
      [archive, ""],
      ["outer.zip", `${archive}/`],
    ]) {
      const { stdout, stderr } = run(
        pmmlab,
        "grade",
        "--json",
        "--policy",
        "best_fit",
        "--class",
        form,
      );
      assert.ok(stdout, stderr);
      check(JSON.parse(stdout), made, prefix);
    }
  });
}
