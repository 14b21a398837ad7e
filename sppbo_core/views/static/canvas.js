// A canvas that is sharp on any screen, and the few strokes that all views use.
import { h } from "./controls.js";

/** The page's colours, light or dark. */
export function readTheme(root) {
  const style = getComputedStyle(root);
  const read = (name, otherwise) => style.getPropertyValue(`--sp-${name}`).trim() || otherwise;
  return {
    ink: read("ink", "#1f2430"),
    muted: read("muted", "#5f6775"),
    faint: read("faint", "#dde1e7"),
    paper: read("paper", "#ffffff"),
    accent: read("accent", "#3b5ba9"),
    font: read("font", "sans-serif"),
  };
}

/**
 * An element that fills its place in the layout, or is `height` pixels high. Its `begin()` clears
 * it and returns a pen: a 2D context in CSS pixels, with `width`, `height` and `theme`.
 */
export function canvas(live, label, height) {
  const surface = h("canvas", { role: "img", "aria-label": label });
  const element = h("div.sp-canvas", { style: height && `flex:none;height:${height}px` }, surface);
  const pen = Object.assign(surface.getContext("2d"), { width: 0, height: 0 });
  const watcher = new ResizeObserver(([{ contentRect }]) => {
    [pen.width, pen.height] = [contentRect.width, contentRect.height];
    live.redraw();
  });
  watcher.observe(element);
  live.onClose(() => watcher.disconnect());
  element.begin = () => {
    const ratio = window.devicePixelRatio * live.zoom;
    const size = [pen.width, pen.height].map((side) => Math.max(1, Math.round(side * ratio)));
    if (surface.width !== size[0] || surface.height !== size[1]) [surface.width, surface.height] = size;
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    pen.clearRect(0, 0, pen.width + 1, pen.height + 1);
    return Object.assign(pen, { theme: live.theme, globalAlpha: 1, lineJoin: "round", lineCap: "butt" });
  };
  /** Where a pointer event fell, as [x, y] in the pen's pixels. */
  element.at = (event) => {
    const box = surface.getBoundingClientRect();
    return [((event.clientX - box.left) * pen.width) / box.width, ((event.clientY - box.top) * pen.height) / box.height];
  };
  return element;
}

/** The colour that is `share` of the way from `ground` to `colour`. Both are "#rrggbb". */
export function tint(colour, ground, share) {
  const part = (hex, at) => parseInt(hex.slice(at, at + 2), 16);
  return `rgb(${[1, 3, 5].map((at) => Math.round(share * part(colour, at) + (1 - share) * part(ground, at)))})`;
}

/** Text centred on y. With `width`, it is cut short to fit. Returns how wide it came out. */
export function text(pen, words, x, y, { colour = pen.theme.ink, size = 13, align = "left", bold, width } = {}) {
  const font = `${bold ? 600 : 400} ${size}px ${pen.theme.font}`;
  Object.assign(pen, { font, fillStyle: colour, textAlign: align, textBaseline: "middle" });
  let shown = String(words);
  for (let keep = Math.min(shown.length - 1, 200); keep > 0 && pen.measureText(shown).width > width; keep--) {
    shown = `${shown.slice(0, keep)}…`;
  }
  pen.fillText(shown, x, y);
  return pen.measureText(shown).width;
}

/** A line through `points`, which are [x, y] pairs. */
export function line(pen, points, { colour = pen.theme.ink, width = 1, dash = [], alpha = 1, closed } = {}) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  if (closed) pen.closePath();
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha });
  pen.setLineDash(dash);
  pen.stroke();
  pen.setLineDash([]);
  pen.globalAlpha = 1;
}

export function dot(pen, x, y, radius, { fill, stroke, width = 2 }) {
  pen.beginPath();
  pen.arc(x, y, Math.max(0, radius), 0, 2 * Math.PI);
  paint(pen, fill, stroke, width);
}

/** A rounded rectangle. `alpha` thins the fill alone. */
export function box(pen, x, y, w, height, { fill, stroke, width = 1, radius = 4, alpha = 1 }) {
  pen.beginPath();
  pen.roundRect(x, y, w, height, Math.max(0, radius)); // a canvas that is being hidden has no size
  pen.save(); // dividing by alpha would not undo it: Firefox rounds, and ignores a result above 1
  pen.globalAlpha *= alpha;
  paint(pen, fill);
  pen.restore();
  paint(pen, null, stroke, width);
}

function paint(pen, fill, stroke, width) {
  if (fill) Object.assign(pen, { fillStyle: fill }).fill();
  if (stroke) Object.assign(pen, { strokeStyle: stroke, lineWidth: width }).stroke();
}
