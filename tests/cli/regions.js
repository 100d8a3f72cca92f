// Counts the three measures of regions, frame by frame, for a trace of single pages.
// Usage: regions.js TRACE RESULT.json
import { readFileSync } from "node:fs";

const lines = readFileSync(process.argv[2], "utf8")
  .split("\n")
  .filter((line) => /^(alloc|free) /.test(line));
const { pages, placements } = JSON.parse(readFileSync(process.argv[3], "utf8"));
const live = new Map();
let [requests, samples, whole, free, moves, pinned] = [0, 0, 0, 0, 0, 0];
lines.forEach((line, i) => {
  const [keyword, id, , isPinned] = line.split(" ");
  if (keyword === "alloc")
    live.set(id, { region: Math.floor(placements[requests++] / 512), isPinned });
  else live.delete(id);
  if ((i + 1) % 100 || i + 1 <= lines.length / 2) return;
  const blocks = [...live.values()];
  const taken = Array.from(
    { length: pages / 512 },
    (_, r) => blocks.filter(({ region }) => region === r).length,
  );
  samples++;
  whole += 512 * taken.filter((count) => count === 0).length;
  free += pages - live.size;
  for (const count of taken.sort((a, b) => a - b).slice(0, Math.floor((pages - live.size) / 512)))
    moves += count;
  pinned += new Set(blocks.filter((block) => block.isPinned).map(({ region }) => region)).size;
});
console.log(
  JSON.stringify(
    [whole / free, moves / samples, pinned / samples].map((x) => Math.round(1000 * x)),
  ),
);
