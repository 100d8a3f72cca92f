// Draws a short trace step by step: a bar and its sentences for each manager.
import { checkbox, legend, make } from "./dom.js";
import { faultNotice, figuresTable, runHeading } from "./figures.js";

// The owners of a stretch that are no block, as in tools/pmmlab/core/owners.h.
const FREE = -1;
const RESERVED = -2;
const HEAP = -3;
const ROUNDING = -4;

const PLAY_MILLISECONDS = 1800;
const LOOKS = { [FREE]: "free", [RESERVED]: "reserved", [HEAP]: "heap", [ROUNDING]: "rounding" };

/**
 * @param {HTMLElement} element
 * @param {Trace} trace
 * @param {number} first
 * @param {number} [count]
 * @returns {HTMLElement}
 */
function placed(element, trace, first, count) {
  element.style.left = `${(100 * first) / trace.span}%`;
  if (count) element.style.width = `${(100 * count) / trace.span}%`;
  return element;
}

/**
 * @param {Trace} trace
 * @param {Stretch} stretch
 * @param {boolean} isNew
 * @returns {HTMLElement}
 */
function drawStretch(trace, [first, count, owner], isNew) {
  const size = `${count}${trace.unit}`;
  const kind = LOOKS[/** @type {keyof typeof LOOKS} */ (owner)];
  const name = kind ?? trace.operations.find((op) => op.name && op.block === owner)?.name ?? "";
  const element = make("div", `stretch ${kind ?? `block tint${owner % 6}`}${isNew ? " new" : ""}`);
  if (owner >= 0) element.append(make("b", "", name));
  if (owner >= FREE) element.append(make("span", "", size));
  element.title = `${name}: ${size}, frames ${first} to ${first + count - 1}`;
  return placed(element, trace, first, count);
}

/**
 * @param {Trace} trace
 * @param {Run} run
 * @param {number} step
 * @param {boolean} predicting
 * @returns {HTMLElement}
 */
function drawBar(trace, run, step, predicting) {
  const state = run.steps[Math.min(step, run.steps.length - 1)];
  const operation = trace.operations[step - 1];
  const newBlock = operation?.kind === "alloc" ? operation.block : undefined;
  const stretches = state.memory.map((s) => drawStretch(trace, s, s[2] === newBlock));
  const bar = make("div", "bar", ...stretches);
  for (const [first, count] of state.searched) {
    if (first !== state.where) bar.append(placed(make("div", "looked"), trace, first, count));
  }
  const [next, outcome] = [trace.operations[step], run.steps[step + 1]];
  if (!predicting && next?.kind === "alloc" && outcome?.where >= 0)
    bar.append(placed(make("div", "preview"), trace, outcome.where, Number(next.size)));
  const rover = state.rover;
  if (rover !== undefined) {
    const side = rover > trace.span / 2 ? "left" : "right";
    bar.append(placed(make("div", `rover ${side}`, make("span", "", "resume here")), trace, rover));
  }
  return bar;
}

/**
 * @param {Trace} trace
 * @param {Run} run
 * @param {number} step
 * @param {boolean} predicting
 * @returns {HTMLElement}
 */
function drawRun(trace, run, step, predicting) {
  const failed = trace.operations[step - 1]?.kind.endsWith("alloc") && run.steps[step]?.where < 0;
  const story = make(
    "p",
    "story",
    failed ? make("strong", "failed", "✗ failed") : "",
    run.steps[step]?.words ?? "Its memory cannot be followed past the fault.",
  );
  const panel = make(
    "section",
    "run",
    runHeading(run),
    drawBar(trace, run, step, predicting),
    story,
  );
  panel.dataset.manager = run.manager;
  if (run.fault && step >= run.fault.step) panel.append(faultNotice(run.fault));
  return panel;
}

/**
 * The managers side by side, one step at a time.
 * @param {Trace} trace
 * @returns {View}
 */
