// Fig. 1 on a canvas, the equation above it, and the weights beside it.
import { canvas } from "../shared/canvas.js";
import { button, format, h, logSlider, panel, setText, slider } from "../shared/controls.js";
import { drawGraph, equation, sub, tinted } from "../shared/figure1.js";

const PAPER_TOTALS = [0.75, 1.5, 3, 6, 12, 24, 48, 96, 192];

function weights({ populations }) {
  const row = (tag, cells) =>
    h(
      "tr",
      cells.map((cell) => h(tag, cell)),
    );
  const sum = (part) =>
    populations.reduce((total, p) => total + (p.name === "elite" ? 0 : part(p)), 0);
  const all = (p) => p.weight * p.size * p.copies;
  const seen = (p) => p.weight * p.size;
  const body = populations.map((p) => {
    const sees = ["finder", "one"].includes(p.range) ? `0 or ${format(seen(p))}` : format(seen(p));
    return row("td", [
      tinted("b", p.colour, p.name),
      format(p.weight),
      `× ${p.size * p.copies}`,
      format(all(p)),
      sees,
    ]);
  });
  return [
    h("thead", row("th", ["", "each weighs", "stored", "in all", "one SCE sees"])),
    h("tbody", body),
    h(
      "tfoot",
      row("td", [
        "without elite",
        "",
        h("span", sub("w", "total"), " ="),
        h("b", format(sum(all))),
        h("b", format(sum(seen))),
      ]),
    ),
  ];
}

export default function diagram(live) {
  const [menu, formula, table] = [
    h("div.sp-row.sp-diagram-menu"),
    h("div.sp-diagram-equation"),
    h("table"),
  ];
  const picture = canvas(
    live,
    "Populations and SCEs, joined by arrows. Choose an SCE with a click or the arrow keys",
  );
  const [graph, key] = [panel("", picture), h("span.sp-muted")];
  graph.firstChild.append(key);
  const move = (name) => (value) => live.set("slider", name, value);
  const sliders = {
    w_total: logSlider("w_total", { min: 0.1, max: 2000, marks: PAPER_TOTALS }, move("w_total")),
    w_elite: logSlider("w_elite", { min: 0.01, max: 100, marks: [0.1, 1, 10] }, move("w_elite")),
    k: slider("k", { min: 1, max: 25, hint: "size of ib" }, move("k")),
    k_new: slider("k_new", { min: 1, max: 12, hint: "SCEs" }, move("k_new")),
  };
  const body = h(
    "div.sp-columns.sp-diagram.sp-dense",
    graph,
    panel("The weights", h("div.sp-diagram-table", table)),
  );
  const bar = h("div.sp-row", Object.values(sliders));
  live.root.append(menu, formula, body, bar);

  let [focus, count, written, buttons] = [null, 1, null, null];
  const look = (sce) => {
    focus = Math.max(0, Math.min(count - 1, sce));
    live.redraw();
  };
  picture.tabIndex = 0;
  picture.onclick = (event) =>
    look(Math.floor((count * picture.at(event)[0]) / picture.clientWidth));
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
    body.lastChild.hidden = bar.hidden = !frame.withWeights;
    if (written !== frame) {
      written = frame;
      buttons.forEach((element, i) =>
        element.setAttribute("aria-pressed", frame.menu[i] === frame.chosen),
      );
      formula.replaceChildren(...equation(frame));
      table.replaceChildren(...weights(frame));
      setText(graph.heading, frame.also ? `${frame.title} = ${frame.also}` : frame.title);
      const hidden = frame.hidden ? `${frame.hidden} more SCEs not shown · ` : "";
      setText(key, `${hidden}circle: SCE · solid: influences · dotted: feeds`);
    }
    if (live.settled)
      for (const [name, value] of Object.entries(frame.sliders)) sliders[name].show(value);
    count = frame.nodes.filter((node) => node.row === "sce").length;
    focus = Math.min(focus ?? (count - 1) >> 1, count - 1);
    picture.dataset.sce = focus;
    drawGraph(picture.begin(), frame, focus);
  };
}
