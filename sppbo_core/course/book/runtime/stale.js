// Which results rest on which cells. A cell's `names` come from names.py.

const meets = (names, set) => names.some((name) => set.has(name));

/** Mark what rests on the `changed` names of the cell at this place, or on any stale cell. */
export function markStale(cells, place, changed) {
  const dirty = new Set();
  cells.forEach((cell, at) => {
    if (meets(cell.names.uses, dirty)) cell.setStale();
    for (const name of cell.names.makes) dirty[cell.stale ? "add" : "delete"](name);
    if (at === place) for (const name of changed) dirty.add(name);
  });
}

/** The stale cells on which the last of these rests, in their order. */
export function staleBeneath(cells) {
  const needed = new Set(cells.at(-1).names.uses);
  const found = [];
  for (const cell of cells.slice(0, -1).reverse()) {
    if (!cell.stale || !meets(cell.names.makes, needed)) continue;
    found.unshift(cell);
    for (const name of cell.names.uses) needed.add(name);
  }
  return found;
}
