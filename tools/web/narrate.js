import { counted } from "./dom.js";
import { buddyBlocksOf, holeAt, holesOf, roverAfter } from "./memory.js";

/**
 * @typedef {object} Scene one operation of one run
 * @property {Run} run
 * @property {Operation} operation
 * @property {number} n
 * @property {Step} before
 * @property {Step} after
 * @property {number | undefined} rover
 * @property {(frames: number) => string} size with the trace's unit
 */

/**
 * @param {string[]} words
 * @returns {string}
 */
function listOf(words) {
  const shown = words.length > 7 ? [...words.slice(0, 6), `${words.length - 6} more`] : words;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

/**
 * @param {Scene} scene
 * @param {Span | undefined} taken
 * @returns {string[]}
 */
function tellSearch({ run, n, after, rover, size }, taken) {
  const sentences = [];
  if (rover !== undefined && !run.submitted) {
    sentences.push(`Resumes at frame ${rover}.`);
    if (rover > 0 && (!taken || taken[0] + taken[1] <= rover))
      sentences.push("Nothing from there on fits, so it wraps to the start.");
  }
  const passed = after.searched.filter(([first]) => first !== taken?.[0]).map((hole) => hole[1]);
  const small = passed.filter((length) => length < n).map(size);
  const loose = passed.filter((length) => length >= n).map(size);
  if (small.length) sentences.push(`Passes over ${listOf(small)}: too small.`);
  if (loose.length) sentences.push(`Also looks at ${listOf(loose)}: large enough, but no closer.`);
  if (taken && !after.searched.length && !run.submitted)
    sentences.push("Its index finds a hole without a walk.");
  return sentences;
}

/**
 * @param {Scene} scene
 * @returns {string}
 */
function tellFailure({ n, before, size }) {
  const lengths = holesOf(before).map((hole) => hole[1]);
  const total = lengths.reduce((a, b) => a + b, 0);
  const largest = lengths.reduce((a, b) => Math.max(a, b), 0);
  if (n === 0) return "Fails: nothing was asked for.";
  if (largest >= n) return `Fails, although there is a hole of ${size(largest)}.`;
  if (total < n) return `Fails: only ${size(total)} free in all.`;
  return `Fails: ${size(total)} free, but in ${lengths.length} holes; the largest is ${size(largest)}.`;
}

/**
 * @param {Scene} scene
 * @returns {string[]}
 */
function tellFitAlloc(scene) {
  const { operation, n, before, after, size } = scene;
  const hole = holeAt(before, after.where);
  if (!hole) return [...tellSearch(scene, undefined), tellFailure(scene)];
  const split =
    hole[1] === n
      ? `${operation.name} fills it exactly.`
      : `Splits it: ${operation.name} gets ${size(n)} and ${size(hole[1] - n)} stays free.`;
  return [...tellSearch(scene, hole), `Takes the hole of ${size(hole[1])} at ${hole[0]}.`, split];
}

/**
 * @param {Scene} scene
 * @returns {string[]}
 */
function tellFitFree({ n, before, after, size }) {
  const below = holeAt(before, after.where - 1);
  const above = holeAt(before, after.where + n);
  const merged = holeAt(after, after.where);
  const sides = [below && `${size(below[1])} below`, above && `${size(above[1])} above`];
  const neighbours = sides.filter((side) => side !== undefined);
  return [
    `Frees ${size(n)} at ${after.where}.`,
    neighbours.length && merged
      ? `Merges with the ${listOf(neighbours)}, into a hole of ${size(merged[1])}.`
      : "No hole touches it, so nothing merges.",
  ];
}

/**
 * @param {Step} step
 * @param {number} frame
 * @returns {number} the size of the free buddy block that holds the frame, or 0
 */
function buddyBlockAt(step, frame) {
  const holds = (/** @type {Span} */ [first, count]) => first <= frame && frame < first + count;
  return buddyBlocksOf(step).find(holds)?.[1] ?? 0;
}

/**
 * @param {Scene} scene
 * @returns {string[]}
 */
function tellBuddyAlloc(scene) {
  const { operation, n, before, after, size } = scene;
  const largest = buddyBlocksOf(before).reduce((most, block) => Math.max(most, block[1]), 0);
  if (n === 0 || largest === 0 || n > 2 ** 32) return [tellFailure(scene)];
  const rounded = 2 ** Math.ceil(Math.log2(n));
  const sentences = rounded > n ? [`Rounds ${size(n)} up to ${size(rounded)}.`] : [];
  if (after.where < 0)
    return [...sentences, `Fails: the largest free aligned block is ${size(largest)}.`];
  const found = buddyBlockAt(before, after.where);
  const splits = [];
  for (let whole = found; whole > rounded; whole /= 2)
    splits.push(`${size(whole)} into two of ${size(whole / 2)}`);
  sentences.push(`Takes the free block of ${size(found)} at ${after.where}.`);
  if (!splits.length) return [...sentences, "It needs no split."];
  return [...sentences, `Splits ${listOf(splits)}; ${operation.name} keeps the lowest.`];
}

/**
 * @param {Scene} scene
 * @returns {string[]}
 */
function tellBuddyFree({ n, after, size }) {
  const rounded = 2 ** Math.ceil(Math.log2(n));
  const merges = [];
  let length = rounded;
  const buddyOf = () => (after.where - (after.where % length)) ^ length;
  for (const merged = buddyBlockAt(after, after.where); length < merged; length *= 2)
    merges.push(`${size(length)} at ${buddyOf()}`);
  const buddies = merges.length > 1 ? "buddies" : "buddy";
  return [
    `Frees the block of ${size(rounded)} at ${after.where}.`,
    merges.length
      ? `Merges with its ${buddies} of ${listOf(merges)}, into a block of ${size(length)}.`
      : `Its buddy at ${buddyOf()} is not wholly free, so nothing merges.`,
  ];
}

/**
 * @param {Scene} scene
 * @returns {string[]}
 */
function tellHeap({ operation, before, after }) {
  const freeIn = (/** @type {Step} */ step) => holesOf(step).reduce((sum, h) => sum + h[1], 0);
  const grown = freeIn(before) - freeIn(after);
  if (after.where < 0) return ["Fails: the heap cannot serve it."];
  const sentences = [
    operation.kind === "kmalloc"
      ? `The heap places ${operation.name} at byte ${after.where}.`
      : `The heap takes ${operation.name} back.`,
  ];
  if (grown > 0) sentences.push(`It takes ${counted(grown, "page")} from the manager.`);
  if (grown < 0) sentences.push(`It returns ${counted(-grown, "page")} to the manager.`);
  return sentences;
}

/**
 * @param {Scene} scene
 * @returns {string[]}
 */
function tell(scene) {
  const { run, operation, after } = scene;
  const isBuddy = run.policy === "buddy" && !run.submitted;
  if (operation.kind === "compact") return [`Moves ${counted(after.where, "frame")} together.`];
  if (operation.kind.endsWith("free") && after.where < 0)
    return [`${operation.name} was never placed, so there is nothing to free.`];
  if (operation.kind === "alloc") return isBuddy ? tellBuddyAlloc(scene) : tellFitAlloc(scene);
  if (operation.kind === "free") return isBuddy ? tellBuddyFree(scene) : tellFitFree(scene);
  return tellHeap(scene);
}

/**
 * What one manager did at one step, in plain words.
 * @param {Trace} trace
 * @param {Run} run
 * @param {number} step
 * @returns {string}
 */
export function narrate(trace, run, step) {
  const size = (/** @type {number} */ frames) => `${frames}${trace.unit}`;
  if (step >= run.steps.length) return "Its memory cannot be followed past the fault.";
  const after = run.steps[step];
  if (step === 0) return `Starts with ${counted(holesOf(after).length, "hole")}.`;
  const operation = trace.operations[step - 1];
  const rover = roverAfter(trace, run, step - 1);
  const before = run.steps[step - 1];
  const sentences = tell({ run, operation, n: Number(operation.size), before, after, rover, size });
  if (after.passedToFile && ["alloc", "free"].includes(operation.kind))
    sentences.push(
      `Keeping its list in order takes a look at ${counted(after.passedToFile, "hole")}.`,
    );
  return sentences.join(" ");
}
