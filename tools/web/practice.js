// Practice: the student picks each hole, and the real manager's choice is the right answer.
import { recall, recallStep, remember } from "pmmlab/address.js";
import { drawMemory, scaleFor } from "pmmlab/bar.js";
import { announcement, button, make, select } from "pmmlab/dom.js";
import { Engine } from "pmmlab/engine.js";
import { exerciseFor, nameOf, POLICIES } from "pmmlab/exercises.js";
import { textField } from "pmmlab/form.js";
import { useKeys } from "pmmlab/keys.js";
import { FREE, holesIn, memoryAt } from "pmmlab/memory.js";
import { sizeAndPlace } from "pmmlab/places.js";
import { printSheet, removeSheet } from "pmmlab/sheet.js";
import { say } from "pmmlab/words.js";

/** @returns {number} */
export function newSeed() {
  return 1 + Math.floor(Math.random() * 99999);
}

/**
 * @param {string} policy
 * @param {Holding | undefined} picked nothing for "no hole fits"
 * @param {number} size
 * @param {string} unit
 * @returns {string}
 */
function whyWrong(policy, picked, size, unit) {
  if (!picked) return say("At least one hole is large enough for {0}.", size + unit);
  const hole = picked[1] + unit;
  if (picked[1] < size) return say("The hole of {0} is too small for {1}.", hole, size + unit);
  return [
    say("The hole of {0} is large enough, but first fit takes the lowest one that is.", hole),
    say(
      "The hole of {0} is large enough, but next fit takes the first such hole from where it resumes.",
      hole,
    ),
    say(
      "The hole of {0} is large enough, but best fit takes the smallest one that is, and of equal ones the lowest.",
      hole,
    ),
    say(
      "The hole of {0} is large enough, but worst fit takes the largest hole, and of equal ones the lowest.",
      hole,
    ),
  ][POLICIES.indexOf(policy)];
}

/**
 * @param {string} policy
 * @returns {string}
 */
function whyRight(policy) {
  return [
    say("It is the lowest hole that is large enough."),
    say("It is the first hole that is large enough, from where the search resumes."),
    say("It is the smallest hole that is large enough."),
    say("It is the largest hole."),
  ][POLICIES.indexOf(policy)];
}

const DOUBLE_TAP_MILLISECONDS = 400;

export class Practice {
  /** @type {Trace | undefined} */
  #trace;
  #step = 0;
  #seed = 1;
  #answeredAt = -Infinity;

