// Runs the WebAssembly engine (tools/wasm) in a thread of its own, so the page never freezes.

/** @type {Promise<WebAssembly.Module>} */
let compiled;
/** @type {Record<string, any> | undefined} */
let engine;
let isChinese = false;

/**
 * @param {number} address
 * @returns {string}
 */
function stringAt(address) {
  const bytes = new Uint8Array(engine?.memory.buffer, address >>> 0);
  return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
}

async function startEngine() {
  const panic = (/** @type {number} */ message) => {
    throw new Error(stringAt(message));
  };
  // The C library would like files and a clock. Nothing that the engine does needs them.
  const nothing = new Proxy({}, { get: () => () => 0 });
  const imports = { page: { panic }, wasi_snapshot_preview1: nothing };
  engine = (await WebAssembly.instantiate(await compiled, imports)).exports;
  engine._initialize();
  engine.speak_chinese(isChinese);
}

/**
 * @param {string} name
 * @param {Uint8Array | string} argument
 * @param {number[]} numbers
 * @returns {any}
 */
function call(name, argument, ...numbers) {
  const bytes = typeof argument === "string" ? new TextEncoder().encode(argument) : argument;
  const address = engine?.make_room(bytes.length) >>> 0;
  new Uint8Array(engine?.memory.buffer, address).set(bytes);
  return JSON.parse(stringAt(engine?.[name](...numbers)));
}

/**
 * A manager that panics is left out, and the others go on with a new engine.
 * @param {string} manager
 * @param {Question} question
 * @returns {Promise<Partial<Run>>}
 */
async function run(manager, { bytes = new Uint8Array(), step = 0, isPractice }) {
  try {
    return call("run_manager", manager, Math.min(step, 2 ** 30), Number(isPractice));
  } catch (error) {
    await startEngine();
    call("read_trace", bytes, bytes.length);
    return { manager, rule: "", error: /** @type {Error} */ (error).message };
  }
}

/**
 * Holes that have only sizes would be cut to pieces by a buddy, and a heap is the same over any.
 * @param {Trace} trace
 * @returns {string[]}
 */
function usualManagers(trace) {
  const fits = ["first_fit", "next_fit", "best_fit", "worst_fit"];
  if (trace.hasBytes && trace.isExercise) return ["first_fit"];
  return trace.hasOnlySizes ? fits : [...fits, "buddy"];
}

/**
 * @param {Question} question
 * @returns {Promise<Answer>}
 */
async function answer(question) {
  const { bytes = new Uint8Array(), form, managers } = question;
  if (!engine) await startEngine();
  if (form) return call("read_form", form.join("\0"));
  const trace = call("read_trace", bytes, bytes.length);
  if (trace.error) return trace;
  trace.runs = [];
  for (const manager of managers ?? usualManagers(trace)) {
    postMessage({ running: manager });
    trace.runs.push(await run(manager, question));
  }
  return { trace, allManagers: Object.keys(call("list_managers", "")) };
}

onmessage = async ({ data }) => {
  if (data.code) {
    isChinese = data.isChinese;
    compiled = WebAssembly.compile(data.code);
    return;
  }
  try {
    postMessage({ answer: await answer(data) });
  } catch (error) {
    engine = undefined;
    postMessage({ answer: { error: /** @type {Error} */ (error).message } });
  }
};
