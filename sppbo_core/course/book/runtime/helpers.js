// More Pythons, one for each core, which make the runs of a table while the page's own stays free.

const MOST = 8;
const REST = 30_000; // ms without a job, after which they give their memory back

function affordable() {
  if (matchMedia("(hover: none)").matches) return 1; // a phone
  // One for each gigabyte. Only Chromium tells how many there are.
  return Math.max(
    1,
    Math.min(MOST, navigator.hardwareConcurrency ?? 1, Math.floor(navigator.deviceMemory ?? 4)),
  );
}

class Helper {
  #launch = window.sppbo.launch();
  #waiting;

  constructor() {
    this.ready = this.#answer();
    this.#launch.listen(({ failed, done, result }) =>
      failed ? this.#waiting.reject(new Error(failed)) : done && this.#waiting.resolve(result),
    );
  }

  ask(request) {
    this.#launch.post(request);
    return this.#answer();
  }

  end() {
    this.#launch.end();
  }

  #answer() {
    return new Promise((resolve, reject) => (this.#waiting = { resolve, reject }));
  }
}

export class Helpers {
  count = affordable();
  #idle = [];
  #busy = 0;
  #jobs = [];
  #resting;

  /**
   * The result of a job of views/shared/jobs.py, or null if it is no longer `wanted()` when its
   * turn comes.
   */
  run(job, wanted) {
    return new Promise((resolve, reject) => {
      this.#jobs.push({ job, wanted, resolve, reject });
      if (this.#busy < this.count) this.#work();
    });
  }

  async #work() {
    clearTimeout(this.#resting);
    this.#busy++;
    const helper = this.#idle.pop() ?? new Helper();
    let next;
    try {
      await helper.ready;
      while ((next = this.#jobs.shift()))
        next.resolve(next.wanted() ? await helper.ask({ job: next.job }) : null);
      this.#idle.push(helper);
    } catch (error) {
      helper.end();
      for (const one of [next, ...this.#jobs.splice(0)]) one?.reject(error);
    }
    if (!--this.#busy)
      this.#resting = setTimeout(() => this.#idle.splice(0).forEach((one) => one.end()), REST);
  }
}
