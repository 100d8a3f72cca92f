// Shows one step of a short trace: the picture, the sentences and the free list of each manager.
import { button, make, unbroken } from "pmmlab/dom.js";
import { faultNotice, panelFor } from "pmmlab/panel.js";
import { pictureOf, savePicture } from "pmmlab/picture.js";
import { say } from "pmmlab/words.js";

/**
 * @param {Run} run
 * @param {number} step
 * @param {Width} width
 * @param {Actions} actions
 * @returns {HTMLElement}
 */
export function drawStep(run, step, width, actions) {
  return panelFor(run, () => {
    const scene = run.steps[step];
    const fault = run.fault && step >= run.fault.step ? [faultNotice(run.fault, false)] : [];
    if (!scene)
      return [make("p", "story", say("Its memory cannot be followed past the fault.")), ...fault];
    const { list, isAssumed, hasFailed, words } = scene;
    const save = button(say("Save as SVG"), () => savePicture(run, step), "small save");
    const free = isAssumed ? say("It should have free: {0}", list) : say("Free: {0}", list);
    return [
      pictureOf(run, step, width, actions),
      make("p", "story", hasFailed ? make("strong", "failed", "✗ ") : "", words),
      make("p", "free-list", unbroken(free), " ", save),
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
