// The tables that compare the managers over a whole trace.
import { make, table, unbroken } from "pmmlab/dom.js";
import { numeral, say, titleOf } from "pmmlab/words.js";

/**
 * @param {Trace} trace
 * @param {Run[]} runs
 * @returns {[string, (run: Run) => string | undefined][]}
 */
function columnsFor(trace, runs) {
  const size = (/** @type {number} */ frames) => numeral(frames) + trace.unit;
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
    columns.push([say("free blocks at the end"), (run) => numeral(run.blocksAtEnd)]);
    columns.push([say("the largest of them"), (run) => size(run.largestAtEnd)]);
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
  const title = titleOf(run);
  if (run.error) return say("{0} (left out)", title);
  if (run.stopped_at) return say("{0} (stopped at step {1})", title, numeral(run.stopped_at));
  return run.fault ? say("{0} (breaks a rule)", title) : title;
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
    ...shown.map(({ steps }) =>
      make("span", steps[i + 1]?.hasFailed ? "failed" : "", steps[i + 1]?.answer ?? "–"),
    ),
  ]);
  const caption = trace.hasOnlySizes
    ? say("Where each request goes")
    : say("Where each block starts");
  return table(caption, [say("request"), ...shown.map(titleOf)], rows, "wordy");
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
  const rows = Array.from({ length: last + 1 }, (_, step) => [
    trace.operations[step - 1]?.text ?? say("start"),
    ...shown.map(({ steps }) => unbroken(steps[step]?.list ?? "–")),
  ]);
  const titles = shown.map((run) =>
    run.hasOwnOrder ? titleOf(run) : say("{0} (by address)", titleOf(run)),
  );
  return table(
    say("The free list after each step, from its head"),
    [say("after"), ...titles],
    rows,
    "wordy",
  );
}
