// Nobody can read the numbers of a very fast run. So they are drawn less often, which leaves more
// time for the map, the bars and the sliders.

const BETWEEN = 60; // ms, at least, between two pictures of them
const lastInFull = new WeakMap(); // a view → the last frame that all its hooks drew, and when

/**
 * Wraps a function that draws, so that it skips some frames while the run is very fast. All such
 * functions of a view skip the same frames.
 */
export function unhurried(live, hook) {
  return (frame, scene) => {
    const [now, last] = [performance.now(), lastInFull.get(live)];
    const races = live.playing && (frame.speed ?? Infinity) > 1000 / BETWEEN;
    if (!races || !last || now - last.time >= BETWEEN) lastInFull.set(live, { frame, time: now });
    if (lastInFull.get(live).frame === frame) hook(frame, scene);
  };
}
