// Small helpers for making elements and wording numbers.

/**
 * Strings become text nodes, so users' text is never parsed as HTML.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, className = "", ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * @param {string} label
 * @param {boolean} checked
 * @param {(checked: boolean) => void} onChange
 * @returns {HTMLLabelElement}
 */
export function checkbox(label, checked, onChange) {
  const box = Object.assign(make("input"), { type: "checkbox", checked });
  box.addEventListener("change", () => onChange(box.checked));
  return make("label", "", box, label);
}

/**
 * @param {number} value
 * @returns {string}
 */
export function numeral(value) {
  return Math.round(value).toLocaleString("en");
}

/**
 * @param {number} count
 * @param {string} noun
 * @returns {string}
 */
export function counted(count, noun) {
  return `${numeral(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * @param {[string, string][]} entries each a swatch's class and its meaning
 * @returns {HTMLElement}
 */
export function legend(entries) {
  const items = entries.map(([look, meaning]) => make("li", "", make("i", look), meaning));
  return make("ul", "legend", ...items);
}
