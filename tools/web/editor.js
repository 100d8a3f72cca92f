// The box in which the trace is text, with its lines numbered and one of them marked.
import { make } from "pmmlab/dom.js";
import { say } from "pmmlab/words.js";

export class Editor {
  /** @param {() => void} onInput */
  constructor(onInput) {
    this.box = Object.assign(make("textarea"), { spellcheck: false, wrap: "off", rows: 9 });
    this.box.setAttribute("aria-label", say("The trace, as text"));
    this.box.setAttribute("autocapitalize", "off");
    this.numbers = make("div", "numbers");
    this.stripe = make("div", "stripe");
    this.backdrop = make("div", "backdrop", this.stripe, this.numbers);
    this.backdrop.setAttribute("aria-hidden", "true");
    this.element = make("div", "editor", this.backdrop, this.box);
    this.box.addEventListener(
      "scroll",
      () => (this.backdrop.style.top = `${-this.box.scrollTop}px`),
    );
    this.box.addEventListener("input", () => {
      this.#numberLines();
      onInput();
    });
  }

  get text() {
    return this.box.value;
  }

  set text(text) {
    this.box.value = text;
    this.#numberLines();
  }

  #numberLines() {
    this.numbers.textContent = this.text
      .split("\n")
      .map((_, i) => i + 1)
      .join("\n");
  }

  /**
   * @param {number | undefined} line
   * @param {boolean} isWrong
   */
  mark(line, isWrong) {
    this.stripe.hidden = !line;
    this.stripe.className = isWrong ? "stripe wrong" : "stripe";
    this.stripe.style.setProperty("--line-number", `${line}`);
    this.box.setAttribute("aria-invalid", `${isWrong}`);
    if (!line || document.activeElement === this.box) return;
    const hidden = this.stripe.offsetTop - this.box.scrollTop;
    if (hidden < 0 || hidden > this.box.clientHeight - this.stripe.offsetHeight) {
      this.box.scrollTop = this.stripe.offsetTop - this.box.clientHeight / 2;
    }
  }
}

/** @returns {HTMLElement} */
export function syntaxHelp() {
  const lines = [
    [say("memory 640K"), say("one stretch of free memory")],
    ["holes 100 500", say("or these holes, from low to high")],
    ["partitions 70 30", say("or fixed partitions, which are never split")],
    ["used OS 0 40K", say("a block that is there at the start, with its address and size")],
    ["rover 420K", say("where next fit resumes its search")],
    ["min-block 32K", say("a smaller request is raised to this")],
    [say("alloc A 2.5K"), say("a request")],
    ["requests 212 417", say("a request for each size")],
    [say("free A"), say("gives that block back")],
    ["retry A", say("asks again, if A had failed")],
    ["heap first_fit", say("the heap that serves kmalloc; or best_fit, slub_plain or slub")],
    ["kmalloc x 24", say("a request for bytes, which kfree x gives back")],
    ["compact", say("moves the blocks together")],
  ];
  const rows = lines.flatMap(([code, meaning]) => [make("dt", "", code), make("dd", "", meaning)]);
  return make(
    "details",
    "help",
    make("summary", "", say("What can I write?")),
    make("dl", "", ...rows),
  );
}
