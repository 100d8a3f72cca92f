// A sheet of exercises for a class, or its answer key. It appears only on paper.
import { make, table } from "pmmlab/dom.js";
import { exerciseFor, nameOf } from "pmmlab/exercises.js";
import { say } from "pmmlab/words.js";

const EXERCISES_A_SHEET = 4;

// A sheet is printed once. Otherwise the browser's own Print would give the answer key again.
window.addEventListener("afterprint", () =>
  document.querySelector(".sheet")?.classList.add("used"),
);
window.addEventListener("beforeprint", () => document.querySelector(".sheet.used")?.remove());

/**
 * @param {Trace} trace
 * @param {number} seed
 * @param {boolean} withAnswers
 * @returns {HTMLElement}
 */
function writeExercise(trace, seed, withAnswers) {
  const runs = trace.runs.filter((run) => !run.error);
  const tasks = runs[0].practice.slice(0, -1);
  const answersOf = (/** @type {Run} */ { practice }) =>
    practice.map(({ place, holes }) => place ?? holes);
  const requests = tasks.map(({ name, size }) => `${name}: ${size}`);
  const rows = runs.map((run) => [
    nameOf(run.manager),
    ...answersOf(run).map((answer) => (withAnswers ? answer : "")),
  ]);
  const caption = say("Exercise {0}. The holes, from hole 1 on, have {1}.", seed, tasks[0].holes);
  return table(caption, [say("policy"), ...requests, say("holes left")], rows);
}

/**
 * @param {import("pmmlab/engine.js").Engine} engine
 * @param {number} firstSeed
 * @param {boolean} withAnswers
 */
export async function printSheet(engine, firstSeed, withAnswers) {
  const task = say(
    "The holes are listed from the lowest address. The requests come in order, and each takes the low end of its hole. For each policy, give the hole that each request goes to, and the sizes of the holes that are left. Next fit resumes just after the last block that it placed.",
  );
  const sheet = make(
    "div",
    "sheet",
    make("h1", "", withAnswers ? say("Answer key") : say("Placing blocks in holes")),
    make("p", "", task, " ", say("Of equally good holes, best fit and worst fit take the lowest.")),
  );
  for (let seed = firstSeed; seed < firstSeed + EXERCISES_A_SHEET; seed++) {
    const exercise = await exerciseFor(engine, seed);
    if (!exercise) return;
    sheet.append(writeExercise(exercise.trace, seed, withAnswers));
  }
  removeSheet();
  document.body.append(sheet);
  window.print();
}

export function removeSheet() {
  document.querySelector(".sheet")?.remove();
}
