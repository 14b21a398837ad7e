// One choice: the equation for the value under the pointer, a column for each value, and the wheel.
import { canvas, dot, line, text } from "./canvas.js";
import { stackedBars } from "./charts.js";
import { button, format, h, panel, percent, setText, symbol } from "./controls.js";
import { clock, glider, mix, steering } from "./of-run.js";

const TURN = 2 * Math.PI;
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const total = (shares, j) => sum(shares.map((share) => share[j]));

/** Each number stands under its symbol, in its source's colour. */
function equation(frame, scene, j) {
  const term = (name, number, colour) => h("span.sp-term", { style: colour && `color:${colour}` }, h("small", name), h("span", number));
  const sign = (words) => term("", words);
  const power = (name, number) => h("span.sp-term.sp-power", h("small", h("i", name)), h("span", format(number)));
  const bracket = scene.sources.flatMap(({ symbol: name, colour }, s) => {
    if (!s) return [term(symbol(name), format(frame.terms[0][j]), colour)];
    return [sign("+"), term([symbol(name), " × count"], `${format(frame.weights[s - 1])} × ${frame.counts[s - 1][j]}`, colour)];
  });
  const top = scene.alpha || scene.beta ? [sign("("), ...bracket, sign(")")] : bracket;
  if (scene.alpha) top.push(power("α", frame.settings.alpha));
  if (scene.beta) top.push(sign("×"), term(h("i", "η"), format(frame.eta[j])), power("β", frame.settings.beta));
  const fraction = (above, below) => h("span.sp-fraction", h("span", above), h("span", below));
  const parts = Array.from(frame.numerators).filter((_, c) => frame.feasible[c] ?? true).map((x) => format(x));
  const spelled = parts.length > 1 && parts.join().length < 36 ? parts.join(" + ") : format(frame.sum);
  const name = h("span", h("i", "p"), `(${scene.columns[j]}) =`);
  const p = h("strong", percent(total(frame.shares, j)));
  if (frame.sum === 0) return [name, p, h("span.sp-muted", "No feasible value has any weight, so RANDOM decides.")];
  return [
    name,
    fraction(top, [h("span.sp-muted", symbol("τ_sum"), " = "), spelled]),
    "=",
    fraction(format(frame.numerators[j]), format(frame.sum)),
    "=",
    p,
  ];
}

/** The rows under the bars: a heading, a colour, and the number in column j. */
function tableRows(scene) {
  const rows = scene.sources.map(({ label, colour }, s) => [label, colour, (frame, j) => frame.terms[s][j] || null]);
  if (scene.beta) rows.push(["heuristic η", null, (frame, j) => frame.eta[j]]);
  rows.push(["numerator", null, (frame, j) => (frame.feasible[j] === 0 ? null : frame.numerators[j])]);
  return rows;
}

function drawWheel(pen, shares, scene, needle) {
  const [x, y, radius] = [pen.width / 2, pen.height / 2, Math.max(1, Math.min(pen.width - 70, pen.height - 50) / 2)];
  const rim = (share, reach) => [x + reach * Math.sin(TURN * share), y - reach * Math.cos(TURN * share)];
  const borders = [];
  let done = 0;
  scene.columns.forEach((name, j) => {
    const start = done;
    scene.sources.forEach(({ colour }, s) => {
      pen.beginPath();
      pen.moveTo(x, y);
      pen.arc(x, y, radius, TURN * (done - 0.25), TURN * ((done += shares[s][j]) - 0.25));
      Object.assign(pen, { fillStyle: colour }).fill();
    });
    if (done - start > 0.002) borders.push(start);
    if (done - start > 0.015) {
      pen.beginPath();
      pen.arc(x, y, radius + 5, TURN * (start - 0.245), TURN * (done - 0.255));
      Object.assign(pen, { strokeStyle: pen.theme.ink, lineWidth: 2 }).stroke();
    }
    const [at, height] = rim((start + done) / 2, radius + 16);
    const align = Math.abs(at - x) < radius / 3 ? "center" : at > x ? "left" : "right";
    const room = align === "center" ? 90 : pen.width / 2 - Math.abs(at - x);
    if (done - start > 0.02) text(pen, name, at, height, { size: 15, bold: true, align, width: room });
  });
  const { ink, paper } = pen.theme;
  for (const share of borders.length > 1 ? borders : []) line(pen, [[x, y], rim(share, radius)], { colour: paper, width: 3 });
  if (needle === null) return;
  pen.lineCap = "round";
  for (const [colour, width] of [[paper, 7], [ink, 4]]) line(pen, [[x, y], rim(needle, 0.88 * radius)], { colour, width });
  dot(pen, x, y, 7, { fill: ink, stroke: paper });
}

