// Draws one step of a short trace: a bar, the free list and the sentences for each manager.
import { clickable, drawMemory, lookOf } from "pmmlab/bar.js";
import { button, legend, make } from "pmmlab/dom.js";
import { freeListOf, memoryAt } from "pmmlab/memory.js";
import { faultNotice, panelFor } from "pmmlab/panel.js";
import { drawTree, savePicture } from "pmmlab/picture.js";
import { freeListInWords } from "pmmlab/places.js";
import { numeral, say } from "pmmlab/words.js";

const MOST_IN_A_QUICK_TREE = 60; // holdings; a larger tree waits until it is asked for

/**
 * @param {NonNullable<Step["heap"]>[number]} area
 * @param {number | undefined} newBlock
 * @param {Actions} actions
 * @returns {HTMLElement}
 */
function drawArea([title, ...parts], newBlock, actions) {
  const boxes = parts.map(([owner, label]) =>
    clickable(
      `part ${lookOf(owner)} ${owner === newBlock ? "new" : ""}`,
      actions.onHolding?.([0, 0, owner]),
      [make("span", "", label)],
    ),
  );
  return make("figure", "area", make("figcaption", "", title), make("div", "parts", ...boxes));
}

/**
 * @param {Trace} trace
 * @param {Holding[]} memory
 * @returns {HTMLElement}
 */
function treeOrItsButton(trace, memory) {
  if (memory.length <= MOST_IN_A_QUICK_TREE) return drawTree(trace, memory);
  const show = button(
    say("The buddy's tree"),
    () => show.replaceWith(drawTree(trace, memory)),
    "small",
  );
  return show;
}

/**
 * @param {import("pmmlab/bar.js").Scale} scale
 * @param {Run} run
 * @param {number} step
 * @param {Actions} actions
 * @returns {HTMLElement}
 */
export function drawStep(scale, run, step, actions) {
  return panelFor(run, () => {
    const { trace } = scale;
    const [state, operation] = [run.steps[step], trace.operations[step - 1]];
    const fault = run.fault && step >= run.fault.step ? [faultNotice(run.fault)] : [];
    if (!state)
      return [make("p", "story", say("Its memory cannot be followed past the fault.")), ...fault];

    const allocates = /alloc|retry/.test(operation?.kind ?? "");
    const memory = memoryAt(run, step);
    const verdict = allocates && state.where < 0 ? make("strong", "failed", "✗ ") : "";
    const list = freeListInWords(trace, memory, freeListOf(memory, state), run.is_buddy);
    const newBlock = allocates ? operation.block : undefined;
    return [
      drawMemory(scale, memory, { ...state, newBlock }, actions),
      ...(state.heap ?? []).map((area) => drawArea(area, newBlock, actions)),
      make("p", "story", verdict, state.words),
      make(
        "p",
        "free-list",
        run.holesAreAssumed ? say("It should have free: {0}", list) : say("Free: {0}", list),
        " ",
        button(say("Save as SVG"), () => savePicture(trace, run, step, memory), "small save"),
      ),
      ...(run.is_buddy && !trace.hasBytes && !trace.hasOnlySizes
        ? [treeOrItsButton(trace, memory)]
        : []),
      ...fault,
    ];
  });
}

/**
 * @param {Trace} trace
 * @param {number} step
 * @param {boolean} isPredicting
 * @returns {(string | HTMLElement)[]}
 */
export function stepInWords(trace, step, isPredicting) {
  const [last, next] = [trace.operations[step - 1], trace.operations[step]];
  const question = isPredicting
    ? say("Next: {0}. What will each do?", next?.text)
    : say("Next: {0}", next?.text);
  return [
    say("Step {0} of {1}: ", step, trace.length),
    make("b", "", last ? last.text : say("start")),
    make("span", "next", next ? question : say("The end")),
  ];
}

/**
 * @param {Trace} trace
 * @param {Span} frames those that are drawn
 * @returns {HTMLElement[]}
 */
export function stepLegend(trace, [first, count]) {
  const key = legend([
    ["block tint0", say("allocated")],
    ["free", say("free")],
    ["reserved", trace.hasOnlySizes ? say("between two holes") : say("reserved")],
    ["rounding", trace.hasPartitions ? say("unused inside a partition") : say("lost to rounding")],
    ["looked", say("looked at and passed over")],
  ]);
  const part = say(
    "Only frames {0} to {1} are drawn, since no block lies in the rest.",
    numeral(first),
    numeral(first + count - 1),
  );
  const keys = say("Keys: ← and → step, Space plays, Home restarts, End finishes, P predicts.");
  return [key, make("p", "soft", count < trace.span ? part : ""), make("p", "hint", keys)];
}
