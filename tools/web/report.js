// A report: the viewer, on results that were recorded.
import { recall, recallStep, remember } from "pmmlab/address.js";
import { byId, select } from "pmmlab/dom.js";
import { bytesOf } from "pmmlab/engine.js";
import { chosenManagers, ManagersMenu } from "pmmlab/menu.js";
import { Viewer } from "pmmlab/viewer.js";
import { describeSize, say } from "pmmlab/words.js";

const CLASSIC = ["first_fit", "next_fit", "best_fit", "worst_fit", "buddy"];
const MOST_SHOWN_AT_FIRST = 8;

/**
 * @param {Trace} trace
 * @returns {Run[]}
 */
function runsToShow(trace) {
  const chosen = chosenManagers();
  const isUsual = (/** @type {Run} */ { manager, is_buddy }) =>
    (CLASSIC.includes(manager) && !(is_buddy && trace.hasOnlySizes)) ||
    (manager === "buddy_huge" && !trace.isExercise);
  const isShown = (/** @type {Run} */ run) =>
    chosen?.includes(run.manager) ??
    (trace.runs.length <= MOST_SHOWN_AT_FIRST || run.submitted || isUsual(run));
  return trace.runs.filter(isShown).sort((a, b) => Number(b.submitted) - Number(a.submitted));
}

/** @param {Run} run */
async function unpackPictures({ pictures = "", steps }) {
  const stream = new Blob([bytesOf(pictures)])
    .stream()
    .pipeThrough(new DecompressionStream("deflate"));
  const drawn = await new Response(stream).json();
  steps.forEach((step, i) => Object.assign(step, drawn[i]));
}

/**
 * @param {Trace[]} traces
 * @returns {() => void} shows what the address says
 */
export function startReport(traces) {
  const viewer = new Viewer({
    onMissingPicture: ({ runs }) => Promise.all(runs.map(unpackPictures)).then(() => viewer.draw()),
  });
  const menu = new ManagersMenu(open);
  const picker = select(
    say("Trace"),
    traces.map(({ name }) => [name, name]),
    (name) => {
      remember({ trace: name, step: 0 });
      open();
    },
  );
  picker.hidden = traces.length < 2;
  byId("settings").prepend(picker, menu.element);
  byId("main").append(viewer.element);

  function open() {
    const trace = traces.find(({ name }) => name === recall("trace")) ?? traces[0];
    const runs = runsToShow(trace);
    const namesOf = (/** @type {Run[]} */ some) => some.map((run) => run.manager);
    remember({ trace: trace.name });
    document.title = `${trace.name} – pmmlab`;
    byId("title").textContent = picker.value = trace.name;
    byId("subtitle").textContent = describeSize(trace);
    menu.fill(namesOf(trace.runs), namesOf(runs));
    viewer.controls.setPredicting(recall("predict") === "1");
    viewer.show(trace, runs, recallStep(trace.length) ?? 0);
  }
  return open;
}
