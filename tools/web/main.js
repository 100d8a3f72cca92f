// Starts the page, and lets the reader choose a trace and its managers.
import { byId, checkbox, counted, make } from "./dom.js";
import { exerciseView } from "./exercise.js";
import { timelineView } from "./timeline.js";

const CLASSIC = ["first_fit", "next_fit", "best_fit", "worst_fit", "buddy"];
const MOST_SHOWN_AT_FIRST = 8;

/** @type {Trace[]} */
const traces = JSON.parse(byId("data").textContent ?? "");
/** @type {Map<string, boolean>} */
const choices = new Map();
/** @type {View | undefined} */
let view;

/**
 * @param {Trace} trace
 * @param {Run} run
 * @returns {boolean}
 */
function isShown(trace, run) {
  const byDefault =
    trace.runs.length <= MOST_SHOWN_AT_FIRST || run.submitted || CLASSIC.includes(run.manager);
  return choices.get(run.manager) ?? byDefault;
}

/** @param {Trace} trace */
function openTrace(trace) {
  view?.close();
  const opened = (view = trace.isExercise ? exerciseView(trace) : timelineView(trace));
  const runs = [...trace.runs].sort((a, b) => Number(b.submitted) - Number(a.submitted));
  const refresh = () => opened.show(runs.filter((run) => isShown(trace, run)));
  const boxes = runs.map((run) =>
    checkbox(run.manager, isShown(trace, run), (checked) => {
      choices.set(run.manager, checked);
      refresh();
    }),
  );
  const unit = trace.unit ? ` of 1${trace.unit}` : "";
  document.title = `${trace.name} – pmmlab`;
  byId("title").textContent = trace.name;
  byId("subtitle").textContent =
    `${counted(trace.length, "operation")} on ${counted(trace.pages, "frame")}${unit}`;
  byId("managers").replaceChildren(...boxes);
  byId("view").replaceChildren(opened.element);
  refresh();
}

const picker = /** @type {HTMLSelectElement} */ (byId("trace"));
picker.append(...traces.map((trace) => make("option", "", trace.name)));
picker.hidden = traces.length < 2;
picker.addEventListener("change", () => {
  openTrace(traces[picker.selectedIndex]);
  picker.blur(); // gives the arrow keys back to the steps
});

const root = document.documentElement;
root.classList.toggle("dark", matchMedia("(prefers-color-scheme: dark)").matches);
byId("theme").addEventListener("click", () => root.classList.toggle("dark"));

openTrace(traces[0]);
