// A tour or an assignment, finished or not, as a map.
import { dot, line, text } from "../shared/canvas.js";
import { cityMap } from "../plots/charts.js";
import { cell, mix, namesFor } from "../shared/of-run.js";

const LETTERED = 26; // with more cities or locations, they are dots

function drawTour(pen, frame, scene, colourOf, t) {
  const { ink, muted, paper } = pen.theme;
  const few = scene.n <= LETTERED;
  const map = cityMap(pen, scene.places, { margin: few ? 26 : 10 });
  const { values, stored = [] } = frame;
  const ghost = { width: few ? 2 : 1, colour: muted, alpha: Math.min(0.16, 0.7 / stored.length) };
  for (const tour of stored) map.tour(tour.values, ghost);
  pen.lineCap = "round";
  for (let c = 1; c < values.length; c++) {
    const [from, to] = [map.at(values[c - 1]), map.at(values[c])];
    const end = from.map((x, axis) => mix(x, to[axis], c === values.length - 1 ? t : 1));
    line(pen, [from, end], { colour: colourOf(c), width: few ? 6 : 3 });
  }
  const finished = values.length === scene.n;
  if (finished)
    map.edge(values.at(-1), values[0], { colour: ink, width: few ? 3 : 2, dash: [2, 7], alpha: t });
  const radius = scene.n <= 10 ? 16 : few ? 11 : undefined;
  map.cities({ labels: few ? scene.short : undefined, radius });
  if (!values.length || finished) return map;
  const [x, y] = map.at(values.at(-1));
  dot(pen, x, y, (radius ?? 4) + 1, { fill: ink });
  if (few)
    text(pen, scene.short[values.at(-1)], x, y + 1, { colour: paper, align: "center", bold: true });
  return map;
}

function drawAssignment(pen, frame, scene, colourOf, t) {
  const { ink, muted, faint } = pen.theme;
  const [w, tall] =
    scene.n <= 6 ? [Math.min(84, pen.width / 5.2), 34] : scene.n <= LETTERED ? [34, 26] : [14, 12];
  const map = cityMap(pen, scene.places, { margin: w / 2 + 6 });
  // Along a corridor all the arcs lie above the rooms, so the rooms stand low.
  const inLine =
    scene.n <= 6 && scene.locations.every((_, i) => Math.abs(map.at(i)[1] - map.at(0)[1]) < 1);
  pen.save();
  if (inLine) pen.translate(0, pen.height / 2 - tall - 16);
  for (const [a, b, share] of frame.flows) {
    const [[x0, y0], [x1, y1]] = [map.at(a), map.at(b)].sort((p, q) => p[0] - q[0]);
    const [bend, lift] = scene.n <= 6 ? [0.7, tall / 2 - 3] : [0.15, 0];
    pen.beginPath();
    pen.moveTo(x0, y0 - lift);
    pen.quadraticCurveTo(
      (x0 + x1) / 2 + bend * (y1 - y0),
      (y0 + y1) / 2 - lift - bend * (x1 - x0),
      x1,
      y1 - lift,
    );
    const fade = b === frame.values.length - 1 ? t : 1;
    Object.assign(pen, {
      strokeStyle: muted,
      lineWidth: 0.5 + (share * w) / 10,
      globalAlpha: 0.45 * fade,
    }).stroke();
  }
  pen.globalAlpha = 1;
  const names = namesFor(scene, w);
  scene.locations.forEach((location, i) => {
    const [x, y] = map.at(i);
    const place = { x: x - w / 2, y: y - tall / 2, w, h: tall };
    const colour = i < frame.values.length && colourOf(i);
    if (colour)
      cell(pen, place, names[frame.values[i]], {
        colour,
        strength: 0.5,
        stroke: colour,
        bold: true,
      });
    else
      cell(pen, place, i === frame.values.length ? "?" : "", {
        strength: 0,
        stroke: i === frame.values.length ? ink : faint,
      });
    if (scene.n <= 12)
      text(pen, location, x, y + tall / 2 + 10, {
        colour: muted,
        size: 12,
        align: "center",
        width: w,
      });
  });
  pen.restore();
  return map;
}

/**
 * `colourOf(c)` is the colour of choice c; the latest choice is drawn as far as `t`. Returns the
 * map.
 */
export function drawSolution(pen, frame, scene, colourOf, t) {
  return (scene.locations ? drawAssignment : drawTour)(pen, frame, scene, colourOf, t);
}
