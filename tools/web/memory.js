// Rebuilds what is in memory at a step, from the changes that were recorded.

// The owners that are no block, as in tools/pmmlab/core/memory.h.
export const FREE = -1;
export const RESERVED = -2;
export const HEAP = -3;
export const ROUNDING = -4;

/**
 * @param {Run} run
 * @param {number} step
 * @returns {Holding[]}
 */
export function memoryAt(run, step) {
  /** @type {Holding[]} */
  let memory = [];
  for (const { change } of run.steps.slice(0, step + 1)) {
    const [at, removed, added] = change;
    memory = memory.slice(0, at).concat(added, memory.slice(at + removed));
  }
  return memory;
}

/**
 * @param {Holding[]} memory
 * @returns {Holding[]}
 */
export function holesIn(memory) {
  return memory.filter(([, , owner]) => owner === FREE);
}

/**
 * The frames to draw: all of memory, unless the blocks of every step lie in a small part of it.
 * @param {Trace} trace
 * @returns {Span}
 */
export function framesWorthDrawing(trace) {
  const runs = trace.runs.filter((run) => !run.error && run.steps.length);
  if (runs.length === 0) return [0, trace.span];
  let end = 0;
  for (const { change } of runs.flatMap((run) => run.steps)) {
    for (const [first, count, owner] of change[2]) {
      if (owner !== FREE && owner !== RESERVED) end = Math.max(end, first + count);
    }
  }
  const start = memoryAt(runs[0], 0);
  const usable = start.filter(([, , owner]) => owner !== RESERVED);
  const first = usable[0][0] > trace.span / 2 ? usable[0][0] : 0;
  end = Math.max(end, usable[usable.length - 1][0] + 1);
  const used = end - first;
  const isMostlyIdle = used > 1 && 4 * used < trace.span - first && trace.span - first > 64;
  return [first, isMostlyIdle ? Math.ceil(1.25 * used) : trace.span - first];
}

/**
 * The free blocks in the order of the manager's own lists, where that is known.
 * @param {Holding[]} memory
 * @param {Step} step
 * @returns {Holding[]}
 */
export function freeListOf(memory, { list }) {
  const holes = holesIn(memory);
  const byFirst = new Map(holes.map((hole) => [hole[0], hole]));
  return list?.map((first) => byFirst.get(first) ?? holes[0]) ?? holes;
}

/**
 * Of an exercise that gives only sizes: which of its holes a frame lies in, or comes before.
 * @param {Holding[]} memory
 * @param {number} frame
 * @returns {number} from 1
 */
export function holeNumber(memory, frame) {
  const spacers = memory.filter(([, , owner]) => owner === RESERVED);
  const [lastFirst, lastCount] = memory[memory.length - 1];
  return frame >= lastFirst + lastCount
    ? 1
    : 1 + spacers.filter(([first]) => first <= frame).length;
}

/**
 * The hole that the request of this step was cut from.
 * @param {Run} run
 * @param {number} step
 * @returns {Holding | undefined}
 */
export function holeTakenAt(run, step) {
  const { where } = run.steps[step];
  return holesIn(memoryAt(run, step - 1)).find(
    ([first, count]) => first <= where && where < first + count,
  );
}
