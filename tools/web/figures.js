// The tables that compare the managers over a whole trace.
import { make, table } from "pmmlab/dom.js";
import { freeListOf, holesIn, holeTakenAt, memoryAt } from "pmmlab/memory.js";
import { freeListInWords, nameOfHole } from "pmmlab/places.js";
import { numeral, say } from "pmmlab/words.js";

/**
 * @param {Trace} trace
 * @param {Run[]} runs
 * @returns {[string, (run: Run) => string | undefined][]}
 */
function columnsFor(trace, runs) {
  const size = (/** @type {number} */ frames) => numeral(frames) + trace.unit;
  const lastHoles = (/** @type {Run} */ run) => holesIn(memoryAt(run, trace.length));
  const largest = (/** @type {Run} */ run) =>
    lastHoles(run).reduce((most, hole) => Math.max(most, hole[1]), 0);
  /** @type {ReturnType<typeof columnsFor>} */
  const columns = [
    [say("failed requests"), (run) => numeral(run.failed)],
    [say("most in use"), (run) => size(run.peak_pages)],
    trace.hasPartitions
      ? [say("unused inside partitions"), (run) => size(run.internal_waste ?? 0)]
      : [say("most lost to rounding"), (run) => size(run.rounding_waste)],
    [say("utilisation"), (run) => run.utilisation?.toFixed(3)],
  ];
  if (trace.isExercise) {
    columns.push([say("free blocks at the end"), (run) => numeral(lastHoles(run).length)]);
    columns.push([say("the largest of them"), (run) => size(largest(run))]);
  } else {
    columns.splice(1, 0, [say("first failure"), (run) => run.failure && numeral(run.failure.step)]);
    if (trace.span >= 1024 && !trace.hasBytes) {
      columns.push([
        say("share of free memory in whole regions"),
        (run) => run.huge_share?.toFixed(3),
      ]);
      columns.push([say("pinned regions"), (run) => run.pinned_regions?.toFixed(1)]);
    }
    columns.push([say("mean number of holes"), (run) => numeral(run.mean_holes ?? 0)]);
    columns.push([say("mean largest hole"), (run) => size(run.mean_largest_hole ?? 0)]);
    columns.push([
      say("mean share that requests of {0} cannot use", size(2 ** runs[0].unusable_order)),
      (run) => run.mean_unusable?.toFixed(3),
    ]);
  }
  return columns.filter(([, cell]) => runs.some((run) => cell(run) !== undefined));
}

/**
 * @param {Run} run
 * @returns {string}
 */
function nameWithState(run) {
  if (run.error) return say("{0} (left out)", run.manager);
  if (run.stopped_at) return say("{0} (stopped at step {1})", run.manager, numeral(run.stopped_at));
  return run.fault ? say("{0} (breaks a rule)", run.manager) : run.manager;
}

/**
 * A run that did not reach the end has no figures: they would look like good results.
 * @param {Trace} trace
 * @returns {HTMLElement | string}
 */
export function figuresTable(trace) {
  const finished = trace.runs.filter((run) => !run.error && !run.stopped_at);
  if (finished.length === 0) return "";
  const columns = columnsFor(trace, finished);
  const rows = trace.runs.map((run) => [
    nameWithState(run),
    ...columns.map(([, cell]) => (finished.includes(run) && cell(run)) || "–"),
  ]);
  return table(
    say("Over the whole trace"),
    [say("manager"), ...columns.map(([title]) => title)],
    rows,
  );
}

/**
 * Where each request went: the answer that an exercise asks for.
 * @param {Trace} trace
 * @param {Run[]} runs
 * @returns {HTMLElement | string}
 */
export function answersTable(trace, runs) {
  const requests = [...trace.operations.entries()].filter(([, op]) => /alloc|retry/.test(op.kind));
  const shown = runs.filter((run) => !run.error && run.steps.length);
  if (requests.length === 0 || shown.length === 0) return "";
  const rows = requests.map(([i, op]) => [
    op.text,
    ...shown.map((run) => answerAt(trace, run, i + 1)),
  ]);
  const caption = trace.hasOnlySizes
    ? say("Where each request goes")
    : say("Where each block starts");
  return table(caption, [say("request"), ...shown.map((run) => run.manager)], rows, "wordy");
}

/**
 * @param {Trace} trace
 * @param {Run} run
 * @param {number} step
 * @returns {HTMLElement | string}
 */
function answerAt(trace, run, step) {
  if (!run.steps[step]) return "–";
  const { where } = run.steps[step];
  if (where < 0) return make("span", "failed", say("fails"));
  if (!trace.hasOnlySizes || run.is_buddy || trace.hasBytes) return `${where}`;
  const [hole, name] = [holeTakenAt(run, step), nameOfHole(trace, memoryAt(run, 0), where)];
  if (!hole) return name; // a retry of a block that had its place
  const left = hole[1] - trace.operations[step - 1].size;
  return say("{0}, the {1} one, which leaves {2}", name, hole[1] + trace.unit, left + trace.unit);
}

/**
 * The free list after each step up to `last`, to copy into homework.
 * @param {Trace} trace
 * @param {Run[]} runs
 * @param {number} last
 * @returns {HTMLElement | string}
 */
export function freeListTable(trace, runs, last) {
  const shown = runs.filter((run) => !run.error && run.steps.length);
  if (trace.hasBytes || shown.length === 0) return "";
  const cell = (/** @type {Run} */ run, /** @type {number} */ step) => {
    if (!run.steps[step]) return "–";
    const memory = memoryAt(run, step);
    return freeListInWords(trace, memory, freeListOf(memory, run.steps[step]), run.is_buddy);
  };
  const rows = Array.from({ length: last + 1 }, (_, step) => [
    trace.operations[step - 1]?.text ?? say("start"),
    ...shown.map((run) => cell(run, step)),
  ]);
  const titles = shown.map(({ manager, steps }) =>
    steps.some((step) => step.listIsUnknown) ? say("{0} (by address)", manager) : manager,
  );
  return table(
    say("The free list after each step, from its head"),
    [say("Step"), ...titles],
    rows,
    "wordy",
  );
}
