// Brings a page of the book to life.
import { Cell } from "./cell.js";
import { offerDeck } from "./deck.js";
import { Progress } from "./progress.js";
import { offerSearch } from "./search.js";
import { Session } from "./session.js";

/** `book` has the worker's source, the names of Python's pieces, and `load` for a view's script. */
export async function start(book) {
  const cells = JSON.parse(document.getElementById("cells")?.textContent ?? "[]");
  const session = cells.length ? new Session(book) : null; // first, since Python takes longest
  offerSearch(document.querySelector("search"));
  const progress = await Progress.open();
  const bar = document.querySelector(".progress");
  if (bar) progress.offerFiles(bar);
  session?.follow(cells.map((cell) => new Cell(cell, session, progress, book.load)));
  await Promise.all(session?.cells.map((cell) => cell.measured) ?? []);
  const present = document.getElementById("present");
  if (present) offerDeck(present, () => session?.reach(cells.length - 1));
  document.body.dataset.ready = true;
}