  /** @param {PageData} data */
  constructor({ engine }) {
    this.engine = new Engine(engine);
    const restart = (/** @type {Parameters<typeof remember>[0]} */ changes) => {
      remember({ ...changes, step: 0 });
      this.follow();
    };
    this.policy = select(
      say("Policy"),
      POLICIES.map((name) => [name, nameOf(name)]),
      (policy) => restart({ policy }),
    );
    this.number = Object.assign(textField(say("Number of the exercise"), ""), {
      inputMode: "numeric",
      size: 9,
    });
    this.number.addEventListener("change", () =>
      /^\d{1,9}$/.test(this.number.value.trim())
        ? restart({ practice: this.number.value.trim() })
        : this.verdict.replaceChildren(say("An exercise has a number of up to nine digits.")),
    );
    this.question = announcement("status");
    this.verdict = announcement("verdict");
    this.picture = make("div");
    this.choices = make("div", "row choices");
    const print = (/** @type {boolean} */ withAnswers) =>
      printSheet(this.engine, this.#seed, withAnswers);
    this.element = make(
      "div",
      "practice",
      make(
        "div",
        "row",
        this.policy,
        this.number,
        button(say("New exercise"), () => restart({ practice: newSeed() })),
      ),
      make("section", "card", this.question, this.picture, this.choices, this.verdict),
      make(
        "div",
        "row",
        button(say("Print a sheet"), () => print(false)),
        button(say("Print its answer key"), () => print(true)),
      ),
      make(
        "p",
        "soft",
        say(
          "A sheet has this exercise and the next three. This page's address leads back to them.",
        ),
      ),
    );
    this.element.addEventListener("click", (event) => this.#dropSecondTap(event), true);
    let width = 0;
    new ResizeObserver(() => {
      if (this.picture.clientWidth !== width) requestAnimationFrame(() => this.#draw());
      width = this.picture.clientWidth;
    }).observe(this.picture);
  }

  /**
   * The second half of a double tap would answer the next request.
   * @param {MouseEvent} event
   */
  #dropSecondTap(event) {
    const isTouch = event instanceof PointerEvent && event.pointerType === "touch";
    const isSoon = performance.now() - this.#answeredAt < DOUBLE_TAP_MILLISECONDS;
    if (isSoon && (isTouch || event.detail > 1)) event.stopPropagation();
  }

  /** Shows what the address says. */
  async follow() {
    useKeys({});
    removeSheet();
    this.#seed = Number((recall("practice") ?? "").replace(/\D/g, "").slice(0, 9));
    this.number.value = `${this.#seed}`;
    this.policy.value = POLICIES.find((name) => name === recall("policy")) ?? POLICIES[0];
    const exercise = await exerciseFor(this.engine, this.#seed);
    if (!exercise) return;
    this.#trace = exercise.trace;
    this.#step = recallStep(exercise.trace.length) ?? 0;
    this.verdict.replaceChildren();
    this.#draw();
  }

  /**
   * @param {Trace} trace
   * @param {Run} run
   * @param {Holding | undefined} picked
   */
  #pick(trace, run, picked) {
    const { where, words } = run.steps[this.#step + 1];
    const isRight = where === (picked?.[0] ?? -1);
    const reason = isRight
      ? `${where < 0 ? "" : whyRight(run.manager)} ${words}`
      : whyWrong(run.manager, picked, trace.operations[this.#step].size, trace.unit);
    this.verdict.className = isRight ? "verdict right" : "verdict wrong";
    this.verdict.replaceChildren(
      make("strong", "", isRight ? `✓ ${say("Right.")} ` : `✗ ${say("Not quite.")} `),
      reason,
    );
    if (!isRight) return;
    this.#answeredAt = performance.now();
    remember({ step: ++this.#step });
    this.#draw();
    this.choices.querySelector("button")?.focus();
  }

  #draw() {
    const trace = this.#trace;
    const run = trace?.runs.find(({ manager }) => manager === this.policy.value);
    if (!trace || !run) return;
    if (run.error) return this.question.replaceChildren(say("Left out: {0}.", run.error));
    const [request, memory] = [trace.operations[this.#step], memoryAt(run, this.#step)];
    const picking = (/** @type {Holding} */ hole) => ({
      label: sizeAndPlace(trace, memory, hole),
      act: () => this.#pick(trace, run, hole),
    });
    const policy = nameOf(run.manager);
    this.question.textContent = request
      ? say(
          "Exercise {0}, request {1} of {2}: {3} asks for {4}. Which hole does {5} take?",
          this.#seed,
          this.#step + 1,
          trace.length,
          trace.names[request.block],
          request.size + trace.unit,
          policy,
        )
      : say(
          "That was the last request. Try another policy on the same exercise: each ends differently.",
        );
    const scale = scaleFor(trace, [0, trace.span], this.picture.clientWidth);
    const onHolding = (/** @type {Holding} */ holding) =>
      request && holding[2] === FREE ? picking(holding) : undefined;
    this.picture.replaceChildren(
      drawMemory(scale, memory, { rover: run.steps[this.#step].rover }, { onHolding }),
    );
    const holes = holesIn(memory)
      .map(picking)
      .map(({ label, act }) => button(label, act));
    const none = button(say("No hole fits"), () => this.#pick(trace, run, undefined));
    this.choices.replaceChildren(...(request ? [...holes, none] : []));
  }
}
