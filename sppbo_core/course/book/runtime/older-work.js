// Brings the views' entries of format 3 into the present form. The other entries need no change.
import { viewKey } from "./progress.js";
import { areRuns, keepRuns } from "./runs.js";

/**
 * A live table held its runs in its state. They are kept here, and the rest of the entry is
 * returned.
 */
function withoutRuns(progress, entry) {
  const { format, chosen, runs } = entry.state ?? {};
  if (format !== 1 || !chosen || !runs) return entry;
  keepRuns(
    progress,
    Object.entries(runs).filter(([, own]) => areRuns(own)),
  );
  return { ...entry, state: { format: 2, chosen, fresh: null, shown: Object.keys(runs) } };
}

/**
 * This [key, entry] in the present format. Format 3 had one entry for a cell's view, whichever code
 * had made it.
 */
export function upgraded(progress, key, entry) {
  if (!key.startsWith("sppbo.view.")) return [key, entry];
  const isMisplaced = typeof entry.code === "string" && !key.endsWith(viewKey("", entry.code));
  return [isMisplaced ? viewKey(key, entry.code) : key, withoutRuns(progress, entry)];
}

export function upgradeWhatIsKept(progress) {
  for (const [key, entry] of progress.entries()) {
    const [newKey, newEntry] = upgraded(progress, key, entry);
    if (newKey === key && newEntry === entry) continue;
    progress.set(newKey, newEntry);
    if (newKey !== key) progress.set(key, null);
  }
}
