// Which cells a prediction hides until it is answered.
//
// A cell that is stored in a fold (see course/folds.py) is hidden already, and a guess opens it.
// Any other cell gets a cover, and lists its coverers in `data-sp-covered`.

// In JupyterLab the extension jupyterlab-fonts writes this attribute.
const TAGS = "data-jpf-cell-tags";
const KEY = "sp-until-";

/** The cells that have the tag `hides`, and then all others. */
function sorted(cell, hides) {
  const cells = [...(cell.closest(".jp-Notebook, main")?.querySelectorAll(".jp-Cell") ?? [])];
  const isMeant = (other) => {
    if (!hides || other === cell) return false;
    return other.getAttribute(TAGS)?.includes(`,${hides},`) || foldsIn(other, hides).length > 0;
  };
  return [cells.filter(isMeant), cells.filter((other) => !isMeant(other))];
}

function foldsIn(cell, hides) {
  return [...cell.querySelectorAll(".sp-after")].filter((fold) =>
    fold.classList.contains(KEY + hides),
  );
}

/**
 * Add a word to the list in one of an element's data attributes, or take it out. Returns the list.
 */
function list(element, name, word, isIn) {
  const words = (element.dataset[name]?.split(" ") ?? []).filter((one) => one !== word);
  if (isIn) words.push(word);
  if (words.length) element.dataset[name] = words.join(" ");
  else delete element.dataset[name];
  return words;
}

/**
 * Cover the cells with the tag `hides`, or none for null. `owner` tells one prediction's covers
 * from another's.
 */
export function cover(cell, hides, owner = cell.id) {
  const [meant, others] = sorted(cell, hides);
  for (const other of meant) list(other, "spCovered", owner, true);
  for (const other of others) list(other, "spCovered", owner, false);
}

/**
 * Open a fold once all its predictions are answered. Until that changes, it stays as the reader has
 * put it.
 */
export function showFold(fold, isGuessed) {
  if (isGuessed === fold.classList.contains("sp-guessed")) return;
  fold.classList.toggle("sp-guessed", isGuessed);
  fold.open = isGuessed;
}

/** Tell the folds that wait for this prediction whether it is answered. */
function tellFolds(cell, hides, isAnswered) {
  const [meant] = sorted(cell, hides);
  for (const fold of meant.flatMap((other) => foldsIn(other, hides))) {
    const answered = list(fold, "spAnswered", KEY + hides, isAnswered);
    const awaited = [...fold.classList].filter((name) => name.startsWith(KEY));
    showFold(
      fold,
      awaited.every((name) => answered.includes(name)) && !fold.closest("[data-sp-covered]"),
    );
  }
}

/** Live views change the page many times a second, and none of that matters here. */
function matters({ type, addedNodes }) {
  const parts = ".jp-Cell, .sp-after";
  return (
    type === "attributes" ||
    [...addedNodes].some((node) => node.matches?.(parts) || node.querySelector?.(parts))
  );
}

/** The covers and folds of one view. They follow as cells are added, moved, tagged or rendered. */
export class Covers {
  #cell;
  #owner;
  #hides = null;
  #isAnswered = false;
  #watcher = new MutationObserver((changes) => changes.some(matters) && this.#apply());

  set(cell, hides, isAnswered) {
    if (!cell) return;
    const notebook = cell.closest(".jp-Notebook");
    if (notebook)
      this.#watcher.observe(notebook, { subtree: true, childList: true, attributeFilter: [TAGS] });
    this.#owner ??= cell.id || Math.random().toString(36).slice(2);
    [this.#cell, this.#hides, this.#isAnswered] = [cell, hides, isAnswered];
    this.#apply();
  }

  close() {
    this.#watcher.disconnect();
    if (this.#cell) cover(this.#cell, null, this.#owner);
  }

  #apply() {
    cover(this.#cell, this.#isAnswered ? null : this.#hides, this.#owner);
    tellFolds(this.#cell, this.#hides, this.#isAnswered);
  }
}