export function exerciseView(trace) {
  let step = 0;
  let predicting = false;
  let timer = 0;
  /** @type {Run[]} */
  let shown = [];

  const button = (
    /** @type {string} */ label,
    /** @type {string} */ key,
    /** @type {() => void} */ action,
  ) =>
    Object.assign(make("button", "", label), {
      type: "button",
      title: `Key: ${key}`,
      onclick: action,
    });
  const restart = button("Restart", "Home", () => jump(0));
  const back = button("Back", "left arrow", () => jump(step - 1));
  const forward = button("Step", "right arrow", () => jump(step + 1));
  const play = button("Play", "space", togglePlay);
  const slider = Object.assign(make("input"), {
    type: "range",
    min: "0",
    max: `${trace.length}`,
    ariaLabel: "Step",
  });
  slider.addEventListener("input", () => jump(slider.valueAsNumber));
  const predict = checkbox("Predict: hide the next step", false, (checked) => {
    predicting = checked;
    draw();
  });
  const status = Object.assign(make("p", "status"), { ariaLive: "polite" });
  const controls = make("div", "controls", restart, back, forward, play, slider, predict);
  const panels = make("div", "panels");
  const figures = figuresTable(trace);
  for (const { fault, manager } of trace.runs) {
    if (!fault) continue;
    const goThere = button(`✗ ${manager}: go to step ${fault.step}`, "none", () =>
      jump(fault.step),
    );
    controls.append(Object.assign(goThere, { className: "to-fault", title: "" }));
  }

  function draw() {
    const [last, next] = [trace.operations[step - 1], trace.operations[step]];
    const worded = (/** @type {Operation} */ op) =>
      op.text + (op.kind === "alloc" ? trace.unit : "");
    const upcoming = next
      ? `Next: ${worded(next)}${predicting ? ". What will each do?" : ""}`
      : "The end";
    status.replaceChildren(
      `Step ${step} of ${trace.length}: `,
      make("b", "", last ? worded(last) : "start"),
      make("span", "next", upcoming),
    );
    slider.value = `${step}`;
    restart.disabled = back.disabled = step === 0;
    forward.disabled = step === trace.length;
    play.textContent = timer ? "Pause" : "Play";
    figures.hidden = predicting && step < trace.length;
    panels.replaceChildren(...shown.map((run) => drawRun(trace, run, step, predicting)));
  }

  function stop() {
    clearInterval(timer);
    timer = 0;
  }

  /** @param {number} target */
  function jump(target) {
    stop();
    step = Math.max(0, Math.min(trace.length, target));
    draw();
  }

  function advance() {
    step = step < trace.length ? step + 1 : 0;
    if (step === trace.length) stop();
    draw();
  }

  function togglePlay() {
    if (timer) return jump(step);
    timer = window.setInterval(advance, PLAY_MILLISECONDS);
    advance();
  }

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowLeft: () => jump(step - 1),
      ArrowRight: () => jump(step + 1),
      Home: () => jump(0),
      End: () => jump(trace.length),
      " ": togglePlay,
      p: () => predict.click(),
    };
    const ownsKey =
      event.key === " " ? "button:enabled, summary, select, [type=checkbox]" : "select";
    const taken = event.target instanceof Element && event.target.matches(ownsKey);
    if (taken || !actions[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[event.key]();
  }
  document.addEventListener("keydown", onKey);

  const key = legend([
    ["block tint0", "allocated"],
    ["free", "hole"],
    ["reserved", "reserved"],
    ["rounding", "lost to rounding"],
    ["looked", "looked at and passed over"],
    ["preview", "the next block"],
  ]);
  const keys = make(
    "p",
    "hint",
    "Keys: ← → step, space plays, Home restarts, End finishes, P predicts.",
  );
  return {
    element: make("div", "", make("div", "toolbar", controls, status), panels, key, keys, figures),
    show(runs) {
      shown = runs;
      draw();
    },
    close() {
      stop();
      document.removeEventListener("keydown", onKey);
    },
  };
}
