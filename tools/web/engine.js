// Puts questions to the worker. Only the latest one is answered.
import { byId } from "pmmlab/dom.js";
import { language } from "pmmlab/words.js";

const PATIENCE_MILLISECONDS = 300; // after that, a worker that is on an old question is replaced

/**
 * @param {string} base64
 * @returns {Uint8Array<ArrayBuffer>}
 */
export function bytesOf(base64) {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

/** @typedef {{ question: Question, resolve: (answer: Answer | undefined) => void }} Job */

export class Engine {
  /** @type {Job | undefined} */
  #running;
  /** @type {Job | undefined} */
  #waiting;
  #timer = 0;

  /**
   * @param {string} code the WebAssembly, in base 64
   * @param {(manager: string) => void} onProgress
   */
  constructor(code, onProgress = () => {}) {
    const source = JSON.parse(byId("modules").textContent ?? "").imports["pmmlab/worker.js"];
    const script = new Blob([bytesOf(source.split(",")[1])], { type: "text/javascript" });
    this.code = bytesOf(code);
    this.script = URL.createObjectURL(script);
    this.onProgress = onProgress;
    this.worker = this.#startWorker();
  }

  #startWorker() {
    const worker = new Worker(this.script);
    worker.postMessage({ code: this.code, isChinese: language === "zh" });
    worker.onmessage = ({ data }) => {
      if (worker !== this.worker) return;
      if (data.running) this.onProgress(data.running);
      else this.#finish(this.#waiting ? undefined : data.answer);
    };
    return worker;
  }

  /** @param {Answer | undefined} answer */
  #finish(answer) {
    clearTimeout(this.#timer);
    this.#running?.resolve(answer);
    [this.#running, this.#waiting] = [this.#waiting, undefined];
    if (this.#running) this.worker.postMessage(this.#running.question);
  }

  /**
   * @param {Question} question
   * @returns {Promise<Answer | undefined>} nothing if a later question has taken its place
   */
  ask(question) {
    return new Promise((resolve) => {
      const wasWaiting = this.#waiting;
      wasWaiting?.resolve(undefined);
      this.#waiting = { question, resolve };
      if (!this.#running) return this.#finish(undefined);
      if (wasWaiting) return;
      this.#timer = window.setTimeout(() => {
        this.worker.terminate();
        this.worker = this.#startWorker();
        this.#finish(undefined);
      }, PATIENCE_MILLISECONDS);
    });
  }
}
