// Changes to a trace's text. Each touches only the lines that it understands.

const HOLES = /^\s*(holes|partitions)\s+([^#]*?)\s*(#.*)?$/i;
const REQUEST = /^\s*alloc\s+([^\s#,;]+)\s+(\d[\w.]*)\s*$/i;
const NOTHING = /^\s*(#.*)?$/;

/**
 * What the form can show of a text. A field that is undefined cannot be edited there.
 * @param {string} text
 * @returns {{ kind: string, holes?: string, requests?: string }}
 */
export function fieldsOf(text) {
  const lines = text.split("\n").filter((line) => !NOTHING.test(line));
  const holes = lines.flatMap((line) => (HOLES.test(line) ? [HOLES.exec(line) ?? []] : []));
  const others = lines.filter((line) => !HOLES.test(line));
  const onlyRequests = others.every((line) => REQUEST.test(line));
  const isSimple =
    holes.length === 1 ? !/[,;]|\s\D/.test(holes[0][2]) : holes.length === 0 && onlyRequests;
  return {
    kind: holes[0]?.[1].toLowerCase() ?? "holes",
    holes: isSimple ? (holes[0]?.[2] ?? "").split(/\s+/).join(", ") : undefined,
    requests:
      isSimple && onlyRequests
        ? others.map((line) => REQUEST.exec(line)?.[2]).join(", ")
        : undefined,
  };
}

/**
 * Comments, and the names of requests, stay as they are.
 * @param {string} text
 * @param {string} written the trace that the form's fields stand for
 * @returns {string}
 */
export function withForm(text, written) {
  const fresh = written.split("\n");
  const holes = fresh.find((line) => HOLES.test(line));
  const sizes = fresh.flatMap((line) => (line.startsWith("alloc ") ? [line.split(" ")[2]] : []));
  const showsRequests = fieldsOf(text).requests !== undefined;
  const old = text.trimEnd() ? text.trimEnd().split("\n") : [];
  const lines = old.flatMap((line) => {
    if (HOLES.test(line)) return [holes, HOLES.exec(line)?.[3]].filter(Boolean).join(" ") || [];
    if (!showsRequests || !REQUEST.test(line)) return line;
    return sizes.length ? `alloc ${REQUEST.exec(line)?.[1]} ${sizes.shift()}` : [];
  });
  if (holes && !old.some((line) => HOLES.test(line))) {
    const first = lines.findIndex((line) => !NOTHING.test(line));
    lines.splice(first < 0 ? lines.length : first, 0, holes);
  }
  for (const size of sizes) lines.push(`alloc ${unusedName(lines.join("\n"))} ${size}`);
  return lines.map((line) => `${line}\n`).join("");
}

/**
 * @param {string} text
 * @returns {string}
 */
export function unusedName(text) {
  const used = new Set(text.match(/\bP\d+\b/g));
  let number = 1;
  while (used.has(`P${number}`)) number++;
  return `P${number}`;
}

/**
 * Puts a line in so that it is the next step after `step`.
 * @param {string} text
 * @param {Trace} trace
 * @param {number} step
 * @param {string} line
 * @returns {string}
 */
export function withStep(text, trace, step, line) {
  const lines = text.trimEnd() ? text.trimEnd().split("\n") : [];
  lines.splice((trace.operations[step]?.line ?? lines.length + 1) - 1, 0, line);
  return `${lines.join("\n")}\n`;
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
