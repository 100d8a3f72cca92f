// For make heap-mutants: grades every one-line change to three sound heaps, and counts those that lose points.
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { basename, join } from "node:path";

import { changesTo } from "./changes.js";

const HEAPS = {
  "tests/graded/slub.c": "heap",
  "tests/graded/malloc.c": "list_malloc",
  "tests/graded/designs/malloc_boundary_tags.c": "list_malloc",
};
const pmmlab = process.env.PMMLAB ?? "bin/pmmlab";
const harmless = readFileSync("tests/mutants/harmless-heaps.txt", "utf8").split("\n");
const nameOf = ({ path, from, to }) => `${basename(path)}: ${from} => ${to}`;

async function grade(change, policy) {
  const folder = mkdtempSync(join(tmpdir(), "mutant-"));
  const lines = readFileSync(change.path, "utf8").split("\n");
  const mutant = join(folder, basename(change.path));
  writeFileSync(mutant, lines.with(change.line - 1, change.to).join("\n"));
  const output = await new Promise((resolve) =>
    execFile(
      pmmlab,
      ["grade", "--json", "--seed", "1", "--policy", policy, mutant],
      { maxBuffer: 1 << 28 },
      (_, text) => resolve(text),
    ),
  );
  rmSync(folder, { recursive: true });
  return JSON.parse(output).submissions[0];
}

async function fateOf(change, policy) {
  const result = await grade(change, policy);
  if (result.state !== "graded" || result.findings[0]?.kind === "build") return "unmarked";
  if (result.score < result.max_score) return "caught";
  return harmless.includes(`  ${nameOf(change)}`) ? "harmless" : "missed";
}

for (const path of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(HEAPS)) {
  const changes = changesTo(path);
  const count = { caught: 0, missed: 0, harmless: 0, unmarked: 0 };
  const work = async () => {
    for (let change; (change = changes.shift());) {
      const fate = await fateOf(change, HEAPS[path]);
      count[fate]++;
      if (fate === "missed" || fate === "unmarked") console.log(`${fate}  ${nameOf(change)}`);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  console.log(
    `${path}: ${count.caught} of ${count.caught + count.missed} lose points; ` +
      `${count.harmless} more are harmless, and ${count.unmarked} do not compile or get no mark`,
  );
}
