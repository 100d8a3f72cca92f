// Puts a picture on the page, or into a file. tools/pmmlab/core/drawing has drawn it.
import { button, make } from "pmmlab/dom.js";
import { say } from "pmmlab/words.js";

const FOLD = 600; // the rest of a taller picture waits behind a button, and a list of tags sooner

/**
 * @param {HTMLElement} room
 * @returns {Width}
 */
export function widthFor(room) {
  return room.clientWidth < 580 ? "narrow" : "wide";
}

/**
 * @param {Run} run
 * @param {number} step
 * @param {Width} width
 * @returns {string}
 */
function svgOf(run, step, width) {
  /** @type {string[]} */
  let lines = [];
  for (const { [width]: pieces = [] } of run.steps.slice(0, step + 1))
    lines = pieces.flatMap((piece) =>
      typeof piece === "string" ? [piece] : lines.slice(piece[0], piece[0] + piece[1]),
    );
  return lines.join("\n");
}

/**
 * @param {SVGElement} box
 * @param {Action | undefined} action
 */
function makeClickable(box, action) {
  if (!action) return;
  box.setAttribute("role", "button");
  box.setAttribute("tabindex", "0");
  box.querySelector("title")?.prepend(`${action.label} `);
  box.onclick = action.act;
  box.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    action.act();
  };
}

/**
 * @param {Run} run
 * @param {number} step
 * @param {Width} width
 * @param {Actions} actions
 * @returns {HTMLElement}
 */
export function pictureOf(run, step, width, actions, isWhole = false) {
  const holder = make("div", `picture ${width}`);
  holder.innerHTML = svgOf(run, step, width); // the drawing has escaped users' text
  const scene = /** @type {SVGSVGElement} */ (holder.querySelector(".scene"));
  holder.replaceChildren(scene);
  for (const box of scene.querySelectorAll("g"))
    if (box.dataset.block) makeClickable(box, actions.onBlock?.(Number(box.dataset.block)));
  scene.querySelectorAll("g.holding.free").forEach((box, i) => {
    makeClickable(/** @type {SVGElement} */ (box), actions.onHole?.(i));
  });
  const view = scene.viewBox.baseVal;
  const topOf = (/** @type {SVGGElement} */ box) => box.transform.baseVal[0].matrix.f;
  const newest = scene.querySelector(":is(.leaf, .part) [stroke-width]")?.closest("g");
  const fold = Math.max(
    scene.querySelector(".leaf, .part") ? FOLD : FOLD / 2,
    newest ? topOf(newest) + 60 : 0,
  );
  if (isWhole || view.height <= fold) return holder;
  view.height = scene.height.baseVal.value = fold;
  for (const box of scene.querySelectorAll("g")) if (topOf(box) > fold - 20) box.remove();
  const unfold = () => holder.replaceWith(pictureOf(run, step, width, actions, true));
  holder.append(button(say("Show the whole picture"), unfold, "small"));
  return holder;
}

/**
 * @param {Run} run
 * @param {number} step
 */
export function savePicture(run, step) {
  const file = new Blob([svgOf(run, step, "wide")], { type: "image/svg+xml" });
  Object.assign(make("a"), {
    href: URL.createObjectURL(file),
    download: `${run.manager}-${step}.svg`,
  }).click();
}
