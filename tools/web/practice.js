// Practice: the student picks each hole, and the real manager's choice is the right answer.
import { recall, recallStep, remember } from "pmmlab/address.js";
import { announcement, button, make, select } from "pmmlab/dom.js";
import { Engine } from "pmmlab/engine.js";
import { exerciseFor, nameOf, POLICIES } from "pmmlab/exercises.js";
import { textField } from "pmmlab/form.js";
import { useKeys } from "pmmlab/keys.js";
import { pictureOf, widthFor } from "pmmlab/picture.js";
import { printSheet, removeSheet } from "pmmlab/sheet.js";
import { say } from "pmmlab/words.js";

/** @returns {number} */
export function newSeed() {
  return 1 + Math.floor(Math.random() * 99999);
}

const NUMBER = /^\s*\d{1,9}\s*$/;
const DOUBLE_TAP_MILLISECONDS = 400;

export class Practice {
  /** @type {Trace | undefined} */
  #trace;
  #step = 0;
  #seed = 1;
  #answeredAt = -Infinity;
  #loading = Promise.resolve();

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
    const wantNumber = () =>
      this.verdict.replaceChildren(say("An exercise has a number of up to nine digits."));
    this.number.addEventListener("input", () => {
      if (NUMBER.test(this.number.value)) restart({ practice: this.number.value.trim() });
      else if (this.number.value) wantNumber();
    });
    this.question = announcement("status");
    this.verdict = announcement("verdict");
    this.picture = make("div");
    this.choices = make("div", "row choices");
    const print = (/** @type {boolean} */ withAnswers) =>
      NUMBER.test(this.number.value)
        ? this.#loading.then(() => printSheet(this.engine, this.#seed, withAnswers))
        : wantNumber();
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
    new ResizeObserver(() => {
      if (!this.picture.querySelector(`.${widthFor(this.picture)}`))
        requestAnimationFrame(() => this.#draw());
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
  follow() {
    useKeys({});
    removeSheet();
    this.#seed = Number((recall("practice") ?? "").replace(/\D/g, "").slice(0, 9));
    if (document.activeElement !== this.number) this.number.value = `${this.#seed}`;
    this.policy.value = POLICIES.find((name) => name === recall("policy")) ?? POLICIES[0];
    this.#loading = this.#load();
  }

  async #load() {
    const exercise = await exerciseFor(this.engine, this.#seed);
    if (!exercise) return;
    this.#trace = exercise.trace;
    this.#step = recallStep(exercise.trace.length) ?? 0;
    this.verdict.replaceChildren();
    this.#draw();
  }

  /** @param {Task["choices"][number]} choice */
  #pick({ isRight, why }) {
    this.verdict.className = isRight ? "verdict right" : "verdict wrong";
    this.verdict.replaceChildren(
      make("strong", "", isRight ? `✓ ${say("Right.")} ` : `✗ ${say("Not quite.")} `),
      why,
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
    const { name, size, choices } = run.practice[this.#step];
    this.question.textContent = choices.length
      ? say(
          "Exercise {0}, request {1} of {2}: {3} asks for {4}. Which hole does {5} take?",
          this.#seed,
          this.#step + 1,
          trace.length,
          name,
          size,
          nameOf(run.manager),
        )
      : say(
          "That was the last request. Try another policy on the same exercise: each ends differently.",
        );
    const onHole = (/** @type {number} */ hole) =>
      choices[hole] && { label: "", act: () => this.#pick(choices[hole]) };
    this.picture.replaceChildren(pictureOf(run, this.#step, widthFor(this.picture), { onHole }));
    this.choices.replaceChildren(
      ...choices.map((choice) => button(choice.label, () => this.#pick(choice))),
    );
  }
}
