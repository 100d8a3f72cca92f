// The keys that move through the steps, and the controls that keep a key for themselves.

// After a click, the focus stays on a button or a checkbox, but nobody means Space to press it.
let focusCameByPointer = false;
/** @type {Record<string, () => void>} */
let actions = {};

/** @param {typeof actions} newActions by the key's name, with letters in lower case */
export function useKeys(newActions) {
  actions = newActions;
}

/**
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined}
 */
function actionFor(event) {
  const { target, key } = event;
  const isOn = (/** @type {string} */ kinds) => target instanceof Element && target.matches(kinds);
  if (event.ctrlKey || event.metaKey || event.altKey) return undefined;
  if (isOn("textarea, [type=text], .scroll")) return undefined;
  if (isOn("select") && !/^(Arrow(Left|Right)|Home|End)$/.test(key)) return undefined;
  if (key === " " && !focusCameByPointer && isOn("button, summary, [type=checkbox]"))
    return undefined;
  return actions[key.length === 1 ? key.toLowerCase() : key];
}

document.addEventListener("pointerdown", () => (focusCameByPointer = true));
document.addEventListener("keydown", (event) => {
  if (event.key === "Tab") focusCameByPointer = false;
  const action = actionFor(event);
  if (action) event.preventDefault();
  action?.();
});
// Firefox presses a button when Space comes up.
document.addEventListener("keyup", (event) => actionFor(event) && event.preventDefault());
