// Usage: disjoint.js TRACE <RESULTS. Checks that no two live objects of any result share a byte.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const lines = readFileSync(process.argv[2], "utf8").split("\n");
const operations = lines.filter((line) => line.startsWith("k")).map((line) => line.split(" "));
const results = readFileSync(0, "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
for (const { manager, heap, pages, placements, failed } of results) {
  assert.equal(failed, 0, `${heap} over ${manager}`);
  const taken = new Uint8Array(pages * 4096);
  const live = new Map();
  let next = 0;
  for (const [keyword, id, size] of operations) {
    if (keyword === "kfree") {
      live.get(id).fill(0);
      continue;
    }
    const start = placements[next++];
    const bytes = taken.subarray(start, start + Number(size));
    assert(
      start % 8 === 0 && bytes.length === Number(size) && !bytes.includes(1),
      `${heap} over ${manager}: ${id}`,
    );
    live.set(id, bytes.fill(1));
  }
}
console.log(results.length);
