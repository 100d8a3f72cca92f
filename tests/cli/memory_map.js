// Checks a boot log's memory map, and prints the usable ranges: all RAM less what the tree reserves.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const log = readFileSync(0, "utf8");
const ranges = (kind) =>
  [...log.matchAll(new RegExp(`${kind}:.*\\[(0x\\w+), (0x\\w+)\\] ?(.*)`, "g"))].map((match) => ({
    start: Number(match[1]),
    end: Number(match[2]) + 1,
    owner: match[3],
  }));

function joined(list) {
  const runs = [];
  for (const { start, end } of [...list].sort((a, b) => a.start - b.start)) {
    assert(!runs.length || runs.at(-1)[1] <= start, "ranges overlap");
    if (runs.at(-1)?.[1] === start) runs.at(-1)[1] = end;
    else runs.push([start, end]);
  }
  return runs;
}

const [free, reserved] = [ranges("free"), ranges("reserved")];
assert.deepEqual(joined([...free, ...reserved]), joined(ranges("memory")));
const pages = free.reduce((sum, range) => sum + (range.end - range.start) / 4096, 0);
assert.match(log, new RegExp(`^free pages: ${pages}$`, "m"));

const ours = /^(firmware|kernel|memory map|page array|manager index|page tables|device tree)$/;
const usable = joined([...free, ...reserved.filter((range) => ours.test(range.owner))]);
console.log(JSON.stringify(usable.map((run) => run.map((address) => `0x${address.toString(16)}`))));
