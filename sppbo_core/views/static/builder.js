// One solution being built: a picture of it, the stored solutions that it is copied from, and the next choice.
import { box, canvas, text } from "./canvas.js";
import { stackedBars } from "./charts.js";
import { format, h, panel, setText } from "./controls.js";
import { buildButtons, cell, clock, ease, glider, namesFor, steering } from "./of-run.js";
import { drawSolution } from "./solution-map.js";

const [OFFERED, INFEASIBLE, HERE] = [1, 2, 3];

function drawRows(pen, frame, scene, t) {
  const { ink, muted, faint } = pen.theme;
  const [left, right] = [126, 12 + 8.5 * format(frame.stored[0]?.cost ?? frame.cost ?? 100, 4).length];
  const pitch = Math.min(38, (pen.height - 10) / (frame.stored.length + 1));
  const w = (pen.width - left - right) / scene.n;
  const names = namesFor(scene, w);
  const size = Math.min(14, pitch);
  const row = (y, label, colour, cost, drawCell) => {
    text(pen, label, 0, y + pitch / 2 - 1, { colour, size, bold: true, width: left - 4 });
    text(pen, format(cost, 4), pen.width, y + pitch / 2 - 1, { colour: muted, size, align: "right" });
    for (let i = 0; i < scene.n; i++) drawCell({ x: left + i * w, y, w, h: 0.88 * pitch }, i);
  };
  frame.stored.forEach(({ source, values, cost, marks }, r) => {
    const { label, colour } = scene.sources[source];
    const looks = {
      [OFFERED]: { colour, strength: 0.5, stroke: colour, bold: true },
      [INFEASIBLE]: { colour, struck: true },
      [HERE]: { colour, stroke: ink },
    };
    row(r * pitch, label, colour, cost, (place, i) => cell(pen, place, names[values[i]], looks[marks[i]] ?? { colour }));
  });
  const y = frame.stored.length * pitch + 8;
  box(pen, 0, y - 4 - 0.06 * pitch, pen.width, 1, { fill: muted, radius: 0 });
  row(y, "new", ink, frame.cost, (place, i) => {
    const colour = scene.sources[frame.origins[i]]?.colour;
    const [strength, open] = [i === frame.values.length - 1 ? 0.6 * t : 0.6, i === frame.values.length];
    if (colour) cell(pen, place, names[frame.values[i]], { colour, strength, bold: true });
    else cell(pen, place, open ? "?" : "", { strength: 0, stroke: open ? ink : faint });
  });
}

function drawBars(pen, { next, origins }, scene, glide) {
  if (next) {
    const off = [...next.feasible.keys()].filter((j) => !next.feasible[j]);
    const shares = glide(next.shares);
    const sources = scene.sources.map(({ colour }, s) => ({ colour, values: shares[s] }));
    // The scale holds still, so that a slider is seen to move even the tallest bar.
    const totals = next.columns.map((_, j) => shares.reduce((sum, share) => sum + share[j], 0));
    return stackedBars(pen, { labels: next.columns, sources, off, max: Math.max(scene.places ? 0.6 : 1, ...totals), size: 14 });
  }
  const tally = scene.sources.map((_, s) => origins.filter((origin) => origin === s).length);
  const sources = scene.sources.map(({ colour }, s) => ({ colour, values: tally.map((count, c) => (c === s ? count : 0)) }));
  stackedBars(pen, { labels: scene.sources.map(({ label }) => label), sources, value: format, size: 14 });
}

export default function builder(live) {
  const { sliders, viewpoint } = steering(live);
  const story = h("strong", { "aria-live": "polite" });
  const picture = canvas(live, "The new solution, each choice in the colour of its source");
  const rows = canvas(live, "The stored solutions and the new one, as rows");
  const bars = canvas(live, "The probabilities of the next choice, stacked by source");
  const [left, above, below] = [panel("", picture), panel("What it can copy from", rows), panel("", bars)];
  above.firstChild.append(h("span.sp-muted", { style: "font-weight:400" }, "cost"));
  const right = h("div", { style: "display:flex;flex:1.25;flex-direction:column;gap:8px" }, above, below);
  below.style.flex = 1;
  live.root.style.height = "460px";
  live.root.append(h("div.sp-row", buildButtons(live), viewpoint, story), h("div.sp-columns", { style: "flex:1" }, left, right), sliders);

  const [progress, glide] = [clock(live), glider(live)];
  let [made, forward] = [0, false];
  return (frame, scene) => {
    if (frame.values.length !== made) [forward, made] = [frame.values.length === made + 1, frame.values.length];
    const t = ease(progress(made, forward && scene.n < 30 ? 320 : 0));
    left.hidden = !scene.places;
    above.style.height = `${Math.min(236, 44 + 34 * (frame.stored.length + 1))}px`;
    setText(story, frame.story);
    setText(left.heading, `${made} of ${scene.n} choices made`);
    setText(below.heading, frame.next ? `Next: ${frame.next.question}` : `Finished: it costs ${format(frame.cost, 5)}. Its choices came from:`);
    if (scene.places) drawSolution(picture.begin(), frame, scene, (c) => scene.sources[frame.origins[c]].colour, t);
    drawRows(rows.begin(), frame, scene, t);
    drawBars(bars.begin(), frame, scene, glide);
  };
}
