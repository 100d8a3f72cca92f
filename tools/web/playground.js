// The playground: the trace's text is the state, and everything else edits it or draws it.
import { recall, recallStep, remember } from "pmmlab/address.js";
import { announcement, button, byId, make, select } from "pmmlab/dom.js";
import { Editor, syntaxHelp } from "pmmlab/editor.js";
import { unchangedSteps, unusedName, withForm, withStep } from "pmmlab/edits.js";
import { Engine } from "pmmlab/engine.js";
import { examplesOf } from "pmmlab/examples.js";
import { bytesOfFile, fileButton, textOf } from "pmmlab/files.js";
import { Form, textField } from "pmmlab/form.js";
import { History } from "pmmlab/history.js";
import { chosenManagers, ManagersMenu } from "pmmlab/menu.js";
import { Viewer } from "pmmlab/viewer.js";
import { describeSize, say } from "pmmlab/words.js";

const LONGEST_TEXT = 100000; // bytes; a larger file is run, but not put into the editor or the address
const THE_END = Infinity;
const QUIET_MILLISECONDS = 250; // a run that takes longer says that it is running

export class Playground {
  /** @type {Uint8Array | undefined} a file that is too large to edit */
  #largeFile;
  /** @type {string | undefined} the text whose results are on the screen */
  #shownText;
  /** @type {Uint8Array | undefined} */
  #shownBytes;
  #beforeTheForm = "";
  #askedAt = 0;
  #hasError = false;
  #history = new History();
  /** Under Predict the step stays, so the next line that is added goes after those just added. */
  #justAdded = { text: "", step: 0, count: 0 };
  /** Sizes that are entered quickly wait for each other. */
  #allocations = Promise.resolve();

