// Draws a long trace over time.
import { counted, legend, make, numeral } from "./dom.js";
import { faultNotice, figuresTable, runHeading } from "./figures.js";

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @returns {SVGElement}
 */
function svg(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

/**
 * The axes are HTML around a stretched picture, so their text keeps its size on any screen.
 * @param {Trace} trace
 * @param {string} caption
 * @param {number} top
 * @param {Element[]} layers
 * @returns {HTMLElement}
 */
function chart(trace, caption, top, layers) {
  const ticks = (/** @type {string[]} */ labels) => labels.map((label) => make("span", "", label));
  return make(
    "figure",
    "chart",
    make("figcaption", "", caption),
    make("div", "y", ...ticks([top, top / 2, 0].map(numeral))),
    make("div", "canvas", ...layers),
    make("div", "x", ...ticks(["0", "operations", numeral(trace.length)])),
  );
}

/**
 * @param {string} look
 * @param {number} fraction of the way through the trace
 * @param {string} title
 * @returns {HTMLElement}
 */
function mark(look, fraction, title) {
  const element = Object.assign(make("div", look), { title });
  element.style.left = `${100 * fraction}%`;
  return element;
}

/**
 * @param {Trace} trace
 * @param {Run} run
 * @returns {HTMLElement}
 */
function freeMemoryChart(trace, run) {
  const { columns, free, largest, failures } = run.timeline;
  const points = (/** @type {number[]} */ values) =>
    values.map((v, i) => `${i + 1},${trace.pages - v}`).join(" ");
  const area = `1,${trace.pages} ${points(largest)} ${largest.length},${trace.pages}`;
  const plot = svg("svg", {
    viewBox: `1 0 ${columns - 1} ${trace.pages}`,
    preserveAspectRatio: "none",
    role: "img",
    "aria-label": `Free memory and the largest hole under ${run.manager}`,
  });
  plot.append(
    svg("polygon", { class: "largest", points: area }),
    svg("polyline", { class: "total", points: points(free) }),
  );
  const marks = failures.flatMap((count, i) =>
    count ? [mark("failure", i / (columns - 1), counted(count, "failed request"))] : [],
  );
  if (run.fault) marks.push(mark("broken", run.fault.step / trace.length, "the first broken rule"));
  return chart(trace, `Free frames; ${counted(run.failed, "failed request")}`, trace.pages, [
    plot,
    ...marks,
  ]);
}

/**
 * @param {Trace} trace
 * @param {Run} run
 * @returns {HTMLElement}
 */
function drawHistory(trace, run) {
  const alt = `Which frames ${run.manager} has in use, over time`;
  const picture = Object.assign(make("img"), { src: run.timeline.picture, alt });
  const charts = make(
    "div",
    "charts",
    chart(trace, "Frames in use, by address", trace.span, [picture]),
    freeMemoryChart(trace, run),
  );
  const panel = make("section", "run", runHeading(run), charts);
  panel.dataset.manager = run.manager;
  if (run.fault) panel.append(faultNotice(run.fault));
  return panel;
}

/**
 * A long trace, drawn over time.
 * @param {Trace} trace
 * @returns {View}
 */
export function timelineView(trace) {
  const panels = make("div", "panels");
  const key = legend([
    ["used", "in use (fainter where partly)"],
    ["total", "all free memory"],
    ["largest", "the largest hole"],
    ["failure", "a request failed"],
  ]);
  return {
    element: make("div", "", key, panels, figuresTable(trace)),
    show: (runs) => panels.replaceChildren(...runs.map((run) => drawHistory(trace, run))),
    close() {},
  };
}
