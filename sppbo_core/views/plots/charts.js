// The pictures that several views share: bars stacked by source, a map of cities, and curves.
import { dot, line, text } from "../shared/canvas.js";
import { format, percent } from "../shared/controls.js";

/**
 * One bar for each of `labels`, stacked from `sources`: [{colour, values}, …]. Indices in `off`
 * are struck out. `staggered` labels take turns on two lines, where each has twice the room.
 * Returns {indexAt(x), x(index), y(value), step}, for clicks and overlays.
 */
export function stackedBars(
  pen,
  { labels, sources, max, off = [], value = percent, size = 13, staggered = false },
) {
  const totals = Array.from(labels, (_, j) =>
    sources.reduce((sum, source) => sum + source.values[j], 0),
  );
  const [top, floor, step] = [
    size + 6,
    pen.height - size - 8 - (staggered ? 11 : 0),
    pen.width / labels.length,
  ];
  const tallest = max ?? (Math.max(...totals) || 1);
  const x = (j) => (j + 0.5) * step;
  const y = (p) => floor - ((floor - top) * p) / tallest;
  const width = Math.min(0.74 * step, 64);
  totals.forEach((total, j) => {
    let below = 0;
    for (const { colour, values } of sources) {
      pen.fillStyle = colour;
      pen.fillRect(x(j) - width / 2, y(below + values[j]), width, y(0) - y(values[j]));
      below += values[j];
    }
    const struck = off.includes(j);
    const style = { align: "center", size, colour: struck ? pen.theme.muted : pen.theme.ink };
    if (step > 2.4 * size)
      text(pen, struck ? "×" : value(total), x(j), y(total) - size / 2 - 2, {
        ...style,
        width: step,
      });
    if (staggered) {
      const room = { ...style, size: 12, width: (j && j < labels.length - 1 ? 2 : 1.5) * step - 4 };
      const half = text(pen, labels[j], 0, 0, { ...room, colour: "transparent" }) / 2;
      text(
        pen,
        labels[j],
        Math.max(half, Math.min(pen.width - half, x(j))),
        floor + 10 + 14 * (j % 2),
        room,
      );
    } else if (step > size)
      text(pen, labels[j], x(j), floor + size / 2 + 6, { ...style, width: step - 2 });
  });
  line(
    pen,
    [
      [0, floor + 0.5],
      [pen.width, floor + 0.5],
    ],
    { colour: pen.theme.muted },
  );
  return {
    x,
    y,
    step,
    indexAt: (at) => Math.max(0, Math.min(labels.length - 1, Math.floor(at / step))),
  };
}

/** Fits `xy` (x0, y0, x1, y1, …) into the pen, north up. `frame` is other points to fit instead. */
export function cityMap(pen, xy, { margin = 16, frame = xy } = {}) {
  const [[left, right], [low, high]] = [0, 1].map((axis) =>
    extent(frame.filter((_, i) => i % 2 === axis)),
  );
  const fit = Math.min(
    (pen.width - 2 * margin) / (right - left),
    (pen.height - 2 * margin) / (high - low),
  );
  const scale = Number.isFinite(fit) && fit > 0 ? fit : 1;
  const [midX, midY, n] = [(left + right) / 2, (low + high) / 2, xy.length / 2];
  const at = (i) => [
    pen.width / 2 + (xy[2 * i] - midX) * scale,
    pen.height / 2 - (xy[2 * i + 1] - midY) * scale,
  ];
  return {
    at,
    place: (x, y) => [midX + (x - pen.width / 2) / scale, midY - (y - pen.height / 2) / scale],
    /** The city nearest to a pixel, or -1 if none is `within` reach. */
    nearest(x, y, within = Infinity) {
      let found = -1;
      for (let i = 0; i < n; i++) {
        const distance = Math.hypot(at(i)[0] - x, at(i)[1] - y);
        if (distance < within) [found, within] = [i, distance];
      }
      return found;
    },
    edge: (i, j, style) => line(pen, [at(i), at(j)], style),
    tour: (order, style) => line(pen, Array.from(order, at), { closed: true, width: 2, ...style }),
    /** With `labels`, each city is a disc with its name inside. */
    cities({ labels, radius = labels ? 12 : Math.max(1, Math.min(4, 30 / Math.sqrt(n))) } = {}) {
      const { ink, paper } = pen.theme;
      for (let i = 0; i < n; i++) {
        dot(
          pen,
          ...at(i),
          radius,
          labels ? { fill: paper, stroke: ink, width: 1.5 } : { fill: ink },
        );
        if (labels)
          text(pen, labels[i], at(i)[0], at(i)[1] + 1, { align: "center", width: 2 * radius });
      }
    },
  };
}

