// Fig. 1 on a canvas, the equation above it, and the weights beside it.
import { box, canvas, dot, line, text } from "./canvas.js";
import { button, format, h, logSlider, panel, setText, slider } from "./controls.js";

const RADIUS = 15;
const PAPER_TOTALS = [0.75, 1.5, 3, 6, 12, 24, 48, 96, 192];
const sub = (base, index) => h("span", h("i", base), h("sub", index));
const tinted = (tag, colour, ...children) => h(tag, { style: `color:${colour}` }, ...children);

function equation({ populations, w_r, random, equation: number }) {
  const terms = populations.flatMap(({ name, weight, colour }) => [
    " + ",
    tinted("b", colour, `${format(weight)} · `, sub("n", `${name},ij`)),
  ]);
  const first = tinted("b", random, w_r === null ? sub("w", "r") : format(w_r));
  const above = h("span", "(", first, ...terms, ")", h("sup", "α"), " ", sub("η", "ij"), h("sup", "β"));
  const fraction = h("span.sp-diagram-fraction", above, sub("τ", "sum"));
  return [h("span", sub("p", "ij"), " ="), fraction, h("span.sp-muted", `Eq. ${number}`)];
}

function weights({ populations }) {
  const row = (tag, cells) => h("tr", cells.map((cell) => h(tag, cell)));
  const sum = (part) => populations.reduce((total, p) => total + (p.name === "elite" ? 0 : part(p)), 0);
  const all = (p) => p.weight * p.size * p.copies;
  const seen = (p) => p.weight * p.size;
  const body = populations.map((p) => {
    const sees = ["finder", "one"].includes(p.range) ? `0 or ${format(seen(p))}` : format(seen(p));
    return row("td", [tinted("b", p.colour, p.name), format(p.weight), `× ${p.size * p.copies}`, format(all(p)), sees]);
  });
  return [
    h("thead", row("th", ["", "each weighs", "stored", "in all", "one SCE sees"])),
    h("tbody", body),
    h("tfoot", row("td", ["without elite", "", h("span", sub("w", "total"), " ="), h("b", format(sum(all))), h("b", format(sum(seen)))])),
  ];
}

/** Stored solutions as strips of components. The broad outline marks component i. */
function strips(pen, x, y, width, count, colour) {
  const [cells, height] = [width > 40 ? 7 : 3, count > 3 ? 5 : 8];
  const [step, top] = [width / cells, y - (count * (height + 1)) / 2];
  pen.fillStyle = colour;
  for (let s = 0; s < count; s++) {
    for (let i = 0; i < cells; i++) {
      pen.globalAlpha = i === cells >> 1 ? 1 : 0.35;
      pen.fillRect(x - width / 2 + i * step, top + s * (height + 1), step - 1, height);
    }
  }
  pen.globalAlpha = 1;
  box(pen, x - step / 2 - 1.5, top - 1, step + 2, count * (height + 1) + 1, { stroke: pen.theme.ink, width: 1.5, radius: 1 });
}

function drawBox(pen, { x, y, w, height, row, label, note, colour, size }, lit) {
  const { paper, muted, ink } = pen.theme;
  box(pen, x - w / 2, y - height / 2, w, height, { fill: paper, radius: 6 });
  box(pen, x - w / 2, y - height / 2, w, height, { fill: colour, alpha: lit ? 0.16 : 0.04, stroke: lit ? colour : `${colour}70`, width: lit ? 2 : 1, radius: 6 });
  if (row !== "shared") {
    text(pen, label, x, y - 8, { align: "center", colour: lit ? ink : muted, bold: lit, size: w < 24 ? 11 : 13, width: w + 2 });
    return strips(pen, x, y + 9, Math.min(w - 6, 56), 1, colour);
  }
  const side = size && w > 150 ? 52 : 0;
  if (side) strips(pen, x - w / 2 + 30, y, 44, Math.min(size, 7), colour);
  const middle = { align: "center", width: w - side - 6 };
  text(pen, label, x + side / 2, y - 9, { ...middle, size: 15, bold: true });
  text(pen, note, x + side / 2, y + 10, { ...middle, size: 12, colour: muted });
}

function arrow(pen, [x0, y0], [x1, y1], look) {
  const [angle, size] = [Math.atan2(y1 - y0, x1 - x0), 4 + 2.2 * look.width];
  const back = (turn, length) => [x1 - length * Math.cos(angle + turn), y1 - length * Math.sin(angle + turn)];
  line(pen, [[x0, y0], back(0, 0.8 * size)], look);
  pen.beginPath();
  for (const point of [[x1, y1], back(0.42, size), back(-0.42, size)]) pen.lineTo(...point);
  Object.assign(pen, { fillStyle: look.colour, globalAlpha: look.alpha }).fill();
  pen.globalAlpha = 1;
}

