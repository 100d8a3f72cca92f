// Questions about the recorded memory. Nothing here decides a placement.

export const FREE = -1;
export const RESERVED = -2;
export const HEAP = -3;
export const ROUNDING = -4;

/**
 * @param {Step} step
 * @returns {Span[]}
 */
export function holesOf(step) {
  return step.memory.filter((s) => s[2] === FREE).map(([first, count]) => [first, count]);
}

/**
 * @param {Step} step
 * @param {number} frame
 * @returns {Span | undefined}
 */
export function holeAt(step, frame) {
  return holesOf(step).find(([first, count]) => first <= frame && frame < first + count);
}

/**
 * A buddy system holds each hole as its largest aligned blocks.
 * @param {Step} step
 * @returns {Span[]}
 */
export function buddyBlocksOf(step) {
  /** @type {Span[]} */
  const blocks = [];
  for (const [start, count] of holesOf(step)) {
    for (let first = start, size; first < start + count; first += size) {
      size = 1;
      while (first % (2 * size) === 0 && first + 2 * size <= start + count) size *= 2;
      blocks.push([first, size]);
    }
  }
  return blocks;
}

/**
 * The frame after the last block handed out, which is where next fit resumes.
 * @param {Trace} trace
 * @param {Run} run
 * @param {number} step
 * @returns {number | undefined} undefined for other policies, or where a heap hides the block
 */
export function roverAfter(trace, run, step) {
  if (run.policy !== "next_fit") return undefined;
  for (let i = Math.min(step, run.steps.length - 1); i > 0; i--) {
    const { kind, size } = trace.operations[i - 1];
    if (kind === "kmalloc") return undefined;
    if (kind === "compact") break;
    if (kind === "alloc" && run.steps[i].where >= 0) return run.steps[i].where + Number(size);
  }
  return 0;
}