export default function microscope(live) {
  const { sliders, viewpoint } = steering(live);
  const formula = h("div.sp-panel.sp-equation");
  const bars = canvas(live, "The probability of each value, stacked by source");
  const [table, switches] = [h("table"), h("div.sp-switches")];
  const left = panel("", h("div.sp-values", bars, table, switches));
  left.firstChild.append(h("span.sp-tip", "click a value to make it infeasible"), viewpoint);
  const wheel = canvas(live, "A roulette wheel with a slice for each feasible value");
  const outcome = h("div.sp-outcome", { "aria-live": "polite" });
  const spinner = (label, times) => button(label, () => live.call("spin", times));
  const right = panel("The wheel", wheel, outcome);
  right.firstChild.append(spinner("Spin", 1), spinner("Spin 1000", 1000));
  live.root.classList.add("sp-microscope");
  live.root.append(formula, h("div.sp-columns", left, right), sliders);

  const [progress, glide] = [clock(live), glider(live)];
  let [rows, chosen, written, ceiling, needle, from, batch] = [null, -1, "", 1, null, 0, 0];

  function lay(frame, scene) {
    const totals = Array.from(scene.possible, (_, j) => total(frame.shares, j));
    ceiling = Math.min(1, Math.max(0.3, 1.3 * Math.max(...totals)));
    rows = [...tableRows(scene), ["drawn", null, null]];
    setText(left.heading, scene.question);
    for (const [label, colour] of rows) {
      table.append(h("tr", { style: colour && `color:${colour}` }, h("th", label), scene.columns.map(() => h("td"))));
    }
    scene.columns.forEach((name, j) => {
      const look = () => {
        if (live.frame.feasible[j]) chosen = j;
        live.redraw();
      };
      const events = { onclick: () => live.call("toggle", j), onpointerenter: look, onfocus: look };
      switches.append(j < scene.possible.length ? h("button", { type: "button", "aria-label": `${name} is feasible`, ...events }) : h("span"));
    });
  }

  return (frame, scene) => {
    if (!rows) lay(frame, scene);
    if (!frame.feasible[chosen]) {
      const totals = Array.from(frame.feasible, (feasible, j) => (feasible ? total(frame.shares, j) : -1));
      chosen = totals.indexOf(Math.max(...totals));
    }
    const key = JSON.stringify([chosen, frame.settings, frame.sce, frame.feasible]);
    if (key !== written) formula.replaceChildren(...equation(frame, scene, chosen));
    written = key;

    // A batch of spins is revealed slowly at first, so that the early frequencies can be seen to wobble.
    const single = frame.hits.length === 1;
    const t = progress(frame.batch, frame.last ? (single ? 900 : 2200) : 0);
    const revealed = single ? Math.floor(t) : Math.ceil(frame.hits.length ** t * t);
    const tally = Array.from(frame.tally);
    for (const j of frame.hits.slice(revealed)) tally[j]--;
    const spins = sum(tally);
    if (frame.batch !== batch) [from, batch] = [(needle ?? 0) % 1, frame.batch];
    needle = frame.last && mix(from, (single ? 2 : 8) + frame.last.luck, 1 - (1 - t) ** 3);

    rows.forEach(([, , number], r) => {
      scene.columns.forEach((_, j) => {
        const place = table.rows[r].cells[j + 1];
        const shown = number ? format(number(frame, j)) : spins ? percent(tally[j] / spins) : "–";
        setText(place, shown === "–" ? "·" : shown);
        place.classList.toggle("sp-off", frame.feasible[j] === 0);
      });
    });
    frame.feasible.forEach((feasible, j) => {
      switches.children[j].ariaPressed = Boolean(feasible);
      switches.children[j].classList.toggle("sp-chosen", j === chosen);
    });

    const shares = glide(frame.shares);
    const pen = bars.begin();
    const max = Math.max(ceiling, ...scene.columns.map((_, j) => total(shares, j)));
    const off = [...frame.feasible.keys()].filter((j) => !frame.feasible[j]);
    const sources = scene.sources.map(({ colour }, s) => ({ colour, values: shares[s] }));
    const { x, y, step } = stackedBars(pen, { labels: scene.columns, sources, max, off, size: 15 });
    pen.fillStyle = pen.theme.ink;
    tally.forEach((hits, j) => {
      const top = Math.max(0, y(hits / (spins || 1)));
      pen.fillRect(x(j) + Math.min(0.37 * step, 32) + 2, top, Math.min(8, 0.1 * step), y(0) - top);
    });
    drawWheel(wheel.begin(), shares, scene, needle);

    const counted = `${format(spins)} ${spins === 1 ? "spin" : "spins"}`;
    let said = spins ? `${counted}: see the thin bars.` : frame.last ? "…" : "Each slice is as large as its probability.";
    if (single && t === 1) {
      const { column, source } = frame.last;
      said = `${scene.columns[column]}, ${source ? "copied from" : "by"} ${scene.sources[source].label} (${counted})`;
    }
    outcome.ariaBusy = t < 1;
    setText(outcome, said);
  };
}