/** The two arrows between a box and an SCE run side by side. */
function drawEdge(pen, from, sce, feeds, lit) {
  const shared = from.row === "shared";
  if (shared && feeds && !lit) return;
  const reach = Math.max(0, from.w / 2 - 14);
  const x = from.x + Math.max(-reach, Math.min(reach, (sce.x - from.x) * (shared ? 0.2 : 1)));
  const y = from.y + ((shared ? 1 : -1) * (from.height + 4)) / 2;
  const angle = Math.atan2(y - sce.y, (x - sce.x) * (lit ? 1 : 0.12)); // faint ones land on top
  const aside = from.size ? (feeds ? 1 : -1) * (lit ? 4 : 3) : 0;
  const [dx, dy] = [-aside * Math.sin(angle), aside * Math.cos(angle)];
  const ends = [[x + dx, y + dy], [sce.x + (RADIUS + 5) * Math.cos(angle) + dx, sce.y + (RADIUS + 5) * Math.sin(angle) + dy]];
  const look = { colour: from.colour, width: lit ? 2.2 : 1, alpha: lit ? 1 : shared ? 0.3 : 0.5, dash: feeds ? [2, 3] : [] };
  arrow(pen, ...(feeds ? ends.reverse() : ends), look);
}

function drawGraph(pen, { nodes, edges }, focus) {
  const placed = nodes.map((node) => {
    const shared = node.row === "shared";
    const w = Math.min(node.width * pen.width - (shared ? 12 : 4), node.row === "personal" ? 72 : 210);
    return { ...node, x: node.x * pen.width, y: node.y * pen.height, w, height: shared ? 54 : 38 };
  });
  const near = edges.filter((edge) => edge.sce === focus);
  for (const edge of [...edges.filter((far) => far.sce !== focus), ...near]) {
    drawEdge(pen, placed[edge.box], placed[edge.sce], edge.feeds, edge.sce === focus);
  }
  placed.forEach((node, i) => {
    if (node.row !== "sce") return drawBox(pen, node, near.some((edge) => edge.box === i));
    const { ink, paper, muted } = pen.theme;
    dot(pen, node.x, node.y, RADIUS, { fill: i === focus ? ink : paper, stroke: i === focus ? ink : muted, width: 1.5 });
    text(pen, node.label, node.x, node.y + 1, { align: "center", size: 14, bold: i === focus, colour: i === focus ? paper : ink });
  });
}

export default function diagram(live) {
  const [menu, formula, table] = [h("div.sp-row.sp-diagram-menu"), h("div.sp-diagram-equation"), h("table")];
  const picture = canvas(live, "Populations and SCEs, joined by arrows. Choose an SCE with a click or the arrow keys");
  const [graph, key] = [panel("", picture), h("span.sp-muted")];
  graph.firstChild.append(key);
  const move = (name) => (value) => live.set("slider", name, value);
  const sliders = {
    w_total: logSlider("w_total", { min: 0.1, max: 2000, marks: PAPER_TOTALS }, move("w_total")),
    w_elite: logSlider("w_elite", { min: 0.01, max: 100, marks: [0.1, 1, 10] }, move("w_elite")),
    k: slider("k", { min: 1, max: 25, hint: "size of ib" }, move("k")),
    k_new: slider("k_new", { min: 1, max: 12, hint: "SCEs" }, move("k_new")),
  };
  const body = h("div.sp-columns.sp-diagram", graph, panel("The weights", h("div.sp-diagram-table", table)));
  live.root.append(menu, formula, body, h("div.sp-row", Object.values(sliders)));

  let [focus, count, written, buttons] = [null, 1, null, null];
  const look = (sce) => {
    focus = Math.max(0, Math.min(count - 1, sce));
    live.redraw();
  };
  picture.tabIndex = 0;
  picture.onclick = (event) => look(Math.floor((count * picture.at(event)[0]) / picture.clientWidth));
  picture.onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    look(focus + step);
  };

  function addMenu(keys) {
    buttons = keys.map((name) => {
      const [, family, number = name] = name.match(/^(\D+)(\d)$/) ?? [];
      const element = button(number, () => live.set("choose", name));
      element.setAttribute("aria-label", name);
      if (number === "1") menu.append(h("span.sp-muted", family));
      menu.append(element);
      return element;
    });
    menu.hidden = !keys.length;
  }

  return (frame) => {
    if (!buttons) addMenu(frame.menu);
    if (written !== frame) {
      written = frame;
      buttons.forEach((element, i) => element.setAttribute("aria-pressed", frame.menu[i] === frame.chosen));
      formula.replaceChildren(...equation(frame));
      table.replaceChildren(...weights(frame));
      setText(graph.heading, frame.also ? `${frame.title} = ${frame.also}` : frame.title);
      setText(key, `${frame.hidden ? `${frame.hidden} more SCEs not shown · ` : ""}circle: SCE · solid: influences · dotted: feeds`);
    }
    if (live.settled) for (const [name, value] of Object.entries(frame.sliders)) sliders[name].show(value);
    count = frame.nodes.filter((node) => node.row === "sce").length;
    focus = Math.min(focus ?? (count - 1) >> 1, count - 1);
    picture.dataset.sce = focus;
    drawGraph(picture.begin(), frame, focus);
  };
}
