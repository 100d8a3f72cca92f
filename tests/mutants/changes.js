// Lists every one-line change that could be made to the memory code.
import { readdirSync, readFileSync } from "node:fs";

const inFolder = (folder) => readdirSync(folder).map((name) => `${folder}/${name}`);

// managers.c and slabinfo.c only look up names and print tables.
const FILES = [
  ...["kern/mm", "kern/mm/more", "kern/mm/heap", "kern/mm/vm"].flatMap(inFolder),
  ...[
    "guards.c",
    "guards.h",
    "ledger.c",
    "ledger.h",
    "referenced.c",
    "referenced.h",
    "page_cache.c",
    "memmap.c",
  ].map((name) => `kern/mm/frames/${name}`),
].filter((path) => /\.[ch]$/.test(path) && !/(managers|slabinfo|memlayout|mmu)\.[ch]$/.test(path));

const SWAPS = [
  [" < ", " <= "],
  [" > ", " >= "],
  [" == ", " != "],
  [" && ", " || "],
  [" + ", " - "],
  [" += ", " -= "],
  ["MIN(", "MAX("],
  ["ROUNDUP(", "ROUNDDOWN("],
  ["true", "false"],
  ["list_next(", "list_prev("],
  ["list_add_before(", "list_add_after("],
].flatMap(([one, other]) => [
  [one, other],
  [other, one],
]);
const REPLACEMENTS = [...SWAPS, ["(!", "("], [" + 1", ""], [" - 1", ""], [" = 0;", " = 1;"]];

const STATEMENT = /^ +(?!return|struct|const|enum|typedef)[\w*]+(?!\w* \**\w)[^{}]*;$/;
const NOT_BEHAVIOUR = /^\s*(#|\/\*|\*[ /])|assert\(|panic\(|printf\(|note_\w+\(|"/;

function changedLines(code) {
  const changed = STATEMENT.test(code) ? [";"] : [];
  for (const [from, to] of REPLACEMENTS)
    for (let at = code.indexOf(from); at >= 0; at = code.indexOf(from, at + 1))
      changed.push(code.slice(0, at) + to + code.slice(at + from.length));
  return changed;
}

/** Each is `{path, line, from, to}`, where `from` and `to` are the line's code without its comment. */
export function changesTo(path) {
  let isInCheck = false;
  return readFileSync(path, "utf8")
    .split("\n")
    .flatMap((text, index) => {
      if (/^\S/.test(text)) isInCheck = /_check\(void\) \{/.test(text);
      const code = text.replace(/ *\/\*.*\*\/$/, "");
      if (isInCheck || NOT_BEHAVIOUR.test(code) || code.includes("/*")) return [];
      const from = code.trim();
      return changedLines(code).map((to) => ({ path, line: index + 1, from, to: to.trim() }));
    });
}

export const everyChange = () => FILES.sort().flatMap(changesTo);

/** Reads the indented lines, each `PATH: FROM => TO` or `PATH:LINE: FROM => TO`. */
export function readChanges(path) {
  return readFileSync(path, "utf8")
    .split("\n")
    .flatMap((text) => {
      const change = text.match(/^ {2}([^\s:]+)(?::(\d+))?: (.*) => (.*)$/);
      if (change)
        return [
          { path: `kern/mm/${change[1]}`, line: Number(change[2]), from: change[3], to: change[4] },
        ];
      return [];
    });
}

export const nameOf = ({ path, from, to }, line) =>
  `${path.replace("kern/mm/", "")}${line ? `:${line}` : ""}: ${from} => ${to}`;

/** A shuffle that is the same for the same seed. */
export function shuffled(changes, seed) {
  let state = BigInt(seed);
  const draw = () =>
    (state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n)) >> 33n;
  return changes
    .map((change) => ({ change, key: Number(draw()) }))
    .sort((a, b) => a.key - b.key)
    .map(({ change }) => change);
}
