// While the run races, nobody can read its numbers. So they leave their time to the map, the bars and the sliders.

const BETWEEN = 60; // ms, at least, between two pictures of them
const lastInFull = new WeakMap(); // a view → the last frame that all its hooks drew, and when

/** This hook, but left out of some frames while the run races. All such hooks of a view are left out of the same ones. */
export function unhurried(live, hook) {
  return (frame, scene) => {
    const [now, last] = [performance.now(), lastInFull.get(live)];
    const races = live.playing && (frame.speed ?? Infinity) > 1000 / BETWEEN;
    if (!races || !last || now - last.time >= BETWEEN) lastInFull.set(live, { frame, time: now });
    if (lastInFull.get(live).frame === frame) hook(frame, scene);
  };
}
