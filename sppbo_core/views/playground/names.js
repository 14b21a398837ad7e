// The names of an instance's values, short enough for a bar or a tag on the map.
const known = new WeakMap(); // by scene

/**
 * Without the first words that most of them share: "Customer 12" becomes "12", and "Depot" stays.
 */
function withoutShared(names) {
  const first = (name) => name.match(/^\p{L}+[\s_.#-]+(?=\S)|^\p{L}{3,}(?=\d)/u)?.[0] ?? "";
  // A beginning that more than half of them have is also that of the middle one, once they are sorted.
  const shared = first(names.toSorted()[names.length >> 1]);
  const sharing = names.filter((name) => first(name) === shared);
  if (!shared || 2 * sharing.length <= names.length) return names;
  const shorter = names.map((name) => (first(name) === shared ? name.slice(shared.length) : name));
  return new Set(shorter).size === new Set(names).size ? withoutShared(shorter) : names;
}

/** `of(name)` is the short name, and `longest` the most letters that one has. */
export function shortNames(scene) {
  if (!known.has(scene)) {
    const shorter = withoutShared(scene.rows);
    const byName = new Map(scene.rows.map((name, j) => [name, shorter[j]]));
    const longest = shorter.reduce((most, name) => Math.max(most, name.length), 0);
    known.set(scene, { of: (name) => byName.get(name) ?? name, longest });
  }
  return known.get(scene);
}
