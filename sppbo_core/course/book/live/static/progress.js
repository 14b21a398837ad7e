// The reader's code, guesses and finished tasks: kept in the browser, and saved to or loaded from a file.
import { h, setText } from "./controls.js";

const FORMAT = 1;
const KEY = /^sppbo\.(edit|done|guess)\./;
const LARGEST = 5e6; // bytes in a file; a browser keeps no more

const parsed = (text) => {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
};

/**
 * Resolves to {entries, write(key, text or null)}. On disk, Firefox gives each file a storage of its
 * own, so there all pages keep theirs in that of store.htm.
 */
function keeper(refused) {
  if (location.protocol !== "file:") {
    const write = (key, text) => {
      try {
        if (text === null) localStorage.removeItem(key);
        else localStorage.setItem(key, text);
      } catch {
        refused();
      }
    };
    try {
      return { entries: Object.entries(localStorage), write };
    } catch {
      return { entries: [], write };
    }
  }
  const frame = h("iframe", { src: "store.htm", hidden: true, title: "Storage" });
  document.body.append(frame);
  return new Promise((resolve) => {
    frame.onload = () => {
      frame.contentWindow.postMessage("read", "*");
      setTimeout(() => resolve({ entries: [], write: refused }), 5000);
    };
    addEventListener("message", ({ source, data }) => {
      if (source !== frame.contentWindow) return;
      if (data === "refused") refused();
      else resolve({ entries: data, write: (key, text) => source.postMessage([key, text], "*") });
    });
  });
}

export class Progress {
  #entries;
  #write;
  #page = decodeURIComponent(location.pathname.split("/").pop()).replace(/\.html$/, "");
  #tasks = JSON.parse(document.getElementById("tasks").textContent); // the cells' ids, by page

  static async open() {
    const warning = h("p.warning", { role: "alert" }, "This browser keeps nothing more, so new answers last only until you leave the page.");
    return new Progress(await keeper(() => warning.isConnected || document.body.append(warning)));
  }

  constructor({ entries, write }) {
    [this.#entries, this.#write] = [new Map(entries.filter(([key]) => KEY.test(key))), write];
    /** For the predictions, which keep their guesses as they would in `localStorage`. */
    this.storage = {
      getItem: (key) => this.#entries.get(key) ?? null,
      setItem: (key, text) => this.#set(key, text),
      removeItem: (key) => this.#set(key, null),
    };
    this.#showDone();
  }

  /** {source, ran}, or null if the cell is as the lesson has it. */
  edit(cell) {
    const kept = parsed(this.#entries.get(`sppbo.edit.${this.#page}.${cell}`));
    return kept?.format === FORMAT && typeof kept.source === "string" ? kept : null;
  }

  keepEdit(cell, edit) {
    this.#set(`sppbo.edit.${this.#page}.${cell}`, edit && JSON.stringify({ format: FORMAT, ...edit }));
  }

  finish(cell) {
    this.#set(`sppbo.done.${this.#page}.${cell}`, JSON.stringify({ format: FORMAT }));
    this.#showDone();
  }

  /** Make the buttons of the contents work. */
  offerFiles(bar) {
    const [picker, say] = [bar.querySelector("input"), (line) => setText(bar.querySelector("span"), line)];
    bar.querySelector("#save").onclick = () => {
      const entries = Object.fromEntries([...this.#entries].map(([key, text]) => [key, parsed(text)]).filter(([, entry]) => entry));
      const href = URL.createObjectURL(new Blob([JSON.stringify({ sppbo: "progress", format: FORMAT, entries }, null, 1)]));
      h("a", { href, download: "sppbo-progress.json" }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    };
    bar.querySelector("#load").onclick = () => picker.click();
    picker.onchange = async () => {
      const [file] = picker.files;
      picker.value = "";
      if (file) say(this.#load(file.size > LARGEST ? null : parsed(await file.text()), file.name));
    };
    bar.querySelector("#clear").onclick = () => {
      if (!confirm("Forget all your code, guesses and progress in this browser?")) return;
      for (const key of [...this.#entries.keys()]) this.#set(key, null);
      this.#showDone();
      say("All is cleared.");
    };
  }

  /** Adds a file's entries to those that are here, and returns a line about it. */
  #load(file, name) {
    if (file?.sppbo !== "progress" || file.entries?.constructor !== Object) return `${name} is no file of progress from this book. Nothing has changed.`;
    if (file.format !== FORMAT) return `${name} is from a newer edition of this book. Nothing has changed.`;
    const entries = Object.entries(file.entries);
    const isSound = ([key, entry]) => KEY.test(key) && entry?.format === FORMAT && (!key.startsWith("sppbo.edit.") || typeof entry.source === "string");
    if (!entries.every(isSound)) return `${name} is damaged. Nothing has changed.`;
    const differs = ([key, { source }]) => source !== undefined && this.#entries.has(key) && parsed(this.#entries.get(key))?.source !== source;
    const clashes = entries.filter(differs).length;
    if (clashes && !confirm(`The file has other code than this browser for ${clashes} of the cells. Replace it?`)) return "Nothing has changed.";
    // Without `ran`, code from a file waits until the reader runs it.
    for (const [key, entry] of entries) this.#set(key, JSON.stringify({ ...entry, ran: undefined }));
    this.#showDone();
    return `Loaded ${name}. Its code runs when you press Run.`;
  }

  #set(key, text) {
    if ((this.#entries.get(key) ?? null) === text) return;
    if (text === null) this.#entries.delete(key);
    else this.#entries.set(key, text);
    this.#write(key, text);
  }

  #showDone() {
    for (const link of document.querySelectorAll(".contents > ul > li > a, .chapters a")) {
      const page = decodeURIComponent(link.getAttribute("href")).replace(/\.html$/, "");
      const tasks = this.#tasks[page] ?? [];
      const done = tasks.filter((cell) => this.#entries.has(`sppbo.done.${page}.${cell}`)).length;
      link.querySelector(".done")?.remove();
      if (done) link.append(h("span.done", done === tasks.length ? " ✓ done" : ` ${done} of ${tasks.length}`));
    }
  }
}
