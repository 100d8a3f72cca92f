// Plants each bug of a list in a copy of the tree, and reports as TAP whether the model catches it.
// Usage: plant.js [LIST]
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

const SEEDS = "6000";
const here = path.dirname(fileURLToPath(import.meta.url));
const root = path.resolve(here, "../..");
const list = fs.readFileSync(process.argv[2] ?? path.join(here, "planted.txt"), "utf8");
const tree = fs.mkdtempSync(path.join(os.tmpdir(), "pmmlab-model-"));

function patternFor(text) {
  const pieces = text.split("\\n").map((piece) => piece.replace(/[^\w\s]/g, "\\$&"));
  return new RegExp(pieces.join("\\s*"));
}

function runModel() {
  const words = ["-s", "-j2", "-C", tree, "WERROR=", "build/tests/model"]; // a bug may warn
  execFileSync("make", words, { stdio: "pipe" });
  return spawnSync(path.join(tree, "build/tests/model"), ["1", SEEDS], { encoding: "utf8" });
}

function report(isGood, what, run) {
  console.log(`${isGood ? "ok" : "not ok"} ${what}: ${run.signal ?? run.stdout.split("\n")[0]}`);
}

execFileSync("cp", ["-a", "Makefile", "kern", "libs", "tests", "tools", tree], { cwd: root });
const sound = runModel();
report(sound.status === 0, "the kernel", sound);
for (const bug of list.split(/^== /m).slice(1)) {
  const [heading, ...edits] = bug.trimEnd().split("\n");
  const [name, file] = heading.split(/: (?=\S+$)/);
  const original = fs.readFileSync(path.join(root, file), "utf8");
  let text = original;
  for (let i = 0; i < edits.length; i += 2) {
    if (!patternFor(edits[i]).test(text)) throw new Error(`${file} has no ${edits[i]}`);
    text = text.replace(patternFor(edits[i]), () => edits[i + 1].replaceAll("\\n", "\n"));
  }
  fs.writeFileSync(path.join(tree, file), text);
  const run = runModel();
  report(run.status !== 0, `caught that ${name}`, run);
  fs.writeFileSync(path.join(tree, file), original);
}
fs.rmSync(tree, { recursive: true });
