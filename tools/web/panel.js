// The card that each manager has, in either view.
import { make } from "pmmlab/dom.js";
import { numeral, say, titleOf } from "pmmlab/words.js";

/**
 * A manager that is left out gets the reason instead of `contents`.
 * @param {Run} run
 * @param {() => HTMLElement[]} contents
 * @returns {HTMLElement}
 */
export function panelFor(run, contents) {
  const rule = run.submitted ? say("submitted as {0}", run.policy ?? "") : say(run.rule);
  const heading = make(
    "div",
    "heading",
    make("h2", "", titleOf(run)),
    make("span", "rule", rule.replace(`${titleOf(run)}：`, "")),
  );
  const body = run.error ? [make("p", "left-out", say("Left out: {0}.", run.error))] : contents();
  const panel = make("section", "card run", heading, make("div", "body", ...body));
  panel.dataset.manager = run.manager;
  return panel;
}

/**
 * @param {NonNullable<Run["fault"]>} fault
 * @param {boolean} withMap the referee's own picture of memory, which is on the indented lines
 * @returns {HTMLElement}
 */
export function faultNotice({ step, explanation }, withMap) {
  const title = say("It first breaks its rule at step {0}.", numeral(step));
  const words = make("p", "", explanation.replace(/^ {2}.*\n/gm, "").trim());
  const map = make("pre", "scroll", explanation.match(/^ {2}.*/gm)?.join("\n") ?? "");
  map.tabIndex = 0;
  return make(
    "div",
    "fault",
    make("strong", "", `✗ ${title}`),
    words,
    withMap && map.textContent ? map : "",
  );
}
