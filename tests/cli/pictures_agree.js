// Over seeded exercises, every picture of a report agrees with its sentences and with the trace.
// Usage: pictures_agree.js BUDDY.c, a student's buddy that aligns its blocks to its range.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { inflateSync } from "node:zlib";

let seed = 7;
const random = (least, most) =>
  least + (((seed = (seed * 48271) % 2147483647) >> 4) % (most - least + 1));
const pmmlab = (...words) => `${execFileSync("pmmlab", words, { stdio: "pipe" })}`;
const checked = { markers: 0, wraps: 0, passed: 0, trees: 0, heaps: 0 };

/** `live` has the size of each block that has been asked for and not freed, after each step. */
function exercise(memory, largest, [alloc, free] = ["alloc", "free"]) {
  const [lines, live] = [[memory], [new Map()]];
  for (let i = 0; i < 14; i++) {
    const now = new Map(live.at(-1));
    const victim = random(0, 2) ? undefined : [...now.keys()][random(0, now.size)];
    if (victim) now.delete(victim);
    else now.set(`B${i}`, random(1, largest));
    lines.push(victim ? `${free} ${victim}` : `${alloc} B${i} ${now.get(`B${i}`)}`);
    live.push(now);
  }
  return { text: lines.join("\n"), live };
}

function boxesIn(svg, part) {
  const pattern = `translate\\(([\\d.]+) .*\\nclass='${part}( free)?'( data-block)?.*?<title>(.*?)</title><rect width='([\\d.]+)'`;
  return [...svg.matchAll(new RegExp(pattern, "g"))]
    .map(([, x, isFree, isBlock, title, width]) => {
      return { x: +x, end: +x + +width, isFree, isBlock, title, size: +/: (\d+)/.exec(title)?.[1] };
    })
    .sort((a, b) => (part === "holding" ? a.x - b.x : 0));
}

/** Calls `check` with each step's words and picture, the picture before, and the exercise. */
function forEachPicture(exercises, options, check) {
  exercises.forEach(({ text }, i) => writeFileSync(`${i}.trace`, text));
  pmmlab("report", ...exercises.map((_, i) => `${i}.trace`), ...options, "-o", "report.html");
  const data = /id="data".*?\n(.*?)<\/script>/s.exec(readFileSync("report.html", "utf8"))[1];
  JSON.parse(data).traces.forEach(({ runs }, i) => {
    for (const { manager, steps, pictures } of runs) {
      const drawn = JSON.parse(inflateSync(Buffer.from(pictures, "base64")));
      for (const width of ["narrow", "wide"]) {
        let lines = [];
        steps.forEach(({ words }, step) => {
          const before = lines.join("\n");
          lines = drawn[step][width].flatMap((it) =>
            it.map ? lines.slice(it[0], it[0] + it[1]) : it,
          );
          const svg = lines.join("\n");
          const where = `${manager}, ${width}, step ${step}: ${words}\n${exercises[i].text}`;
          checkBar(svg, where);
          check({ words, svg, before, step, where, ...exercises[i] });
          if (i === 0 && step === 9 && width === "wide" && !manager.endsWith(".c"))
            assert.equal(pmmlab("replay", "0.trace", "--pmm", manager, "--at=9", "--svg=-"), svg);
        });
      }
    }
  });
}

