// The page's end of the worker in which Python runs.
import { Helpers } from "./helpers.js";
import { keepResults } from "./runs.js";

/** Stands in the place of a result that will never come. */
export class Stopped extends Error {}

export class Python {
  #say;
  #fail;
  #worker;
  #helpers = new Helpers();
  #waiting = []; // the requests that are not done yet, oldest first
  #listeners = new Map(); // a view's number → the functions that hear it

  /** `say(line)` tells how far the start is, and `fail(reason)` that Python is lost. */
  constructor(say, fail) {
    [this.#say, this.#fail] = [say, fail];
  }

  start() {
    const started = this.#answer();
    (this.#worker = window.sppbo.launch()).listen((message) => this.#hear(message));
    return started;
  }

  /** A page without special headers cannot interrupt its worker. It can only end it. */
  stop() {
    this.#worker.end();
    this.#worker = null;
    this.#listeners.clear();
    for (const { reject } of this.#waiting.splice(0)) reject(new Stopped());
  }

  /** The cell that Python is working for, and for how many milliseconds; or null. */
  get busy() {
    const [oldest] = this.#waiting;
    return oldest?.owner ? { owner: oldest.owner, time: performance.now() - oldest.since } : null;
  }

  /** `known` is what the page knows for the cell's views: see `Page.run` in __init__.py. */
  async run(owner, source, known) {
    return JSON.parse(
      await this.#ask({ cell: owner.id, source, known: JSON.stringify(known) }, owner),
    );
  }

  /** Put a file of the reader's into Python's folder. */
  async give(file, bytes) {
    if (this.#worker) await this.#ask({ file, bytes }).catch(() => {});
  }

  /** What a view's script takes for anywidget's model. */
  model(view, owner, progress) {
    const worker = this.#worker;
    // The runs are kept here, since the view that asked for them may be gone when they are finished.
    const run = async (job, wanted) => {
      const results = await this.#helpers.run(job, wanted);
      if (results) keepResults(progress, results);
      return results;
    };
    return {
      storage: progress.storage,
      helpers: { count: this.#helpers.count, run },
      on: (_, hear) => this.#listeners.set(view, [...(this.#listeners.get(view) ?? []), hear]),
      off: (_, hear) => {
        const others = this.#listeners.get(view)?.filter((other) => other !== hear);
        if (others?.length) this.#listeners.set(view, others);
        else this.#listeners.delete(view);
      },
      send: async (request) => {
        const kept =
          worker === this.#worker &&
          (await this.#ask({ view, json: JSON.stringify(request) }, owner).catch(() => {}));
        if (kept) owner.keepView(JSON.parse(kept));
      },
    };
  }

  async #ask(request, owner) {
    this.#worker.post(request);
    return this.#answer(owner);
  }

  #answer(owner) {
    return new Promise((resolve, reject) =>
      this.#waiting.push({ resolve, reject, owner, since: performance.now() }),
    );
  }

  #hear({ stage, failed, done, result, view, json, blob }) {
    if (stage) this.#say(stage);
    if (failed) this.#fail(failed);
    if (view) for (const hear of this.#listeners.get(view) ?? []) hear(JSON.parse(json), [blob]);
    if (!done) return;
    this.#waiting.shift().resolve(result);
    if (this.#waiting.length) this.#waiting[0].since = performance.now();
  }
}
