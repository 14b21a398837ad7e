// The reader's work in this book, as entries by key. docs/book.md lists the kinds of entry.
import { h } from "../../../views/shared/controls.js";
import { areRuns } from "./runs.js";
import { openStore } from "./store-on-disk.js";
import { asideKey } from "./store.js";

const FORMAT = 1; // of an entry
// Moodle puts a number into a book's address, and raises it whenever the lecturer changes anything.
const REVISION = /(\/pluginfile\.php\/\d+\/mod_\w+\/content)\/\d+\//;

/** A book is known by its folder's address, so that a rebuilt one is the same book. */
const BOOK = new URL(".", location.href).pathname.replace(REVISION, "$1/");

export const pageAt = (address) =>
  decodeURIComponent(address.split("/").pop()).replace(/\.html$/, "");
export const PAGE = pageAt(location.pathname);

/** The key of one kind of entry for a cell. */
export const keyOf = (kind, cell, page = PAGE) => `sppbo.${kind}.${page}.${cell}`;

/**
 * Other code makes another view, so each version of the reader's `code` has an entry beside the
 * lesson's.
 */
export function viewKey(lessonsKey, code) {
  if (code === undefined) return lessonsKey;
  let hash = 0;
  for (const letter of code) hash = (Math.imul(hash, 31) + letter.codePointAt(0)) >>> 0;
  return `${lessonsKey}.code-${hash.toString(36)}`;
}

export function isSound(key, entry) {
  const [, kind] =
    key.match(/^sppbo\.(edit|earlier|done|guess|guessed|quiz|view|runs|cell)\./) ?? [];
  if (kind === "runs" && !areRuns(entry?.runs)) return false;
  if (kind === "cell" && !Number.isFinite(entry?.place)) return false;
  return (
    Boolean(kind) &&
    entry?.format === FORMAT &&
    (!["edit", "earlier"].includes(kind) || typeof entry.source === "string")
  );
}

/**
 * Without this, a browser that is short of room may delete the work. Firefox asks the reader, so
 * once is enough.
 */
function askToKeep() {
  try {
    if (sessionStorage.sppboAsked || document.querySelector(".jp-Deck")) return;
    sessionStorage.sppboAsked = true;
    navigator.storage.persist().catch(() => {});
  } catch {
    // This browser cannot be asked.
  }
}

export class Progress {
  #store;
  #rows = new Map();
  #tab = Math.random().toString(36).slice(2);
  #listeners = [];

  /** For the predictions, which keep their guesses as they would in `localStorage`. */
  storage = {
    getItem: (key) => JSON.stringify(this.get(key)),
    setItem: (key, text) => this.set(key, JSON.parse(text)),
    removeItem: (key) => this.set(key, null),
  };

  static async open() {
    const progress = new Progress();
    const warning = h(
      "p.warning",
      { role: "alert" },
      "This browser keeps nothing more, so new answers last only until you leave the page.",
    );
    const refresh = () => document.hidden || progress.refresh();
    progress.#store = await openStore((news) =>
      news === "changed" ? refresh() : warning.isConnected || document.body.append(warning),
    );
    await progress.refresh();
    for (const [key, entry] of await progress.#store.released()) {
      // It is older than anything else, and no tab wrote it.
      if (!progress.#rows.has(key) && isSound(key, entry))
        progress.#write({ key, entry, time: 1, tab: "", seen: 1 });
    }
    // After Back, or beside another tab, the page may be older than the work.
    for (const event of ["pageshow", "focus", "visibilitychange"]) addEventListener(event, refresh);
    return progress;
  }

  get(key) {
    return this.#rows.get(key)?.entry ?? null;
  }

  /** Keep an entry, or with null remove it. */
  set(key, entry) {
    const text = JSON.stringify(entry && { format: FORMAT, ...entry });
    if (text === JSON.stringify(this.get(key))) return;
    const { time = 0, seen = 0 } = this.#rows.get(key) ?? {};
    // The fraction keeps two tabs from ever writing at the same time.
    this.#write({
      key,
      entry: JSON.parse(text),
      time: Math.max(Date.now(), time + 1) + Math.random(),
      tab: this.#tab,
      seen,
    });
    askToKeep();
    for (const listener of this.#listeners) listener([key], false);
  }

  /** All entries, as [key, entry]. */
  entries() {
    return [...this.#rows.values()]
      .filter(({ entry }) => entry)
      .map(({ key, entry }) => [key, entry]);
  }

  /** What the code or the guess with this key has been before, as [number, entry], oldest first. */
  earlier(key) {
    const start = asideKey(key, "");
    const own = this.entries().filter(
      ([other]) => other.startsWith(start) && /^\d+$/.test(other.slice(start.length)),
    );
    return own
      .map(([other, entry]) => [Number(other.slice(start.length)), entry])
      .sort(([a], [b]) => a - b);
  }

  /**
   * Keep code or a guess that is about to be replaced, or with null let go of it. Its number is its
   * place in time.
   */
  setAside(key, entry, number = Date.now()) {
    this.set(asideKey(key, number), entry);
  }

  /** `listener(keys, fromElsewhere)` hears of each change, in this page or in another. */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  /** Take over what other pages have written. */
  async refresh() {
    const rows = (await this.#store?.read(BOOK)) ?? [];
    const news = rows.filter(({ key, time }) => !(this.#rows.get(key)?.time >= time));
    for (const row of news) this.#rows.set(row.key, { ...row, seen: row.time });
    if (news.length)
      for (const listener of this.#listeners)
        listener(
          news.map(({ key }) => key),
          true,
        );
  }

  /** The other books of this site, as [address, keys of the work in it]. */
  async otherBooks() {
    return Object.entries(await this.#store.books()).filter(([book]) => book !== BOOK);
  }

  async entriesOf(book) {
    return (await this.#store.read(book))
      .filter(({ entry }) => entry)
      .map(({ key, entry }) => [key, entry]);
  }

  #write(row) {
    this.#rows.set(row.key, row);
    this.#store.write({ ...row, book: BOOK });
  }
}
