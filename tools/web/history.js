// Every text that the playground has held, so that any edit can be undone, even after a reload.

const MOST_KEPT = 300;
const BURST_MILLISECONDS = 1500;
const KEY = "pmmlab-history";

/**
 * @param {string} before
 * @param {string} after
 * @returns {boolean} whether `after` is `before` with something put in at one place
 */
function onlyAdds(before, after) {
  let same = 0;
  while (same < before.length && before[same] === after[same]) same++;
  return after.length >= before.length && after.endsWith(before.slice(same));
}

export class History {
  /** @type {string[]} the oldest first */
  #texts = [];
  #at = -1;
  #typedAt = -Infinity;

  constructor() {
    window.addEventListener("pagehide", () => this.#save());
    try {
      [this.#texts, this.#at] = JSON.parse(sessionStorage.getItem(KEY) ?? "[[], -1]");
    } catch {
      // A browser may refuse storage. The history then lasts as long as the page.
    }
  }

  get canUndo() {
    return this.#at > 0;
  }

  get canRedo() {
    return this.#at < this.#texts.length - 1;
  }

  /**
   * Keys that only add, in quick succession, are one edit. What had been undone is not dropped: it
   * becomes part of the past, so undoing long enough comes to every text.
   * @param {string} text
   * @param {boolean} isTyped
   */
  add(text, isTyped) {
    const present = this.#texts[this.#at];
    if (text === present) return;
    if (this.canRedo) this.#texts.push(present);
    else if (
      isTyped &&
      performance.now() - this.#typedAt < BURST_MILLISECONDS &&
      onlyAdds(present, text)
    )
      this.#texts.pop();
    this.#typedAt = isTyped ? performance.now() : -Infinity;
    this.#texts = [...this.#texts, text].slice(-MOST_KEPT);
    this.#at = this.#texts.length - 1;
  }

  /**
   * @param {-1 | 1} direction
   * @returns {string}
   */
  go(direction) {
    this.#typedAt = -Infinity;
    this.#at = Math.max(0, Math.min(this.#texts.length - 1, this.#at + direction));
    return this.#texts[this.#at];
  }

  #save() {
    try {
      sessionStorage.setItem(KEY, JSON.stringify([this.#texts, this.#at]));
    } catch {
      // As above.
    }
  }
}
