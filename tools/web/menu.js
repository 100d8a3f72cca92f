// The menu that chooses which managers are shown.
import { recall, remember } from "pmmlab/address.js";
import { checkbox, make } from "pmmlab/dom.js";
import { say } from "pmmlab/words.js";

/** @returns {string[] | undefined} those that the address names */
export function chosenManagers() {
  return recall("pmm")?.split(",").filter(Boolean);
}

export class ManagersMenu {
  /** @param {() => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
    this.boxes = make("div", "menu");
    const summary = make("summary", "", say("Managers"));
    this.element = make("details", "managers", summary, this.boxes);
    document.addEventListener("keydown", ({ key }) => {
      if (key !== "Escape" || !this.element.open) return;
      this.element.open = false;
      summary.focus();
    });
    document.addEventListener("pointerdown", ({ target }) => {
      if (target instanceof Node && !this.element.contains(target)) this.element.open = false;
    });
  }

  /**
   * @param {string[]} all
   * @param {string[]} shown
   */
  fill(all, shown) {
    const inputs = () => [...this.boxes.querySelectorAll("input")];
    const choose = () => {
      remember({ pmm: all.filter((_, i) => inputs()[i].checked).join() });
      this.onChange();
    };
    if (this.boxes.textContent !== all.map((name) => say(name)).join("")) {
      this.boxes.replaceChildren(...all.map((name) => checkbox(say(name), false, choose)));
    }
    inputs().forEach((input, i) => (input.checked = shown.includes(all[i])));
  }
}
