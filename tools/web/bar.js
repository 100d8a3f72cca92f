// Draws memory as a bar. A label is shown whole or not at all; what does not fit is listed below.
import { axis } from "pmmlab/axis.js";
import { button, make, svg } from "pmmlab/dom.js";
import { FREE, HEAP, RESERVED, ROUNDING } from "pmmlab/memory.js";
import { nameOfHole, sizeAndPlace } from "pmmlab/places.js";
import { say } from "pmmlab/words.js";

/** @type {Record<number, string>} */
const LOOKS = { [FREE]: "free", [RESERVED]: "reserved", [HEAP]: "heap", [ROUNDING]: "rounding" };
const SLIVER_PIXELS = 12;
const MOST_TAGS_AT_FIRST = 16;
const ruler = /** @type {CanvasRenderingContext2D} */ (make("canvas").getContext("2d"));

/**
 * How a trace is drawn: which frames, on how many pixels, with letters of what size.
 * @typedef {{ trace: Trace, frames: Span, pixels: number, fontPixels: number }} Scale
 */

/**
 * @param {Trace} trace
 * @param {Span} frames
 * @param {number} pixels
 * @returns {Scale}
 */
export function scaleFor(trace, frames, pixels) {
  const fontPixels = 0.85 * Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
  ruler.font = `bold ${fontPixels}px system-ui, sans-serif`;
  return { trace, frames, pixels, fontPixels };
}

/**
 * @param {Scale} scale
 * @param {number} frame
 * @returns {number} from 0 to 1
 */
function shareOf({ frames }, frame) {
  return Math.max(0, Math.min(1, (frame - frames[0]) / frames[1]));
}

/**
 * @param {HTMLElement} element
 * @param {Scale} scale
 * @param {number} first
 * @param {number} [count]
 * @returns {HTMLElement}
 */
function placed(element, scale, first, count) {
  const left = shareOf(scale, first);
  element.style.left = `${100 * left}%`;
  if (count) element.style.width = `${100 * (shareOf(scale, first + count) - left)}%`;
  return element;
}

/**
 * @param {string} className
 * @param {ReturnType<NonNullable<Actions["onHolding"]>>} action
 * @param {HTMLElement[]} labels
 * @returns {HTMLElement}
 */
export function clickable(className, action, labels) {
  const contents = labels.flatMap((label) => [label, " "]);
  if (!action) return make("span", className, ...contents);
  const element = make("button", className, ...contents);
  element.setAttribute("aria-label", `${action.label}: ${element.textContent}`);
  return Object.assign(element, { type: "button", onclick: action.act, title: action.label });
}

/**
 * Returns its piece of the bar, unless that is a mere sliver, and, if that is too narrow for its label, a maker of its tag.
 * @param {Scale} scale
 * @param {Holding[]} memory
 * @param {Holding} holding
 * @param {Actions} actions
 * @param {number | undefined} newBlock
 * @returns {[HTMLElement | undefined, (() => HTMLElement)?]}
 */
function drawHolding(scale, memory, holding, actions, newBlock) {
  const [first, count, owner] = holding;
  const room = scale.pixels * (shareOf(scale, first + count) - shareOf(scale, first)) - 2;
  const fits = (/** @type {string} */ text) =>
    room > scale.fontPixels / 2 && ruler.measureText(text).width <= room;
  const [size, name] = [count + scale.trace.unit, scale.trace.names[owner] ?? ""];
  const look = lookOf(owner);
  const action = actions.onHolding?.(holding);
  const number = `#${owner + 1}`;
  const isNumbered = owner >= 0 && !fits(name) && fits(number);
  const labels = [];
  if (owner >= 0 && (fits(name) || isNumbered))
    labels.push(make("b", "", isNumbered ? number : name));
  if (owner >= FREE && fits(size)) labels.push(make("span", "", size));
  const isASliver = room < SLIVER_PIXELS && owner !== RESERVED && owner !== newBlock;
  const piece = isASliver
    ? undefined
    : placed(clickable(`holding ${look}`, action, labels), scale, first, count);
  if (owner < 0 || (fits(name) && fits(size))) return [piece];
  const tag = () =>
    clickable(`tag ${look}`, action, [
      make("b", "", isNumbered ? `${number} ${name}:` : `${name}:`),
      make("span", "", sizeAndPlace(scale.trace, memory, holding)),
    ]);
  return [piece, tag];
}

/**
 * @param {number} owner
 * @returns {string}
 */
export function lookOf(owner) {
  return LOOKS[owner] ?? `block tint${owner % 8}`;
}