/** The least and the greatest finite number. */
export function extent(...lists) {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const x of list)
      if (Number.isFinite(x)) [low, high] = [Math.min(low, x), Math.max(high, x)];
  }
  return low <= high ? [low, high] : [0, 1];
}

/** About `count` round numbers from low to high. */
export function ticks(low, high, count) {
  const rough = (high - low) / Math.max(1, count);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((m) => m * power >= 0.75 * rough);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from(
    { length: Math.floor(high / step + 1e-9) - first + 1 },
    (_, i) => (first + i) * step,
  );
}

/**
 * Curves on shared axes. series: [{x, y, colour, width, low, high, fill}], where low and high make
 * a band. levels: [{y, label}] are dashed across; marks: [{x, label, colour}] stand upright.
 * With `byFactors`, each x is a logarithm to base ten. Returns {x(value), y(value)} in pixels.
 */
export function curves(
  pen,
  { series, levels = [], marks = [], xRange, yRange, xLabel, yText, byFactors, left = 56 },
) {
  const { muted, faint } = pen.theme;
  let [x0, x1] = xRange ?? extent(...series.map((s) => s.x));
  let [y0, y1] =
    yRange ??
    extent(
      ...series.flatMap((s) => [s.y, s.low ?? [], s.high ?? []]),
      levels.map((l) => l.y),
    );
  if (y1 - y0 < 1e-12 * Math.abs(y0)) y1 = y0; // or a rounding error would fill the whole chart
  const pad = yRange && y1 > y0 ? 0 : 0.07 * (y1 - y0 || Math.abs(y0) || 1);
  [x1, y0, y1] = [x1 > x0 ? x1 : x0 + 1, y0 - pad, y1 + pad];
  const [top, right, floor] = [8, pen.width - 8, pen.height - (xLabel ? 36 : 20)];
  const x = (value) => left + ((right - left) * (value - x0)) / (x1 - x0);
  const y = (value) => floor - ((floor - top) * (value - y0)) / (y1 - y0);
  const small = { colour: muted, size: 12 };
  for (const tick of ticks(y0, y1, Math.max(2, (floor - top) / 40))) {
    line(
      pen,
      [
        [left, y(tick)],
        [right, y(tick)],
      ],
      { colour: faint },
    );
    text(pen, yText ? yText(tick) : format(tick, 5), left - 6, y(tick), {
      ...small,
      align: "right",
    });
  }
  for (const tick of ticks(x0, x1, Math.min((right - left) / 90, byFactors ? x1 - x0 : Infinity))) {
    const words =
      x1 - x0 >= 1e6 && tick ? `${format(tick / 1e6)}M` : format(byFactors ? 10 ** tick : tick);
    text(pen, words, x(tick), floor + 12, {
      ...small,
      align: x(tick) > right - 20 ? "right" : "center",
    });
  }
  if (xLabel) text(pen, xLabel, (left + right) / 2, floor + 28, { ...small, align: "center" });
  pen.save();
  pen.beginPath();
  pen.rect(left, top - 2, right - left + 2, floor - top + 4);
  pen.clip();
  for (const {
    x: xs,
    y: ys,
    low,
    high,
    fill,
    colour = pen.theme.accent,
    width = 2.5,
    dash,
  } of series) {
    const points = (values) => Array.from(xs, (at, i) => [x(at), y(values[i] ?? NaN)]);
    if (low || fill) {
      pen.beginPath();
      const under = low ? points(low) : Array.from(xs, (at) => [x(at), floor]);
      for (const point of [...points(high ?? ys), ...under.reverse()]) pen.lineTo(...point);
      Object.assign(pen, { fillStyle: colour, globalAlpha: 0.2 }).fill();
    }
    line(pen, points(ys), { colour, width, dash });
  }
  for (const level of levels.filter((one) => one.y >= y0 && one.y <= y1)) {
    line(
      pen,
      [
        [left, y(level.y)],
        [right, y(level.y)],
      ],
      { colour: level.colour ?? muted, dash: [5, 4], width: 1.5 },
    );
    text(pen, level.label ?? "", left + 4, y(level.y) + (y(level.y) < top + 16 ? 9 : -8), small);
  }
  let taken = Infinity; // labels go on from the right, so that the newest is never left out
  for (const { x: at, label, colour = muted } of marks.toReversed()) {
    line(
      pen,
      [
        [x(at), top],
        [x(at), floor],
      ],
      { colour, width: 1.5, alpha: 0.8 },
    );
    if (!label || x(at) > taken) continue;
    const flipped = x(at) + 7 * label.length > Math.min(right, taken);
    const style = { colour, size: 12, bold: true, align: flipped ? "right" : "left" };
    const wide = text(pen, label, x(at) + (flipped ? -4 : 4), top + 6, style);
    taken = x(at) - (flipped ? wide + 8 : 4);
  }
  pen.restore();
  return { x, y };
}
