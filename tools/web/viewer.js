// Shows a trace's runs side by side, with the controls above and the tables below.
import { Controls } from "pmmlab/controls.js";
import { announcement, button, make } from "pmmlab/dom.js";
import { answersTable, figuresTable, freeListTable } from "pmmlab/figures.js";
import { widthFor } from "pmmlab/picture.js";
import { drawStep, stepInWords } from "pmmlab/steps.js";
import { drawHistory, historyLegend } from "pmmlab/timeline.js";
import { numeral, say, titleOf } from "pmmlab/words.js";

const LONGEST_QUICK_TABLE = 30;
const PAUSE_MILLISECONDS = 400;

export class Viewer {
  /** @type {Trace | undefined} */
  trace;
  /** @type {Run[]} */
  #runs = [];
  /** @type {ReturnType<typeof drawHistory>[]} */
  #histories = [];
  /** @type {Width} */
  #width = "wide";
  #tablesTimer = 0;
  /** @type {number | undefined} the last step that the tables show */
  #tablesAreUpTo;

  /**
   * @param {Actions} actions
   * @param {(step: number) => void} onStep
   */
  constructor(actions = {}, onStep = () => {}) {
    this.actions = actions;
    this.controls = new Controls(() => {
      this.draw();
      onStep(this.controls.step);
    });
    this.status = announcement("status");
    this.faults = make("div", "to-faults");
    this.notes = make("p", "notes");
    this.panels = make("div", "panels");
    this.key = make("div");
    this.tables = make("div", "tables");
    this.staleNotice = make("p", "stale-notice", say("These results are out of date."));
    this.staleNotice.hidden = true;
    this.toolbar = make("div", "toolbar", this.controls.element, this.status);
    this.element = make(
      "div",
      "viewer",
      this.staleNotice,
      this.toolbar,
      this.notes,
      this.faults,
      this.panels,
      this.key,
      this.tables,
    );
    new ResizeObserver(() => {
      if (widthFor(this.panels) !== this.#width) requestAnimationFrame(() => this.draw());
    }).observe(this.panels);
  }

  /**
   * @param {Trace} trace
   * @param {Run[]} runs those that get a panel
   * @param {number} step
   */
  show(trace, runs, step) {
    const jump = (/** @type {number} */ target) => this.controls.jump(target);
    [this.trace, this.#runs] = [trace, runs];
    this.#histories = trace.isExercise ? [] : runs.map((run) => drawHistory(trace, run, jump));
    this.panels.replaceChildren(...this.#histories.map(({ panel }) => panel));
    this.panels.classList.toggle("of-steps", trace.isExercise);
    this.notes.textContent = trace.notes.replace(
      /(.)(.*)\n/g,
      (_, first, rest) => `${first.toUpperCase()}${rest}. `,
    );
    const keys = say("Keys: ← and → step, Space plays, Home restarts, End finishes, P predicts.");
    this.key.replaceChildren(
      ...(trace.isExercise ? [make("p", "hint", keys)] : historyLegend(runs)),
    );
    this.#tablesAreUpTo = undefined;
    this.faults.replaceChildren(...runs.flatMap((run, i) => this.#waysToTrouble(run, i)));
    this.controls.last = trace.length;
    this.controls.stride = trace.isExercise ? 1 : Math.ceil(trace.length / 100);
    this.controls.milliseconds = trace.isExercise ? 1800 : 200;
    this.controls.predict.hidden = !trace.isExercise;
    jump(step);
  }

  /**
   * Buttons to a run's fault and to a long trace's first failure, which may lie far down the page.
   * @param {Run} run
   * @param {number} index of its panel
   */
  #waysToTrouble(run, index) {
    return [...new Set([run.fault?.step, run.failure?.step])].flatMap((step) => {
      if (step === undefined) return [];
      const go = () => {
        this.controls.jump(step);
        const panel = this.panels.children[index];
        const trouble = panel.querySelector(step === run.fault?.step ? ".fault" : ".moment");
        panel.scrollIntoView();
        scrollBy(0, -this.toolbar.offsetHeight); // which stays on top of the page
        trouble?.scrollIntoView({ block: "nearest" });
      };
      return button(`✗ ${say("{0}: go to step {1}", titleOf(run), numeral(step))}`, go);
    });
  }

  /** @param {boolean} isStale */
  markStale(isStale) {
    this.staleNotice.hidden = !isStale || !this.trace;
    this.element.classList.toggle("stale", isStale);
    this.panels.inert = this.tables.inert = this.key.inert = isStale;
  }

  /**
   * A long table is slow to lay out, and lies below the pictures. It waits for a pause in the typing.
   * @param {Trace} trace
   * @param {number} last no answer after this step may be shown
   */
  #fillTables(trace, last) {
    if (last === this.#tablesAreUpTo) return;
    this.#tablesAreUpTo = last;
    const runs = this.#runs;
    const fill = () =>
      this.tables.replaceChildren(
        last === trace.length ? answersTable(trace, runs) : "",
        trace.isExercise ? freeListTable(trace, runs, last) : "",
        last === trace.length ? figuresTable(trace) : "",
      );
    clearTimeout(this.#tablesTimer);
    if (trace.operations.length <= LONGEST_QUICK_TABLE) return fill();
    this.tables.replaceChildren();
    this.#tablesTimer = window.setTimeout(fill, PAUSE_MILLISECONDS);
  }

  draw() {
    const { trace, controls } = this;
    if (!trace) return;
    const { step, isPredicting } = controls;
    this.faults.hidden = isPredicting && trace.isExercise;
    this.#fillTables(trace, isPredicting && trace.isExercise ? step : trace.length);
    if (!trace.isExercise) {
      this.status.textContent = say("Operation {0} of {1}", numeral(step), numeral(trace.length));
      this.#histories.forEach(({ showStep }) => showStep(step));
      return;
    }
    this.status.replaceChildren(...stepInWords(trace, step, isPredicting));
    if (this.#runs.some((run) => run.steps?.[step] && !run.steps[step].wide)) {
      this.actions.onMissingPicture?.(trace, step);
      return;
    }
    this.#width = widthFor(this.panels);
    this.panels.replaceChildren(
      ...this.#runs.map((run) => drawStep(run, step, this.#width, this.actions)),
    );
  }
}
