// Draws a long trace over time, and memory at one moment of it.
import { axis } from "pmmlab/axis.js";
import { button, legend, make, svg } from "pmmlab/dom.js";
import { faultNotice, panelFor } from "pmmlab/panel.js";
import { numeral, say } from "pmmlab/words.js";

const DARKEST = 7;

/**
 * @param {Moment[]} moments each gives only what has changed since the one before
 * @param {"shades" | "regions"} key
 * @returns {number[][]} for each, how full each band of memory is, from 0 to DARKEST
 */
function shadesOf(moments, key = "shades") {
  /** @type {number[]} */
  let shades = [];
  return moments.map((moment) => {
    shades = [...shades];
    let band = 0;
    for (const [, skipped, letter] of (moment[key] ?? "").matchAll(/(\d*)([a-h])/g)) {
      band += Number(skipped);
      shades[band++] = "abcdefgh".indexOf(letter);
    }
    return shades;
  });
}

/**
 * @param {number} width
 * @param {number} height
 * @param {(x: number, y: number) => number | undefined} shadeAt
 * @param {string} label
 * @returns {HTMLCanvasElement}
 */
function picture(width, height, shadeAt, label, colour = [0, 0, 0]) {
  const canvas = Object.assign(make("canvas"), { width, height });
  const image = new ImageData(width, height);
  for (let i = 0; i < width * height; i++) {
    const shade = shadeAt(i % width, Math.floor(i / width));
    if (shade) image.data.set([...colour, 45 + (180 * shade) / DARKEST], 4 * i); // and this opaque
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", label);
  return canvas;
}

/**
 * The axes are HTML around a stretched picture, so their text keeps its size on any screen.
 * @param {Trace} trace
 * @param {string} caption
 * @param {number} top
 * @param {Element[]} layers
 * @param {(step: number) => void} jump
 * @returns {HTMLElement}
 */
function chart(trace, caption, top, layers, jump) {
  const plot = make("div", "plot", ...layers, make("div", "cursor"));
  plot.addEventListener("click", ({ clientX }) => {
    const { left, width } = plot.getBoundingClientRect();
    jump(Math.round((trace.length * (clientX - left)) / width));
  });
  return make(
    "figure",
    "chart",
    make("figcaption", "", caption),
    axis("upwards", [0, top], 4),
    plot,
    axis("across", [0, trace.length], 4),
    make("div", "axis-title", say("operation")),
  );
}

/**
 * @param {Trace} trace
 * @param {Run} run
 * @returns {Element[]}
 */
function freeMemoryLayers(trace, { moments, fault }) {
  const points = (/** @type {"free" | "largest"} */ key) =>
    moments.map((moment) => `${moment.step},${trace.pages - moment[key]}`).join(" ");
  const [first, last] = [moments[0].step, moments[moments.length - 1].step];
  const plot = svg("svg", {
    viewBox: `0 0 ${trace.length} ${trace.pages}`,
    preserveAspectRatio: "none",
    role: "img",
    "aria-label": say("Free memory and the largest hole, over time"),
  });
  plot.append(
    svg("polygon", {
      class: "largest",
      points: `${first},${trace.pages} ${points("largest")} ${last},${trace.pages}`,
    }),
    svg("polyline", { class: "total", points: points("free") }),
  );
  const mark = (/** @type {string} */ look, /** @type {number} */ step) => {
    const element = make("div", look);
    element.style.left = `${(100 * step) / trace.length}%`;
    return element;
  };
  const failures = moments
    .filter((moment) => moment.failures)
    .map(({ step }) => mark("failure", step));
  return [plot, ...failures, ...(fault ? [mark("broken", fault.step)] : [])];
}

/**
 * Regions of 512 frames over time: whole ones are blank, and those with a pinned page are red.
 * @param {Trace} trace
 * @param {Moment[]} moments
 * @param {(step: number) => void} jump
 * @returns {HTMLElement[]}
 */
function regionsChart(trace, moments, jump) {
  const regions = shadesOf(moments, "regions");
  const [width, height] = [Math.min(480, trace.length), regions[0].length];
  if (height === 0) return [];
  const at = (/** @type {number} */ x, /** @type {number} */ y) => regions[x]?.[height - 1 - y];
  const used = picture(width, height, at, say("Regions in use, over time"));
  const pinned = picture(
    width,
    height,
    (x, y) => (at(x, y) === DARKEST ? DARKEST : 0),
    say("Pinned regions, over time"),
    [220, 40, 30],
  );
  pinned.className = "coloured";
  return [chart(trace, say("Regions of 2 MiB"), Math.ceil(trace.span / 512), [used, pinned], jump)];
}

/**
 * @param {Trace} trace
 * @param {Moment} moment
 * @param {number[]} shades
 * @returns {HTMLElement[]}
 */
function drawMoment(trace, moment, shades) {
  const size = (/** @type {number} */ frames) => numeral(frames) + trace.unit;
  const words = say(
    "After operation {0}, the free memory is {1}, and the longest hole has {2}.",
    numeral(moment.step),
    size(moment.free),
    size(moment.largest),
  );
  const sizes = (moment.holes ?? []).flatMap((count, order) =>
    count
      ? [
          say(
            "{0} of size {1}",
            numeral(count),
            order ? `${size(2 ** order)}–${size(2 ** (order + 1) - 1)}` : size(1),
          ),
        ]
      : [],
  );
  return [
    make("p", "story", words),
    make(
      "div",
      "strip",
      picture(shades.length, 1, (x) => shades[x], say("Memory at that moment, by address")),
    ),
    axis("across", [0, trace.span], 4),
    make("p", "free-list", sizes.length ? say("Holes: {0}", sizes.join(say("; "))) : ""),
  ];
}

/**
 * @param {Trace} trace
 * @param {Run} run
 * @param {(step: number) => void} jump
 * @returns {{ panel: HTMLElement, showStep: (step: number) => void }}
 */
export function drawHistory(trace, run, jump) {
  const { failure, moments = [] } = run;
  const [shades, closeUp] = [shadesOf(moments), make("div", "moment")];
  const panel = panelFor(run, () => {
    const fault = run.fault ? [faultNotice(run.fault, true)] : [];
    if (moments.length === 0) return fault;
    const [width, height] = [Math.min(480, trace.length), shades[0].length];
    const history = picture(
      width,
      height,
      (x, y) => shades[x]?.[height - 1 - y],
      say("Frames in use, over time"),
    );
    const outcome = failure
      ? make(
          "p",
          "story",
          make("strong", "failed", "✗ "),
          run.remark ?? "",
          " ",
          say("Requests that fail in all: {0}.", numeral(run.failed)),
          " ",
          button(
            say("Look at that moment"),
            () => {
              jump(failure.step);
              closeUp.scrollIntoView({ block: "center" });
            },
            "small",
          ),
        )
      : make("p", "story", run.stopped_at || run.fault ? "" : say("No request fails."));
    const charts = make(
      "div",
      "charts",
      chart(trace, say("Frames in use, by address"), trace.span, [history], jump),
      chart(trace, say("Free frames"), trace.pages, freeMemoryLayers(trace, run), jump),
      ...regionsChart(trace, moments, jump),
    );
    return [...fault, outcome, charts, closeUp];
  });

  /** @param {number} step */
  function showStep(step) {
    panel.style.setProperty("--now", `${(100 * step) / trace.length}%`);
    const nearest = moments.filter((moment) => moment.step <= step).length - 1;
    if (failure?.step === step)
      closeUp.replaceChildren(...drawMoment(trace, failure, shadesOf([failure])[0]));
    else if (nearest >= 0)
      closeUp.replaceChildren(...drawMoment(trace, moments[nearest], shades[nearest]));
    else closeUp.replaceChildren();
  }
  return { panel, showStep };
}

/**
 * @param {Run[]} runs
 * @returns {HTMLElement[]}
 */
export function historyLegend(runs) {
  const key = legend([
    ["used", say("in use (fainter where only partly)")],
    ["total", say("all free memory")],
    ["largest", say("the largest hole")],
    ["failure", say("a request failed")],
    ["pinned", say("a region with a pinned page")],
  ]);
  const regions = say(
    "A region is 512 aligned frames, or 2 MiB. It is whole, and drawn blank, if all of them are free, as a huge page needs. A pinned page can never move, so compaction cannot make its region whole.",
  );
  const hint = say(
    "Click a chart, or move the slider, to see memory at the sample before that operation.",
  );
  const hasRegions = runs.some(({ moments }) => moments?.[0]?.regions);
  return [key, make("p", "soft", hasRegions ? regions : ""), make("p", "soft", hint)];
}
