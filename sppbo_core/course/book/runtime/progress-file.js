// Saving the reader's work to a file, loading it, and clearing it.
import { button, h, setText } from "../../../views/shared/controls.js";
import { upgraded } from "./older-work.js";
import { isSound } from "./progress.js";
import { holdsRuns, keepRuns, settingOf } from "./runs.js";
import { clash, irreplaceable, parsed } from "./store.js";
import { download } from "../../../views/shared/transfer.js";

const FORMAT = 4; // of the file. The earlier formats have fewer kinds of entry.
const LARGEST = 5e7; // bytes

export async function save(progress) {
  await progress.refresh();
  const file = {
    sppbo: "progress",
    format: FORMAT,
    entries: Object.fromEntries(progress.entries()),
  };
  download("sppbo-progress.json", JSON.stringify(file, null, 1), "application/json");
}

/** Why this is no file to load, or nothing. */
function fault(file) {
  if (file?.sppbo !== "progress" || file.entries?.constructor !== Object)
    return "is no file of progress from this book";
  if (file.format > FORMAT) return "is from a newer edition of this book";
  const isWhole = Object.entries(file.entries).every((pair) => isSound(...pair));
  if (![1, 2, 3, FORMAT].includes(file.format) || !isWhole) return "is damaged";
}

/** What to ask before the entries with these keys are replaced. */
function question(keys) {
  const cells = keys.filter((key) => key.startsWith("sppbo.edit.")).length;
  const guesses = keys.length - cells;
  const parts = [];
  if (cells) parts.push([`other code in ${cells} of the cells`, '"Earlier code"']);
  if (guesses) parts.push([`another guess in ${guesses} of the predictions`, '"Earlier guess"']);
  const what = parts.map(([words]) => words).join(", and ");
  const wayBack = parts.map(([, label]) => label).join(" or ");
  return `This browser has ${what}. Replace it? In each of them, ${wayBack} will bring it back.`;
}

function addOne(progress, key, entry) {
  const present = progress.get(key);
  const isReplaced = clash(key, present, entry);
  if (isReplaced) progress.setAside(key, irreplaceable(key, present));
  // Loaded code loses its mark `ran`, so that it does not run until the reader asks.
  if (!present || isReplaced || entry.solved > present.solved)
    progress.set(key, irreplaceable(key, entry) ?? entry);
}

/** Adds entries to those that are here, and returns a line about it. */
async function add(progress, entries, name) {
  await progress.refresh();
  const clashes = entries
    .filter(([key, entry]) => clash(key, progress.get(key), entry))
    .map(([key]) => key);
  if (clashes.length && !confirm(question(clashes))) return "Nothing has changed.";
  keepRuns(
    progress,
    entries.filter(([key]) => holdsRuns(key)).map(([key, { runs }]) => [settingOf(key), runs]),
  );
  for (const [key, entry] of entries) {
    if (!holdsRuns(key)) addOne(progress, ...upgraded(progress, key, entry));
  }
  return `Loaded ${name}. Its code runs when you press Run.`;
}

/** A book that has moved finds its reader's work under the old address. */
async function offerOtherBooks(progress, bar, pages, say) {
  const isForThisBook = (key) => pages.some((page) => key.includes(`.${page}.`));
  const others = (await progress.otherBooks()).filter(([, keys]) => keys.some(isForThisBook));
  const row = ([book]) => {
    const copy = async () => say(await add(progress, await progress.entriesOf(book), "that work"));
    return h("li", h("code", decodeURI(book)), " ", button("Copy it here", copy));
  };
  if (others.length)
    bar.append(
      h(
        "details",
        h("summary", "Has this book moved? This browser has work under another address."),
        h("ul", others.map(row)),
      ),
    );
}

/** Make the buttons of the contents work. `pages` are the names of the book's lessons. */
export function offerFiles(progress, bar, pages) {
  const [picker, say] = [
    bar.querySelector("input"),
    (line) => setText(bar.querySelector("[role=status]"), line),
  ];
  bar.querySelector("#save").onclick = () => save(progress);
  bar.querySelector("#load").onclick = () => picker.click();
  picker.onchange = async () => {
    const [chosen] = picker.files;
    if (!chosen) return;
    say("");
    const file = chosen.size > LARGEST ? null : parsed(await chosen.text().catch(() => ""));
    picker.value = "";
    say(
      fault(file)
        ? `${chosen.name} ${fault(file)}. Nothing has changed.`
        : await add(progress, Object.entries(file.entries), chosen.name),
    );
  };
  bar.querySelector("#clear").onclick = async () => {
    if (!confirm("Forget all your code, guesses, runs and progress in this book?")) return;
    await progress.refresh();
    for (const [key] of progress.entries()) progress.set(key, null);
    say("All is cleared.");
  };
  offerOtherBooks(progress, bar, pages, say);
}
