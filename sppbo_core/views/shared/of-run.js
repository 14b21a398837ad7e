// What the views of one run share: its sliders, a clock for movement, and solutions as rows of cells.
import { box, line, text } from "./canvas.js";
import { button, h, logSlider, playButton, select, slider } from "./controls.js";

const SLIDERS = {
  weight: ({ label, start, ...looks }, oninput) => {
    const [min, max] = [Math.min(0.01, (start || 1) / 10), Math.max(100, start * 10)];
    return logSlider(label, { min, max, marks: [start], ...looks }, oninput);
  },
  exponent: ({ label, start }, oninput) =>
    slider(label, { max: Math.max(8, Math.ceil(start)), step: 0.25, marks: [start] }, oninput),
  probability: ({ label, ...looks }, oninput) =>
    slider(label, { max: 1, step: 0.05, text: (p) => p.toFixed(2), ...looks }, oninput),
};

/** A row of the scene's sliders, and a box to choose the SCE in. Each hides when it has no use. */
export function steering(live) {
  const [sliders, viewpoint] = [
    h("div.sp-row", { hidden: true, style: "gap:6px 22px" }),
    h("span", { hidden: true }),
  ];
  let controls;
  live.onDraw((frame, scene) => {
    if (!controls) {
      controls = scene.sliders.map((spec) =>
        SLIDERS[spec.kind](spec, (value) => live.set("slider", spec.name, value)),
      );
      sliders.append(...controls);
      viewpoint.append(
        select(scene.who, [...Array(scene.viewpoints).keys()], (sce) => live.set("sce", sce)),
      );
      [sliders.hidden, viewpoint.hidden] = [!controls.length, scene.viewpoints < 2];
    }
    if (live.settled) viewpoint.firstChild.show(frame.sce);
    controls.forEach((control, i) => {
      if (live.settled || !control.contains(document.activeElement))
        control.show(frame.settings[scene.sliders[i].name]);
    });
  });
  return { sliders, viewpoint };
}

/** The buttons that build a solution choice by choice. */
export function buildButtons(live) {
  const back = button("◂ Back", () => live.call("move", -1));
  const next = button("Next ▸", () => live.call("move", 1));
  const finish = button("Finish", () => live.call("move", live.scene.n));
  // Not `disabled`: a button that is disabled under the reader's finger loses the keyboard.
  live.onDraw((frame) => {
    back.ariaDisabled = !frame.values.length;
    next.ariaDisabled = finish.ariaDisabled = !frame.next;
  });
  const another = button(
    "Another",
    () => live.call("another"),
    "The same stored solutions, and new random numbers",
  );
  return [playButton(live), back, next, finish, another];
}

/** `progress(key, ms)` goes from 0 to 1 after `key` changes, and has the view redrawn meanwhile. */
export function clock(live) {
  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  let [shown, since] = [undefined, -Infinity];
  return (key, duration) => {
    if (shown !== undefined && key !== shown) since = performance.now();
    shown = key;
    const t = calm.matches || !duration ? 1 : Math.min(1, (performance.now() - since) / duration);
    if (t < 1) live.redraw();
    return t;
  };
}

export const ease = (t) => t * t * (3 - 2 * t);
export const mix = (from, to, t) => from + (to - from) * t;

/** `glide(lists)` gives lists of numbers that follow the given ones smoothly. */
export function glider(live, duration = 160) {
  const progress = clock(live);
  let [from, now, goal] = [null, null, ""];
  return (lists) => {
    const key = lists.join(";");
    if (key !== goal) [from, goal] = [now, key];
    // It sets off at once, because a dragged slider gives a new goal in every frame.
    const t = 0.3 + 0.7 * (1 - (1 - progress(key, duration)) ** 2);
    now = lists.map((list, s) => Array.from(list, (x, j) => mix(from?.[s]?.[j] ?? x, x, t)));
    return now;
  };
}

/**
 * A choice is shown in two beats: SELECT marks a row, and then COPY brings its value down.
 * From a clock's t, this gives how far each has come.
 */
export const beats = (t) => ({
  select: Math.min(1, t / 0.15),
  copy: ease(Math.max(0, (t - 0.45) / 0.55)),
});

/** The frame round the row that SELECT picked. */
export function markSelected(pen, { x, y, w, h: height }, colour, { select }) {
  pen.globalAlpha = select;
  box(pen, x - 2, y - 2, w + 4, height + 4, { stroke: colour, width: 3, radius: 6 });
  pen.globalAlpha = 1;
}

/** One value of a solution. `strength` is how much of `colour` fills it. */
export function cell(
  pen,
  { x, y, w, h: height },
  words,
  { colour, strength = 0.14, stroke, struck, bold } = {},
) {
  const { ink, muted, paper } = pen.theme;
  const gap = Math.min(2, w / 8);
  const shape = [x + gap, y, w - 2 * gap, height];
  box(pen, ...shape, { fill: paper, radius: Math.min(4, w / 4) });
  box(pen, ...shape, {
    fill: colour ?? muted,
    alpha: strength,
    stroke,
    width: Math.min(2, w / 4),
    radius: Math.min(4, w / 4),
  });
  const size = Math.floor(
    Math.min(
      words.length > 2 ? 14 + Math.min(4, Math.max(0, w - 76) / 10) : 20,
      0.75 * height,
      0.7 * w,
    ),
  );
  if (size >= 9)
    text(pen, words, x + w / 2, y + height / 2 + 1, {
      size,
      bold,
      align: "center",
      width: w - 4,
      colour: struck ? muted : ink,
    });
  const reach = Math.min(w / 2 - gap, 0.4 * height + 0.25 * size * words.length);
  if (struck)
    line(
      pen,
      [
        [x + w / 2 - reach, y + height - 3],
        [x + w / 2 + reach, y + 3],
      ],
      { colour: muted, width: 1.5 },
    );
}

/**
 * The values' names; or their initials, or nothing, where cells of this width have no room for
 * more.
 */
export function namesFor(scene, width) {
  const fit = (names) => names.every((name) => 7.5 * Math.min(name.length, 12) < width - 7);
  return (
    [scene.labels, scene.short].find(fit) ?? scene.labels.map((label) => (width > 40 ? label : ""))
  );
}
