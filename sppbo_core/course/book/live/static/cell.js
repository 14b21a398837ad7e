// One code cell: its editor, its buttons, and what is kept of it.
import { setText } from "./controls.js";
import { Outputs } from "./outputs.js";

export class Cell {
  #original;
  #outcomes;
  #session;
  #progress;
  #editor;
  #outputs;
  #ran; // the reader's code as it last ran to its end
  #skipped = false;

  constructor({ id, source, views }, session, progress, load) {
    this.id = id;
    this.element = document.getElementById(`cell-id=${id}`);
    [this.#original, this.#session, this.#progress] = [source, session, progress];
    this.#outcomes = Object.fromEntries(views.filter((view) => "outcome" in view).map((view) => [view.scene.name, view.outcome]));
    const model = (view) => session.python.model(view, this, progress.storage);
    this.#outputs = new Outputs(this.element.querySelector(".outputs"), load, model);
    const edit = progress.edit(id);
    this.#ran = edit?.ran;
    if (this.element.querySelector(".input_area")) this.#addEditor(edit?.source ?? source);
    if (edit && edit.source !== (edit.ran ?? source)) this.say("Your changes have not been run yet.");
    this.#cover(views);
    this.#noteAnswers();
    this.measured = this.#outputs.keepRoom(views);
  }

  /** Run it unasked. Code of the reader's runs only if they have run it before, and it ended. */
  async catchUp() {
    if (!this.#skipped) await this.#execute(this.#ran ?? this.#original, false);
  }

  async run() {
    const source = this.#editor.getValue();
    this.say("Running …");
    await this.#execute(source, true);
    [this.#ran, this.#skipped] = [source, false];
    this.#keep();
  }

  /** Python had to be ended while it worked for this cell. */
  stopped() {
    this.#skipped = this.#ran === undefined && this.#editor?.getValue() === this.#original;
    this.#ran = undefined;
    if (this.#editor) this.#keep();
    this.say("Stopped. Your code is still here; the output below is not from it.");
  }

  /** Without Python no prediction can be answered, so none may hide anything. */
  uncover() {
    this.element.removeAttribute("data-sp-hides");
  }

  say(line) {
    const remark = this.element.querySelector(".remark");
    if (remark) setText(remark, line);
  }

  async #execute(source, asked) {
    const { outputs, lacks, right } = await this.#session.python.run(this, source, this.#outcomes);
    await this.measured;
    if (asked) this.say("");
    const failed = outputs.some((output) => "error" in output);
    if (failed || !lacks) await this.#outputs.show(outputs);
    else if (this.#outputs.showBuilt()) this.say(`Output from the build: this page has no ${lacks}.`);
    else if (asked) this.say(`This page has no ${lacks}, so some of this cell did not run.`);
    this.element.dataset.ran = failed ? "badly" : lacks ? "in part" : "well";
    if (right) this.#progress.finish(this.id);
  }

  #addEditor(source) {
    const area = this.element.querySelector(".input_area");
    const run = () => {
      this.say("Waiting for Python …");
      this.#session.ask(this);
    };
    const tools = this.element.querySelector(".tools");
    const indent = (editor) => editor.execCommand(editor.somethingSelected() ? "indentMore" : "insertSoftTab");
    const keys = { "Shift-Enter": run, "Ctrl-Enter": run, "Cmd-Enter": run, Tab: indent, "Shift-Tab": "indentLess" };
    this.#editor = window.CodeMirror((editor) => area.replaceChildren(editor), {
      value: source,
      mode: "python",
      indentUnit: 4,
      matchBrackets: true,
      viewportMargin: Infinity,
      screenReaderLabel: "Python code. Shift and Enter runs it, and Escape leaves the editor",
      extraKeys: { ...keys, Esc: () => tools.querySelector(".run").focus() },
    });
    // Tab indents only once the reader has begun to work here, so it can also just pass through.
    let working = false;
    this.#editor.on("blur", () => (working = false));
    this.#editor.on("mousedown", () => (working = true));
    this.#editor.on("keydown", (_, event) => {
      if (event.key === "Tab") event.codemirrorIgnore = !working;
      else if (event.key !== "Shift") working = true;
    });
    this.#editor.on("changes", () => this.#keep());
    area.closest("details")?.addEventListener("toggle", () => this.#editor.refresh());
    tools.querySelector(".run").onclick = run;
    tools.querySelector(".reset").onclick = () => {
      this.#editor.setValue(this.#original); // Undo brings the reader's code back
      run();
    };
  }

  #keep() {
    const own = (code) => (code === this.#original ? undefined : code);
    const [source, ran] = [this.#editor.getValue(), own(this.#ran)];
    this.#progress.keepEdit(this.id, own(source) === undefined && ran === undefined ? null : { source, ran });
  }

  /** A prediction hides its answer from the start, and not only once Python is there. */
  #cover(views) {
    const { name, hides } = views.find(({ scene }) => scene.hides)?.scene ?? {};
    if (!hides || this.#progress.storage.getItem(`sppbo.guess.${name}`)) return;
    this.element.dataset.spHides = Array.from({ length: hides }, (_, i) => i + 1).join(" ");
  }

  #noteAnswers() {
    const finish = () => this.#progress.finish(this.id);
    const watcher = new MutationObserver(() => this.element.querySelector("[data-state=hit], [data-state=miss]") && finish());
    watcher.observe(this.element, { subtree: true, attributeFilter: ["data-state"] });
    this.element.addEventListener("toggle", ({ target }) => target.open && target.matches("[data-right]") && finish(), true);
  }
}