  /** @param {PageData} data */
  constructor({ engine, exercises }) {
    this.examples = examplesOf(exercises);
    this.engine = new Engine(engine, (manager) => this.#showProgress(manager));
    this.proofreader = new Engine(engine); // tries an edit before the text gets it
    this.painter = new Engine(engine);
    /** @type {Actions} */
    const actions = {
      onBlock: (block) => this.#freeing(block),
      onMissingPicture: (trace, step) => this.#fetchPictures(trace, step),
    };
    this.viewer = new Viewer(actions, (step) => {
      if (!this.#hasError) this.editor.mark(this.viewer.trace?.operations[step - 1]?.line, false);
    });
    this.menu = new ManagersMenu(() => this.#run(this.viewer.controls.step));
    this.editor = new Editor(() => this.#edit(this.editor.text, THE_END, "typed"));
    this.form = new Form(
      () => this.#applyForm(),
      () => this.#edit("", 0),
    );
    this.message = announcement("message");
    this.refusal = announcement("refusal");
    this.size = textField(say("Size to allocate"), say("size"));
    this.size.addEventListener("keydown", ({ key }) => key === "Enter" && this.#allocate());
    this.undo = button(say("Undo"), () => this.#travel(-1));
    this.redo = button(say("Redo"), () => this.#travel(1));
    document.addEventListener("keydown", (event) => this.#onKey(event));
    /** @type {[string, string][]} */
    const names = this.examples.map(({ name, title }) => [name, title]);
    this.picker = select(say("Example"), [["", say("Pick an example")], ...names], (name) => {
      const example = this.examples.find((some) => some.name === name);
      if (!example) return;
      remember({ pmm: undefined }); // an example shows the managers that it is about
      this.#edit(example.text, 0);
    });
    const allocate = button(say("Allocate"), () => this.#allocate());
    this.viewer.toolbar.append(make("div", "row allocating", this.size, allocate), this.refusal);
    this.element = make("div", "playground", this.#inputs(), this.viewer.element);
    byId("settings").prepend(this.menu.element);
  }

  #inputs() {
    const openFile = fileButton((file) => this.#openFile(file));
    const toText = button(say("Edit the text"), () => this.editor.box.focus(), "to-text");
    return make(
      "div",
      "inputs",
      make("section", "card quick", make("div", "row", this.picker, toText), this.form.element),
      make(
        "section",
        "card writing",
        make("div", "row", openFile, this.undo, this.redo),
        this.editor.element,
        this.message,
        make(
          "p",
          "soft",
          say(
            "Click a block to free it. That and Allocate add a line after the step that is shown.",
          ),
        ),
        syntaxHelp(),
      ),
    );
  }

  /** Shows what the address says. */
  follow() {
    const text = recall("trace");
    const named = this.examples.find(({ name }) => name === (text ?? "four-processes"));
    const { controls } = this.viewer;
    controls.takeKeys();
    controls.setPredicting(recall("predict") === "1");
    const step = recallStep(THE_END) ?? (controls.isPredicting ? 0 : THE_END);
    this.#edit(named?.text ?? text ?? "", step, "address");
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || !"zy".includes(key)) return;
    if (!this.element.isConnected || event.target === this.size) return;
    event.preventDefault();
    this.#travel(key === "y" || event.shiftKey ? 1 : -1);
  }

  /** @param {-1 | 1} direction */
  #travel(direction) {
    this.#edit(this.#history.go(direction), THE_END, "history");
  }

  #allocate() {
    const typed = this.size.value.normalize("NFKC").trim();
    if (!typed) return this.size.focus();
    this.#allocations = this.#allocations.then(() => {
      const { names = [], typedUnit = "", hasBytes = false } = this.viewer.trace ?? {};
      const unit = /^[\d.,]+$/.test(typed) ? typedUnit : "";
      return this.#addStep(
        `${hasBytes ? "kmalloc" : "alloc"} ${unusedName(names)} ${typed}${unit}`,
      );
    });
    const { panels, toolbar, element } = this.viewer;
    const lastBar = panels.lastElementChild?.getBoundingClientRect().top ?? Infinity;
    if (lastBar < toolbar.offsetHeight) element.scrollIntoView(); // they were all out of sight
    return this.size.select();
  }

  /**
   * @param {number} block
   * @returns {Action}
   */
  #freeing(block) {
    const { names = [], operations = [] } = this.viewer.trace ?? {};
    const name = names[block];
    const act = () => {
      const own = operations.filter((op) => op.block === block && op.kind !== "compact");
      const later = own.find((op) => operations.indexOf(op) >= this.viewer.controls.step);
      if (later)
        this.#refuse(say("Line {0} still uses {1}. Take that line out first.", later.line, name));
      else this.#addStep(`${own[0]?.kind === "kmalloc" ? "kfree" : "free"} ${name}`);
    };
    return { label: say("Free"), act };
  }

  /** @param {string} why or "" */
  #refuse(why) {
    this.refusal.textContent = why;
    if (why) this.refusal.scrollIntoView({ block: "nearest" });
  }

  /** @param {string} line comes after the step that is shown */
  async #addStep(line) {
    const { trace, controls } = this.viewer;
    const [text, step] = [this.editor.text, controls.step];
    if (this.#hasError) return this.#refuse(say("Mend the text first."));
    if (!trace?.isExercise || this.#largeFile)
      return this.#refuse(say("This trace is too long to be changed by clicking."));
    if (text !== this.#shownText) return undefined; // the last click is still being drawn
    const just = this.#justAdded;
    const count = just.text === text && just.step === step ? just.count : 0;
    let firstError;
    for (const changed of withStep(text, trace, step + count, line)) {
      const answer = await this.#proofread(changed.text);
      if (!answer || text !== this.editor.text) return undefined;
      firstError ??= answer.error;
      const steps = answer.trace?.operations ?? [];
      if (answer.trace?.length !== trace.length + 1) continue;
      if (answer.trace.isExercise && steps[step + count].line !== changed.line) continue;
      this.#justAdded = { text: changed.text, step, count: controls.isPredicting ? count + 1 : 0 };
      return this.#edit(changed.text, controls.isPredicting ? step : step + 1, "added");
    }
    return this.#refuse(say("“{0}” was not added: {1}.", line, firstError ?? ""));
  }

  async #applyForm() {
    const written = await this.proofreader.ask({ form: this.form.fields });
    if (!written) return;
    const { text } = this.editor;
    const isAnExample = this.examples.some((example) => example.text === text);
    const own = isAnExample ? text.replace(/^#.*\n/, "") : text; // its title would now be untrue
    const changed = withForm(
      own,
      written.text ?? "",
      this.viewer.trace?.typedUnit ?? "",
      this.#beforeTheForm,
    );
    const answer = written.error ? written : await this.#proofread(changed);
    if (!answer) return;
    this.form.error.textContent = answer.error ?? "";
    if (answer.error) this.viewer.markStale(true);
    else this.#edit(changed, THE_END, "form");
  }

  /** @param {string} text */
  #proofread(text) {
    return this.proofreader.ask({ bytes: new TextEncoder().encode(text), managers: [] });
  }

  /** @param {File} file */
  async #openFile(file) {
    const bytes = await bytesOfFile(file).catch(({ message }) => this.#refuse(message));
    if (!bytes) return;
    if (bytes.length <= LONGEST_TEXT) return void this.#edit(textOf(bytes), 0);
    this.#edit("", 0);
    this.#largeFile = new TextEncoder().encode(textOf(bytes));
    this.editor.box.placeholder = say("{0} is too large to edit here.", file.name);
    this.form.follow(undefined);
    this.#run(0);
  }

  /**
   * Every change of the text comes through here.
   * @param {string} text
   * @param {number} step
   * @param {"typed" | "form" | "history" | "address" | "added" | "click"} source
   */
  #edit(text, step, source = "click") {
    this.#largeFile = undefined;
    this.editor.box.placeholder = "";
    if (text !== this.editor.text) this.editor.text = text;
    if (source !== "history")
      this.#history.add(this.editor.text, source === "typed" || source === "form");
    if (source !== "form") this.form.follow((this.#beforeTheForm = this.editor.text));
    [this.undo.disabled, this.redo.disabled] = [!this.#history.canUndo, !this.#history.canRedo];
    this.picker.value = this.examples.find((example) => example.text === text)?.name ?? "";
    this.#refuse("");
    remember({ trace: text.length <= LONGEST_TEXT ? text : undefined });
    return this.#run(step, source !== "address" && source !== "added");
  }

  /**
   * An error leaves the last good picture where it is, marked as out of date.
   * @param {number} wanted
   * @param {boolean} isAnEdit under Predict, an edit shows no new answer
   */
  async #run(wanted, isAnEdit = false) {
    const text = this.editor.text;
    const bytes = this.#largeFile ?? new TextEncoder().encode(text);
    this.#askedAt = performance.now();
    const answer = await this.engine.ask({ bytes, managers: chosenManagers(), step: wanted });
    if (!answer) return;
    this.#showError(answer.error ?? "", answer.line);
    const { trace, allManagers = [] } = answer;
    if (!trace) return;
    const { controls } = this.viewer;
    const step =
      controls.isPredicting && isAnEdit
        ? Math.min(wanted, controls.step, unchangedSteps(this.#shownText ?? "", text, trace))
        : wanted;
    [this.#shownText, this.#shownBytes] = [text, bytes];
    this.menu.fill(
      allManagers,
      trace.runs.map((run) => run.manager),
    );
    byId("subtitle").textContent = describeSize(trace);
    this.size.placeholder = trace.typedUnit ? say("size in {0}", trace.typedUnit) : say("size");
    const isAboutBuddies = /#.*(buddy|伙伴)/i.test(text);
    const runs = [...trace.runs].sort((a, b) =>
      isAboutBuddies ? Number(b.is_buddy) - Number(a.is_buddy) : 0,
    );
    this.viewer.show(trace, runs, step);
  }

  /**
   * @param {Trace} trace the one that is shown
   * @param {number} step
   */
  async #fetchPictures({ runs }, step) {
    const bytes = this.#shownBytes;
    const answer = await this.painter.ask({
      bytes,
      managers: runs.map((run) => run.manager),
      step,
    });
    if (!answer?.trace) return;
    answer.trace.runs.forEach((run, i) => (runs[i].steps = run.steps));
    this.viewer.draw();
  }

  /**
   * @param {string} error or "" for none
   * @param {number} [line]
   */
  #showError(error, line) {
    this.#hasError = Boolean(error);
    this.viewer.markStale(this.#hasError);
    this.message.className = "message wrong";
    this.message.textContent = line ? say("Line {0}: {1}.", line, error) : error;
    this.editor.mark(this.#largeFile ? undefined : line, this.#hasError);
  }

  /** @param {string} manager */
  #showProgress(manager) {
    if (!this.#largeFile && performance.now() - this.#askedAt < QUIET_MILLISECONDS) return;
    this.viewer.markStale(true);
    this.message.className = "message";
    this.message.textContent = say("Running {0}…", manager);
  }
}
