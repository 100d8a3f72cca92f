// Changes to a trace's text. Each touches only the lines that it understands.

const HOLES = /^\s*(holes|partitions)\s+([^#]*?)\s*(#.*)?$/i;
const REQUEST = /^\s*alloc\s+([^\s#,;]+)\s+(\d[\w.]*)\s*$/i;
const NOTHING = /^\s*(#.*)?$/;

/**
 * @param {string} text
 * @returns {string[]} with a line for each size of a list of requests, if those are all there are
 */
function linesOf(text) {
  const each = (/** @type {string} */ list) =>
    list.match(/\d[\w.]*/g)?.map((size, i) => `alloc P${i + 1} ${size}`);
  const lines = text.trimEnd() ? text.trimEnd().split("\n") : [];
  const isAlone = text.match(/alloc|requests/gi)?.length === 1;
  return lines.flatMap(
    (line) => (isAlone && /^\s*requests(,?\s+\d\w*)+\s*$/i.test(line) && each(line)) || line,
  );
}

/**
 * @param {string} text
 * @returns {string[][]} each request's name and size
 */
function requestsIn(text) {
  return linesOf(text).flatMap((line) =>
    REQUEST.test(line) ? [REQUEST.exec(line)?.slice(1) ?? []] : [],
  );
}

/**
 * What the form can show of a text. A field that is undefined cannot be edited there.
 * @param {string} text
 * @returns {{ kind: string, holes?: string, requests?: string }}
 */
export function fieldsOf(text) {
  const lines = linesOf(text).filter((line) => !NOTHING.test(line));
  const holes = lines.flatMap((line) => (HOLES.test(line) ? [HOLES.exec(line) ?? []] : []));
  const others = lines.filter((line) => !HOLES.test(line));
  const onlyRequests = others.every((line) => REQUEST.test(line));
  const isSimple =
    holes.length === 1 ? !/,\S|;|\s\D/.test(holes[0][2]) : holes.length === 0 && onlyRequests;
  return {
    kind: holes[0]?.[1].toLowerCase() ?? "holes",
    holes: isSimple ? (holes[0]?.[2] ?? "").split(/,?\s+/).join(", ") : undefined,
    requests:
      isSimple && onlyRequests
        ? others.map((line) => REQUEST.exec(line)?.[2]).join(", ")
        : undefined,
  };
}

/**
 * Bare sizes take the unit that the others have, as they do half-way through retyping them all.
 * @param {string} written
 * @param {string} otherUnit that of the lines which the form does not show
 * @returns {string}
 */
function withOneUnit(written, otherUnit) {
  const units = [otherUnit, ...(written.match(/(?<= [\d.]+)([KMGT]i?B?|B)\b/gi) ?? [])].filter(
    Boolean,
  );
  const isOne = new Set(units.map((unit) => unit[0].toUpperCase())).size === 1;
  return isOne ? written.replace(/ [\d.]*\d(?=\s)/g, `$&${units[0]}`) : written;
}

/**
 * The sizes at either end that are unchanged keep their names, and so do those that were retyped.
 * @param {string[][]} old each a name and a size
 * @param {string[]} sizes
 * @param {string[][]} earlier as they were before the typing began, which may have changed a size on its way
 * @returns {(string | undefined)[]}
 */
function namesFor(old, sizes, earlier) {
  const isSame = (/** @type {number} */ at) =>
    [...old, ...earlier].some(([name, size]) => name === old.at(at)?.[0] && size === sizes.at(at));
  const fewest = Math.min(old.length, sizes.length);
  let [head, tail] = [0, 0];
  while (head < fewest && isSame(head)) head++;
  while (head + tail < fewest && isSame(-1 - tail)) tail++;
  return sizes.map((_, i) =>
    i >= sizes.length - tail
      ? old.at(i - sizes.length)?.[0]
      : old.slice(0, old.length - tail)[i]?.[0],
  );
}

/**
 * Comments, and the names of requests, stay as they are.
 * @param {string} text
 * @param {string} written the trace that the form's fields stand for
 * @param {string} unit that of the text
 * @param {string} earlier the text before the form was used
 * @returns {string}
 */
export function withForm(text, written, unit, earlier) {
  const showsRequests = fieldsOf(text).requests !== undefined;
  const fresh = withOneUnit(written, showsRequests ? "" : unit).split("\n");
  const holes = fresh.find((line) => HOLES.test(line));
  const sizes = fresh.flatMap((line) => (line.startsWith("alloc ") ? [line.split(" ")[2]] : []));
  const old = linesOf(text);
  const names = namesFor(requestsIn(text), sizes, requestsIn(earlier));
  const requests = sizes.map((size, i) => `alloc ${(names[i] ??= unusedName(names))} ${size}`);
  const lines = old.flatMap((line) => {
    if (HOLES.test(line)) return [holes, HOLES.exec(line)?.[3]].filter(Boolean).join(" ") || [];
    return showsRequests && REQUEST.test(line) ? (requests.shift() ?? []) : line;
  });
  if (holes && !old.some((line) => HOLES.test(line))) {
    const first = lines.findIndex((line) => !NOTHING.test(line));
    lines.splice(first < 0 ? lines.length : first, 0, holes);
  }
  return [...lines, ...requests].map((line) => `${line}\n`).join("");
}

/**
 * @param {(string | undefined)[]} names
 * @returns {string}
 */
export function unusedName(names) {
  let number = 1;
  while (names.includes(`P${number}`)) number++;
  return `P${number}`;
}

/**
 * The texts in which `added` may have become the step after `step`. If a line holds several steps,
 * it is cut at each place in turn, and only the engine can tell which is the right one.
 * @param {string} text
 * @param {Trace} trace
 * @param {number} step
 * @param {string} added
 * @returns {{ text: string, line: number }[]}
 */
export function withStep(text, trace, step, added) {
  const lines = text.trimEnd() ? text.trimEnd().split("\n") : [];
  const at = (trace.operations[step]?.line ?? lines.length + 1) - 1;
  const line = lines[at] ?? "";
  const cuts = [...line.matchAll(/([;；])\s*|[\s,，、]+(?=\d)/g)].map(
    ({ index, 0: gap, 1: semicolon }) => [
      line.slice(0, index),
      added,
      (semicolon ? "" : "requests ") + line.slice(index + gap.length),
    ],
  );
  return [[added, ...lines.slice(at, at + 1)], ...cuts].map((middle, i) => ({
    text: `${[...lines.slice(0, at), ...middle, ...lines.slice(at + 1)].join("\n")}\n`,
    line: at + (i ? 2 : 1),
  }));
}

/**
 * How many of a trace's steps mean just what they meant before its text was changed.
 * @param {string} before
 * @param {string} after
 * @param {Trace} trace that of `after`
 * @returns {number}
 */
export function unchangedSteps(before, after, trace) {
  const old = before.split("\n");
  const changed = after.split("\n").findIndex((line, i) => line !== old[i]);
  return trace.operations.filter(({ line }) => changed < 0 || line <= changed).length;
}
