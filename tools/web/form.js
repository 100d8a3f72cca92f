// The two fields that are enough for most exercises.
import { announcement, button, make, select } from "pmmlab/dom.js";
import { fieldsOf } from "pmmlab/edits.js";
import { say } from "pmmlab/words.js";

/**
 * @param {string} label
 * @param {string} placeholder
 * @returns {HTMLInputElement}
 */
export function textField(label, placeholder) {
  const input = Object.assign(make("input"), { type: "text", placeholder, autocomplete: "off" });
  input.setAttribute("aria-label", label);
  return input;
}

export class Form {
  /**
   * @param {() => void} onInput
   * @param {() => void} startAfresh
   */
  constructor(onInput, startAfresh) {
    this.kind = select(
      say("Kind of memory"),
      [
        ["holes", say("Holes")],
        ["partitions", say("Partitions")],
      ],
      onInput,
    );
    this.holes = textField(say("Holes"), say("such as {0}", "100, 500, 200"));
    this.requests = textField(say("Requests"), say("such as {0}", "212, 417"));
    this.holes.oninput = this.requests.oninput = onInput;
    this.error = announcement("refusal");
    this.limit = make(
      "p",
      "soft",
      say("This exercise has more than the form can show, so edit its text."),
      " ",
      button(say("Start a new one"), startAfresh, "small"),
    );
    this.element = make(
      "div",
      "form",
      this.kind,
      this.holes,
      make("span", "", say("Requests")),
      this.requests,
      this.error,
      this.limit,
    );
  }

  /** @returns {[string, string, string]} */
  get fields() {
    return [this.kind.value, this.holes.value, this.requests.value];
  }

  /** @param {string | undefined} text nothing for a file that is too large to edit */
  follow(text) {
    const { kind, holes, requests } = fieldsOf(text ?? "?");
    [this.kind.value, this.holes.value, this.requests.value] = [kind, holes ?? "", requests ?? ""];
    this.kind.disabled = this.holes.disabled = holes === undefined;
    this.requests.disabled = requests === undefined;
    this.limit.hidden = requests !== undefined;
    this.error.textContent = "";
  }
}