/**
 * An element each would make a crowded bar slow, so all slivers of one look share a path.
 * @param {Scale} scale
 * @param {Holding[]} slivers
 * @returns {SVGElement}
 */
function drawSlivers(scale, slivers) {
  /** @type {Record<string, string>} */
  const paths = {};
  for (const [first, count, owner] of slivers) {
    paths[lookOf(owner)] =
      `${paths[lookOf(owner)] ?? ""}M${first - scale.frames[0]} 0h${count}v1h-${count}z`;
  }
  const picture = svg("svg", {
    viewBox: `0 0 ${scale.frames[1]} 1`,
    preserveAspectRatio: "none",
    "aria-hidden": "true",
  });
  picture.append(...Object.entries(paths).map(([look, d]) => svg("path", { class: look, d })));
  return picture;
}

/**
 * Hundreds of tags would bury the sentences, so most of them wait behind a button.
 * @param {(() => HTMLElement)[]} tags
 * @returns {HTMLElement}
 */
function drawTags(tags) {
  const list = make("div", "tags", ...tags.slice(0, MOST_TAGS_AT_FIRST).map((tag) => tag()));
  const rest = tags.slice(MOST_TAGS_AT_FIRST);
  const more = button(
    say("Show {0} more", rest.length),
    () => more.replaceWith(...rest.map((tag) => tag())),
    "small",
  );
  if (rest.length) list.append(more);
  return list;
}

/**
 * @param {Scale} scale
 * @param {Holding[]} memory
 * @param {"began" | "rover"} kind
 * @param {number} frame
 * @returns {HTMLElement}
 */
function drawMarker(scale, memory, kind, frame) {
  const place = scale.trace.hasOnlySizes ? nameOfHole(scale.trace, memory, frame) : frame;
  const words = kind === "began" ? say("resumed at {0}", place) : say("next search: {0}", place);
  const side = shareOf(scale, frame) > 0.5 ? "left" : "right";
  return placed(make("div", `marker ${kind} ${side}`, make("span", "", words)), scale, frame);
}

/**
 * The numbers of the holes, in place of an axis.
 * @param {Scale} scale
 * @param {Holding[]} memory
 * @returns {HTMLElement}
 */
function drawHoleNumbers(scale, memory) {
  const ends = [
    ...memory.filter(([, , owner]) => owner === RESERVED).map(([first]) => first),
    scale.trace.span,
  ];
  const labels = ends.flatMap((end, i) => {
    const first = i ? ends[i - 1] + 1 : 0;
    const room = scale.pixels * (shareOf(scale, end) - shareOf(scale, first));
    const name = [nameOfHole(scale.trace, memory, first), `${i + 1}`].find(
      (text) => ruler.measureText(text).width * 0.8 < room,
    );
    return name ? [placed(make("span", "", name), scale, first, end - first)] : [];
  });
  return make("div", "axis holes", ...labels);
}

/**
 * @param {Scale} scale
 * @param {Holding[]} memory
 * @param {Partial<Step> & { newBlock?: number }} step
 * @param {Actions} actions
 * @returns {HTMLElement}
 */
export function drawMemory(scale, memory, step, actions = {}) {
  const [start, length] = scale.frames;
  const bar = make("div", "bar");
  const tags = [];
  const slivers = [];
  for (const holding of memory) {
    if (holding[0] >= start + length || holding[0] + holding[1] <= start) continue;
    const [piece, tag] = drawHolding(scale, memory, holding, actions, step.newBlock);
    if (holding[2] === step.newBlock) piece?.classList.add("new");
    if (piece) bar.append(piece);
    else slivers.push(holding);
    if (tag && holding[2] === step.newBlock) tags.unshift(tag);
    else if (tag) tags.push(tag);
  }
  if (slivers.length) bar.prepend(drawSlivers(scale, slivers));
  for (const [first, count] of step.searched ?? []) {
    if (first !== step.where) bar.append(placed(make("div", "looked"), scale, first, count));
  }
  if (step.began !== undefined) bar.append(drawMarker(scale, memory, "began", step.began));
  if (step.rover !== undefined) bar.append(drawMarker(scale, memory, "rover", step.rover));
  bar.classList.toggle("has-rover", step.rover !== undefined);
  bar.classList.toggle("cut", start + length < scale.trace.span);
  const labelPixels = scale.fontPixels * (3 + 0.7 * `${start + length}`.length);
  return make(
    "div",
    "memory",
    bar,
    scale.trace.hasOnlySizes
      ? drawHoleNumbers(scale, memory)
      : axis("across", scale.frames, scale.pixels / labelPixels),
    drawTags(tags),
  );
}
