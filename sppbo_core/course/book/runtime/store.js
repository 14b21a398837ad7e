// Where the books of one site keep their readers' work: in IndexedDB, as a row for each book and key.
//
// A row is {book, key, entry, time, tab, seen}. `entry` is null once it is removed. `tab` names the
// visit that wrote it, and `seen` is the time of the newest row for this key that the visit had read.
// Of two rows the later one stays, so writing a row twice does no harm.
//
// A page can be closed before IndexedDB has done. So each row first goes into local storage, which
// takes it at once, and whichever page comes next finishes the job.

const WAITING = "sppbo-waiting ";
const RELEASED = /^sppbo\.(edit|done|guess)\./;

export function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

/** A browser may forbid local storage, or have no room left in it. */
function locally(act) {
  try {
    return act(localStorage);
  } catch {
    return null;
  }
}

const localItems = () => locally((storage) => Object.entries(storage)) ?? [];

/** Where code or a guess goes when it is replaced. */
export function asideKey(key, number) {
  return `${key.replace(/^sppbo\.edit\./, "sppbo.earlier.").replace(/^sppbo\.guess\./, "sppbo.guessed.")}.${number}`;
}

/** What must be set aside before this entry is replaced: its code or its guess. Otherwise null. */
export function irreplaceable(key, entry) {
  if (entry && key.startsWith("sppbo.edit.")) return { format: 1, source: entry.source };
  if (entry && key.startsWith("sppbo.guess."))
    return { format: 1, asked: entry.asked, guess: entry.guess };
  return null;
}

/** Whether putting `next` in the place of `present` would lose code or a guess. */
export function clash(key, present, next) {
  const atStake = irreplaceable(key, present);
  return atStake !== null && JSON.stringify(atStake) !== JSON.stringify(irreplaceable(key, next));
}

/**
 * A row may replace one that its tab never read, as when two tabs are typed in at once. The
 * replaced row is then set aside.
 */
function overwritten(one, other) {
  const [older, newer] = one.time < other.time ? [one, other] : [other, one];
  const isUnseen = older.tab !== newer.tab && newer.seen < older.time;
  if (!isUnseen || !clash(older.key, older.entry, newer.entry)) return null;
  return {
    ...older,
    key: asideKey(older.key, Math.floor(older.time)),
    entry: irreplaceable(older.key, older.entry),
  };
}

/** Put a row into `rows`, which is a Map by key, and return the rows that have changed. */
function merge(rows, row) {
  const present = rows.get(row.key);
  const aside = present && overwritten(present, row);
  const changed = [
    !(present?.time >= row.time) && row,
    aside && !rows.has(aside.key) && aside,
  ].filter(Boolean);
  for (const one of changed) rows.set(one.key, one);
  return changed;
}

export class Store {
  #waiting = new Map(); // this page's rows that are not in IndexedDB yet, by their names in local storage
  #turn = Promise.resolve();
  #transaction;
  #due = false;
  #tell;

  /**
   * `tell("changed")` follows a write in another tab, and `tell("refused")` one that nothing would
   * keep.
   */
  constructor(tell) {
    this.#tell = tell;
    addEventListener("storage", ({ key }) => key?.startsWith(WAITING) && tell("changed"));
    // A page that is put to sleep for the Back button must not hold the database meanwhile.
    addEventListener("pagehide", () => {
      try {
        this.#transaction?.abort();
      } catch {
        // It had ended.
      }
    });
  }

  async write(row) {
    // Each row has a name of its own, or a tab that clears one away could take the next with it.
    const stem = WAITING + JSON.stringify([row.book, row.key, row.tab]);
    const [name, text] = [`${stem} ${row.time}`, JSON.stringify(row)];
    const outdated = [...this.#waiting.keys()].filter(
      (other) => other.startsWith(stem) && other !== name,
    );
    for (const other of outdated) this.#waiting.delete(other);
    this.#waiting.set(name, text);
    locally((storage) => {
      storage.setItem(name, text);
      for (const other of outdated) storage.removeItem(other);
    });
    if (this.#due) return;
    this.#due = true;
    await this.read(row.book);
  }

  /** All the rows of a book. Those that are waiting go into the database on the way. */
  read(book) {
    return (this.#turn = this.#turn.catch(() => {}).then(() => this.#settle(book)));
  }

  /** The addresses of the books in which someone has worked, each with the keys of that work. */
  async books() {
    const books = {};
    const rows = await this.#within((table) => table.getAll()).catch(() => []);
    for (const { book, key } of rows.filter(({ entry, tab }) => entry && tab))
      (books[book] ??= []).push(key);
    return books;
  }

  /**
   * What format 1 kept, as [key, entry]. It served all books of a site at once, so it stays for the
   * others.
   */
  async released() {
    return localItems()
      .filter(([key]) => RELEASED.test(key))
      .map(([key, text]) => [key, parsed(text)]);
  }

  async #settle(book) {
    this.#due = false;
    const texts = new Map([
      ...localItems().filter(([name]) => name.startsWith(WAITING)),
      ...this.#waiting,
    ]);
    const waiting = [...texts].filter(([, text]) => parsed(text)?.book === book);
    const news = waiting.map(([, text]) => parsed(text)).sort((a, b) => a.time - b.time);
    let rows = new Map();
    try {
      await this.#within(
        (table) => {
          const request = table.getAll(IDBKeyRange.bound([book], [book, []]));
          request.onsuccess = () => {
            rows = new Map(request.result.map((row) => [row.key, row]));
            for (const row of news.flatMap((one) => merge(rows, one))) table.put(row);
          };
          return request;
        },
        news.length ? "readwrite" : "readonly",
      );
    } catch {
      // Without IndexedDB the rows go on waiting, and are kept all the same.
      for (const row of news) merge(rows, row);
      if ([...this.#waiting.keys()].some((name) => !locally((storage) => storage.getItem(name))))
        this.#tell("refused");
      return [...rows.values()];
    }
    for (const [name] of waiting) {
      this.#waiting.delete(name);
      locally((storage) => storage.removeItem(name));
    }
    return [...rows.values()];
  }

  /**
   * The result of the request that `ask(table)` makes. Safari drops an idle connection, so each job
   * has its own.
   */
  #within(ask, mode) {
    return new Promise((resolve, reject) => {
      const opening = indexedDB.open("sppbo", 1);
      opening.onupgradeneeded = () =>
        opening.result.createObjectStore("rows", { keyPath: ["book", "key"] });
      opening.onerror = () => reject(opening.error);
      opening.onsuccess = () => {
        try {
          const transaction = (this.#transaction = opening.result.transaction("rows", mode));
          const request = ask(transaction.objectStore("rows"));
          transaction.oncomplete = () => resolve(request.result);
          transaction.onabort = () => reject(transaction.error);
        } catch (error) {
          reject(error);
        }
        opening.result.close();
      };
    });
  }
}
