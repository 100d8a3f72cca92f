// The page's own wording, in English or Chinese. What the managers did is told by the C code.
import { byId } from "pmmlab/dom.js";

/** @type {{ language: string, chinese: Record<string, string> }} */
const written = JSON.parse(byId("words").textContent ?? "");

/** The address decides, or else whoever wrote the page or the browser may ask for Chinese. */
export function wantedLanguage() {
  const asked = /[#&]lang=(en|zh)/.exec(location.hash)?.[1];
  return asked ?? (navigator.language.startsWith("zh") ? "zh" : written.language);
}

export const language = wantedLanguage();

/**
 * @param {Trace} trace of a report
 * @returns {Trace} in the page's language
 */
export function translated(trace) {
  const other = language !== written.language && trace.inOtherLanguage;
  if (!other) return trace;
  return { ...other, runs: trace.runs.map((run, i) => ({ ...run, ...other.runs[i] })) };
}

/**
 * Translates the sentence, and puts the values in for {0}, {1} and so on.
 * @param {string} sentence
 * @param {...(string | number)} values
 * @returns {string}
 */
export function say(sentence, ...values) {
  const chinese = language === "zh" && Object.hasOwn(written.chinese, sentence);
  return (chinese ? written.chinese[sentence] : sentence).replace(
    /\{(\d)\}/g,
    (place, i) => `${values[i] ?? place}`,
  );
}

/**
 * @param {Run} run
 * @returns {string}
 */
export function titleOf(run) {
  return run.title ?? say(run.manager);
}

/**
 * @param {number} value
 * @returns {string}
 */
export function numeral(value) {
  return Math.round(value).toLocaleString("en");
}

/**
 * @param {Trace} trace
 * @returns {string}
 */
export function describeSize(trace) {
  const [length, pages] = [numeral(trace.length), numeral(trace.pages)];
  if (trace.hasOnlySizes) return say("Operations: {0}. Memory: {1}.", length, pages + trace.unit);
  return trace.unit
    ? say(
        "Operations: {0}. Memory: {1}. Addresses count in {2} too.",
        length,
        pages + trace.unit,
        trace.unit,
      )
    : say("Operations: {0}. Frames of memory: {1}.", length, pages);
}
