// Small helpers for making elements.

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
  if (className) element.className = className;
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
 * @param {() => void} onclick
 * @returns {HTMLButtonElement}
 */
export function button(label, onclick, className = "") {
  return Object.assign(make("button", className, label), { type: "button", onclick });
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
  return make("label", "check", box, label);
}

/**
 * @param {string} label
 * @param {[string, string][]} options each a value and its text
 * @param {(value: string) => void} onChange
 * @returns {HTMLSelectElement}
 */
export function select(label, options, onChange) {
  const element = make("select", "", ...options.map(([value, text]) => new Option(text, value)));
  element.setAttribute("aria-label", label);
  element.addEventListener("change", () => onChange(element.value));
  return element;
}

/**
 * A paragraph that a screen reader reads out when it changes.
 * @param {string} className
 * @returns {HTMLElement}
 */
export function announcement(className) {
  const element = make("p", className);
  element.setAttribute("aria-live", "polite");
  return element;
}

/**
 * @param {string} caption
 * @param {string[]} titles
 * @param {(string | HTMLElement)[][]} rows each starts with its heading
 * @returns {HTMLElement}
 */
export function table(caption, titles, rows, className = "") {
  const head = make("thead", "", make("tr", "", ...titles.map((title) => make("th", "", title))));
  const lines = rows.map((row) =>
    make("tr", "", ...row.map((cell, i) => make(i ? "td" : "th", "", cell))),
  );
  const scroller = make(
    "div",
    "scroll",
    make("table", className, head, make("tbody", "", ...lines)),
  );
  scroller.tabIndex = 0;
  scroller.setAttribute("role", "group");
  scroller.setAttribute("aria-label", caption);
  return make("section", "card", make("h2", "", caption), scroller);
}

/**
 * @param {[string, string][]} entries each a swatch's class and its meaning
 * @returns {HTMLElement}
 */
export function legend(entries) {
  const items = entries.map(([look, meaning]) => make("li", "", make("i", look), meaning));
  return make("ul", "legend", ...items);
}

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @returns {SVGElement}
 */
export function svg(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

/**
 * @param {string} text has a newline wherever a line may end
 * @returns {HTMLElement}
 */
export function unbroken(text) {
  const items = text.split("\n").flatMap((item) => [make("span", "unbroken", item), make("wbr")]);
  return make("span", "", ...items);
}
