// The buttons and the slider that choose a step.
import { recall, remember } from "pmmlab/address.js";
import { button, checkbox, make } from "pmmlab/dom.js";
import { useKeys } from "pmmlab/keys.js";
import { say } from "pmmlab/words.js";

export class Controls {
  step = 0;
  last = 0;
  /** How many steps one press moves, and how long Play waits between two. */
  stride = 1;
  milliseconds = 1800;
  isPredicting = recall("predict") === "1";
  #timer = 0;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
    this.play = button(say("Play"), () => this.togglePlay());
    this.slider = Object.assign(make("input"), { type: "range", min: "0" });
    this.slider.setAttribute("aria-label", say("Step"));
    this.slider.addEventListener("input", () => this.jump(this.slider.valueAsNumber));
    this.predict = checkbox(say("Predict: hide the answers"), this.isPredicting, (checked) => {
      this.isPredicting = checked;
      remember({ predict: checked ? 1 : undefined });
      this.jump(checked && this.step === this.last ? 0 : this.step);
    });
    const keys = {
      Home: () => this.jump(0),
      ArrowLeft: () => this.jump(this.step - this.stride),
      ArrowRight: () => this.jump(this.step + this.stride),
      End: () => this.jump(this.last),
      " ": () => this.togglePlay(),
      p: () => this.predict.control instanceof HTMLElement && this.predict.control.click(),
    };
    this.takeKeys = () => useKeys(keys);
    this.takeKeys();
    this.element = make(
      "div",
      "controls",
      button(say("Restart"), keys.Home),
      button(say("Back"), keys.ArrowLeft),
      button(say("Step"), keys.ArrowRight),
      this.play,
      this.slider,
      this.predict,
    );
  }

  /** @param {boolean} isPredicting */
  setPredicting(isPredicting) {
    this.isPredicting = isPredicting;
    Object.assign(this.predict.control ?? {}, { checked: isPredicting });
  }

  /** @param {number} step */
  #moveTo(step) {
    this.step = Math.max(0, Math.min(this.last, step));
    if (this.step === this.last) this.pause();
    Object.assign(this.slider, { max: this.last, value: this.step });
    remember({ step: this.step });
    this.onChange();
  }

  pause() {
    clearInterval(this.#timer);
    this.#timer = 0;
    this.play.textContent = say("Play");
  }

  /** @param {number} step */
  jump(step) {
    this.pause();
    this.#moveTo(step);
  }

  togglePlay() {
    if (this.#timer) return this.pause();
    const advance = () => this.#moveTo(this.step < this.last ? this.step + this.stride : 0);
    this.#timer = window.setInterval(advance, this.milliseconds);
    this.play.textContent = say("Pause");
    advance();
  }
}
