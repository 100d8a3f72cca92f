// For make mutants: plants one bug at a time in a copy of the tree, and sees what catches it.
// Usage: run.js SEED COUNT MINUTES. A COUNT of 0 tries only the bugs in planted.txt, or in $CHANGES.
import { exec } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";

import { everyChange, nameOf, readChanges, shuffled } from "./changes.js";

const [seed, wanted, minutes] = process.argv.slice(2).map(Number);
if (![seed, wanted, minutes].every((number) => Number.isInteger(number) && number >= 0)) {
  console.error("pmmlab: SEED, MUTANTS and MINUTES must be whole numbers");
  process.exit(2);
}
const deadline = Date.now() + minutes * 60000;

const unitTest = (name) =>
  `make -s build/tests/${name} && timeout 90 setarch -R build/tests/${name}`;
const STAGES = {
  "make qemu": "TIMEOUT=20 bash tools/scripts/run-qemu.sh check bin/kernel",
  "make qemu SMP=4": "TIMEOUT=40 SMP=4 bash tools/scripts/run-qemu.sh check bin/kernel",
  "make test": [
    "checks_test",
    "parts_test",
    "placement_test",
    "guards_test",
    "device_tree_test",
    "threads",
  ]
    .map(unitTest)
    .concat(
      "make -s build/kernels/tested && bash tools/scripts/run-qemu.sh check build/kernels/tested",
    )
    .join(" && "),
};

const environment = { ...process.env, MAKEFLAGS: "", WERROR: "" };
const succeeds = (command, cwd) =>
  new Promise((resolve) =>
    exec(`(${command}) >/dev/null 2>&1`, { cwd, env: environment }, (error) => resolve(!error)),
  );

/** A copy in which every stage passes, or else a failure would prove nothing. */
async function prepareCopy(number) {
  const folder = `build/mutants/${number}`;
  const copy = `mkdir -p ${folder} && cd ${folder} && rm -rf kern libs tools tests &&
    cp -R ../../../Makefile ../../../kern ../../../libs ../../../tools ../../../tests . &&
    make -s bin/ucore.img $(ls tests/data/layouts/*.dts | sed 's,tests/data,build/tests,; s,dts$,dtb,')`;
  if (!(await succeeds(copy, "."))) throw new Error(`${folder} does not build`);
  for (const [stage, command] of Object.entries(STAGES))
    if (!(await succeeds(command, folder))) throw new Error(`${stage} fails without any change`);
  return { folder, image: readFileSync(`${folder}/bin/ucore.img`) };
}

function withChange(source, { path, line, from, to }) {
  const lines = source.split("\n");
  const index = line ? line - 1 : lines.findIndex((text) => text.includes(from));
  if (index < 0) throw new Error(`${path} no longer has: ${from}`);
  return lines
    .with(
      index,
      lines[index].replace(from, () => to),
    )
    .join("\n");
}

/** The stage that caught it, 'survived', or null if it gives no kernel or the very same one. */
async function tryChange({ folder, image }, change) {
  const path = `${folder}/${change.path}`;
  const source = readFileSync(path, "utf8");
  writeFileSync(path, withChange(source, change));
  try {
    if (!(await succeeds("make -s bin/ucore.img", folder))) return null;
    if (image.equals(readFileSync(`${folder}/bin/ucore.img`))) return null;
    for (const [stage, command] of Object.entries(STAGES))
      if (!(await succeeds(command, folder))) return stage;
    return "survived";
  } finally {
    writeFileSync(path, source);
  }
}

async function tryAll(copies, changes, count, isHarmless) {
  const results = [];
  const counted = () => results.filter(({ fate }) => fate !== "harmless").length;
  const work = async (copy) => {
    while (changes.length && counted() < count && Date.now() < deadline) {
      const change = changes.shift();
      const fate = isHarmless(change) ? "harmless" : await tryChange(copy, change);
      if (fate) results.push({ change, fate });
      if (fate === "survived") console.log(`  ${nameOf(change, change.line)}`);
      if (process.stderr.isTTY) process.stderr.write(`${counted()} of ${count}\r`);
    }
  };
  await Promise.all(copies.map(work));
  const having = (wantedFate) => results.filter(({ fate }) => fate === wantedFate).length;
  for (const fate of [...Object.keys(STAGES), "survived", "harmless"])
    console.log(
      `${String(having(fate)).padStart(5)}  ${fate in STAGES ? "caught by " : ""}${fate}`,
    );
  return { tried: counted(), caught: counted() - having("survived") };
}

const jobs = Math.min(availableParallelism(), 8);
const copies = await Promise.all(Array.from({ length: jobs }, (_, number) => prepareCopy(number)));

const list = process.env.CHANGES ?? "tests/mutants/planted.txt";
console.log(`The changes in ${list}. Any that survive are listed.`);
const planted = readChanges(list);
const known = await tryAll(copies, [...planted], planted.length, () => false);
process.exitCode = known.caught === planted.length ? 0 : 1;

if (wanted) {
  console.log(`Generated changes, with seed ${seed}. Any that survive are listed.`);
  const harmless = new Set(
    readChanges("tests/mutants/harmless.txt").map((change) => nameOf(change)),
  );
  const isHarmless = (change) => harmless.has(nameOf(change));
  const changes = shuffled(everyChange(), seed);
  const { tried, caught } = await tryAll(copies, changes, wanted, isHarmless);
  if (tried < wanted && changes.length)
    console.log(`It stopped at ${tried}; MINUTES= gives it more time.`);
  console.log(`caught ${caught} of ${tried}: ${((100 * caught) / (tried || 1)).toFixed(1)}%`);
  if (!tried || caught < 0.95 * tried) process.exitCode = 1;
}
