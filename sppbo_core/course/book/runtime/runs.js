// The runs of the live tables. They are kept by what they are, so that any table can use them.
//
// A setting's key includes the length of its runs, and a run is [repeat, cost, messages].
// Each visit writes entries of its own, so two tabs can never overwrite each other's runs.

const START = "sppbo.runs.";
const VISIT = Date.now().toString(36) + Math.random().toString(36).slice(2, 8);

export const holdsRuns = (key) => key.startsWith(START);

/** The setting whose runs are kept under this key. */
export const settingOf = (key) => key.slice(START.length).split(".")[0];

export function areRuns(runs) {
  const isCount = (number) => Number.isInteger(number) && number >= 0;
  const isRun = (run) =>
    run?.length === 3 && isCount(run[0]) && Number.isFinite(run[1]) && isCount(run[2]);
  return Array.isArray(runs) && runs.every(isRun);
}

/** All runs by their setting, the oldest first. */
export function allRuns(progress) {
  const entries = progress.entries().filter(([key]) => holdsRuns(key));
  const found = Object.create(null);
  for (const [key, { runs }] of entries.sort(([a], [b]) => (a < b ? -1 : 1))) {
    found[settingOf(key)] = [...(found[settingOf(key)] ?? []), ...runs];
  }
  return found;
}

/** `found` holds [setting, runs]. A run that is kept already stays as it is. */
export function keepRuns(progress, found) {
  const all = allRuns(progress);
  for (const [setting, runs] of found) {
    const repeats = new Set(all[setting]?.map(([repeat]) => repeat));
    const added = runs.filter(([repeat]) => !repeats.has(repeat));
    if (!added.length) continue;
    all[setting] = [...(all[setting] ?? []), ...added];
    const key = `${START}${setting}.${VISIT}`;
    progress.set(key, { runs: [...(progress.get(key)?.runs ?? []), ...added] });
  }
}

/** Keep what a helper has made. `perform` in views/shared/jobs.py writes these results. */
export function keepResults(progress, results) {
  const found = new Map();
  for (const [setting, repeat, , messages, curve] of JSON.parse(results)) {
    found.set(setting, [...(found.get(setting) ?? []), [repeat, curve.at(-1), messages]]);
  }
  keepRuns(progress, found);
}