/** Every block is named somewhere, and the dots lie in holes that are still free. */
function checkBar(svg, where) {
  const boxes = boxesIn(svg, "holding");
  for (const { title } of boxes.filter((box) => box.isBlock))
    assert.match(svg, new RegExp(`>${title.split(":")[0]}(:[^<]*)?</text>`), where);
  for (const [, x, length] of svg.matchAll(/'passed' d='M([\d.]+) \d+h([\d.]+)/g)) {
    const isAround = (box) => box.isFree && box.x <= +x + 1 && +x + +length <= box.end + 1;
    assert(boxes.some(isAround), where);
    checked.passed++;
  }
}

function checkMarkers({ words, svg, before, step, where, sizes, live }) {
  const span = sizes.reduce((sum, size) => sum + size + 1, -1);
  const width = Math.max(...boxesIn(svg, "holding").map((box) => box.end));
  const markerAt = (kind) => +new RegExp(`'${kind}' d='M([\\d.]+)`).exec(svg)[1];
  for (const [kind, phrase, label] of [
    ["began", "resumes at", "resumed at"],
    ["rover", "will start at", "next search:"],
  ]) {
    const [, place, number] = new RegExp(`${phrase} (\\w+) (\\d+)`).exec(words) ?? [];
    if (!place) continue;
    const frame = Math.round((markerAt(kind) * span) / width);
    const first = sizes.slice(0, number - 1).reduce((sum, size) => sum + size + 1, 0);
    assert(
      place === "frame" ? frame === +number : frame >= first && frame < first + sizes[number - 1],
      where,
    );
    assert(svg.includes(`>${label} ${place === "frame" ? "" : `${place} `}${number}<`), where);
    checked.markers++;
  }
  if (!words.includes("Nothing from there on fits")) return;
  const isAhead = (box) => box.isFree && box.end > markerAt("began") + 1;
  const wanted = [...live[step].values()].at(-1);
  assert(!boxesIn(before, "holding").some((box) => isAhead(box) && box.size >= wanted), where);
  checked.wraps++;
}

function checkTree({ svg, where }) {
  const leaves = boxesIn(svg, "leaf").map(({ title }) => title);
  const blocks = boxesIn(svg, "holding").filter((box) => box.isFree || box.isBlock);
  assert.deepEqual(
    leaves
      .map((title) => title.replace(/ in \d+/, ""))
      .slice(0, /not drawn/.test(svg) ? blocks.length : Infinity),
    blocks.map(({ title }) => title),
    where,
  );
  for (const title of leaves) assert(Number.isInteger(Math.log2(/(\d+) at/.exec(title)[1])), where);
  checked.trees++;
}

function checkHeap({ svg, step, where, live, text }) {
  const words = [...svg.matchAll(/<text.*?>(.*?)</g)].map((match) => match[1]).join(" ");
  const [, name, all, uses] = /The heap (\w+) has (?:no page|(\d+) bytes: (.*?))\./.exec(words);
  const sum = (numbers) => numbers.reduce((total, number) => total + +number, 0);
  assert(text.includes(`heap ${name}\n`), where);
  assert.equal(sum(uses?.match(/\d+/g) ?? []), +(all ?? 0), where);
  assert.equal(+(/(\d+) asked for/.exec(uses)?.[1] ?? 0), sum([...live[step].values()]), where);
  const objects = boxesIn(svg, "part").filter((box) => box.isBlock);
  assert.deepEqual(
    new Map(objects.map(({ title, size }) => [title.split(":")[0], size])),
    live[step],
    where,
  );
  checked.heaps++;
}

const several = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const withHoles = (i) => {
  const sizes = several(i % 5 === 4 ? 1 : random(2, 5), () => random(2, 12));
  return { ...exercise(`${i % 2 ? "partitions" : "holes"} ${sizes.join(" ")}`, 8), sizes };
};
const heaps = ["first_fit", "best_fit", "slub_plain", "slub"];
const ranges = () => `hole ${random(0, 9)} ${random(8, 40)}\nhole 60 ${random(1, 30)}`;
forEachPicture(several(40, withHoles), ["--pmm=first,next,best,worst,tlsf"], checkMarkers);
forEachPicture(
  several(12, (i) => exercise(i % 3 ? ranges() : "pages 64\nused U 8 4\nused V 32 16\nfree U", 9)),
  ["--pmm=buddy,buddy_fast,buddy_huge"],
  checkTree,
);
forEachPicture(
  several(2, () => exercise(ranges(), 9)),
  ["--pmm=buddy", "--submission", process.argv[2], "--policy=buddy"],
  checkTree,
);
forEachPicture(
  several(12, (i) => exercise(`pages 64\nheap ${heaps[i % 4]}`, 3000, ["kmalloc", "kfree"])),
  ["--pmm=first,best"],
  checkHeap,
);
for (const [kind, count] of Object.entries(checked)) assert(count > 100, `only ${count} ${kind}`);
