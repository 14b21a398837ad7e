// Each population as shelves of cards. A column is one SCE, and a shelf spans the SCEs that feed it.
import { box, canvas, text } from "./canvas.js";
import { format, h, panel, select } from "./controls.js";

const LABELS = 134; // pixels for the rows' names
const SLOWEST = 450; // ms that a card takes to move, if the next iteration leaves it the time

/** Where everything belongs: the rows' names, the shelves, and the cards by a key that lasts. */
function arrange(pen, frame) {
  const column = (pen.width - LABELS) / frame.new.length;
  const room = 7 * format(frame.cost, 4).length + 6;
  const lines = frame.shelves.map(({ size, shelves }) => {
    const perLine = Math.max(1, Math.floor((pen.width - LABELS) / shelves.length / room));
    return size <= 3 * perLine ? Math.ceil(size / perLine) : 1;
  });
  const unit = Math.min(34, pen.height / lines.reduce((sum, n) => sum + 0.35 + 0.65 * n, 1));
  const made = (sce) => ({ x: LABELS + sce * column + 2, y: 2, w: column - 4, h: unit - 4 });
  const [rows, boards, cards] = [[], [], new Map()];
  let top = unit;
  frame.shelves.forEach(({ name, size, shelves }, r) => {
    const { colour, label } = frame.sources[r];
    const [height, perLine] = [unit * (0.35 + 0.65 * lines[r]), Math.ceil(size / lines[r])];
    rows.push({ label, colour, y: top + height / 2 });
    for (const { from, to, cards: held } of shelves) {
      const board = { x: LABELS + from * column + 1, y: top + 1, w: (to + 1 - from) * column - 2, h: height - 2 };
      boards.push({ ...board, colour, seen: from <= frame.sce && frame.sce <= to });
      const [w, tall] = [(board.w - 2) / perLine, (board.h - 2) / lines[r]];
      held.forEach(([cost, born, sce, seen], place) => {
        const [x, y] = [board.x + 1 + (place % perLine) * w, board.y + 1 + Math.floor(place / perLine) * tall];
        const to = { x: x + 1, y: y + 1, w: w - 2, h: tall - 2 };
        const key = `${name} ${from} ${born} ${sce}`;
        // A personal shelf lies below its SCE. Ten cards crossing the other rows would hide them.
        const start = shelves.length === frame.new.length ? { ...to, y: to.y - 6, h: 0 } : made(sce);
        cards.set(key, { to, from: born === frame.iteration ? start : to, exit: size > 1 ? 30 : 0, cost, colour, seen });
      });
    }
    top += height;
  });
  return { rows, boards, cards, made, unit, column };
}

function drawCard(pen, { x, y, w, h: height }, { cost, colour, seen, alpha = seen ? 0.42 : 0.12 }) {
  if (w < 1) return;
  box(pen, x, y, w, height, { fill: pen.theme.paper, radius: 3 });
  box(pen, x, y, w, height, { fill: colour, alpha, radius: 3 });
  const words = format(cost, 4);
  const size = Math.min(16, height - 1, (w - 2) / (0.53 * words.length));
  const style = { size: Math.floor(size), align: "center", bold: seen, colour: seen ? pen.theme.ink : pen.theme.muted };
  if (size >= 9) text(pen, words, x + w / 2, y + height / 2 + 1, style);
}

export function shelvesPanel(live) {
  const picture = canvas(live, "Each population as a shelf of solutions with their costs, the oldest on the left");
  const sce = select("as seen by SCE", [], (number) => live.set("sce", number));
  const element = panel(h("span", "Stored solutions ", h("span.sp-aside", "a card shows a cost; oldest on the left")), picture);
  element.firstChild.append(sce);
  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  let [shown, before, current, changed, duration, offered, column] = [{}, new Map(), new Map(), 0, 0, 0, 1];
  picture.addEventListener("click", (event) => {
    const [x] = picture.at(event);
    if (x > LABELS) live.set("sce", Math.floor((x - LABELS) / column));
  });

  live.onDraw((frame) => {
    if (offered !== frame.new.length) sce.offer([...frame.new.keys()]);
    offered = frame.new.length;
    if (live.settled) sce.show(frame.sce);
    const [pen, now] = [picture.begin(), performance.now()];
    const layout = arrange(pen, frame);
    if (frame.iteration !== shown.iteration || frame.start !== shown.start) {
      // Cards travel only when the eye can follow them: one iteration at a time, and slowly.
      const followed = frame.start === shown.start && frame.iteration === shown.iteration + 1;
      const slow = !live.playing || (frame.speed ?? Infinity) <= 3;
      duration = followed && slow && !calm.matches ? Math.min(SLOWEST, live.playing ? 800 / frame.speed : SLOWEST) : 0;
      [before, changed, shown] = [current, now, frame];
    }
    [current, column] = [layout.cards, layout.column];
    const t = duration ? Math.min(1, (now - changed) / duration) : 1;
    const eased = t * t * (3 - 2 * t);
    const { ink, muted, faint } = pen.theme;

    text(pen, "just created", 0, layout.unit / 2, { colour: muted, size: 14 });
    frame.new.forEach((cost, a) => {
      const place = layout.made(a);
      drawCard(pen, place, { cost, colour: muted, seen: a === frame.sce, alpha: 0.14 });
      if (a === frame.sce) box(pen, place.x, place.y, place.w, place.h, { stroke: ink, width: 2, radius: 3 });
    });
    for (const { label, colour, y } of layout.rows) text(pen, label, 0, y, { colour, size: 14, bold: true, width: LABELS - 2 });
    for (const { x, y, w, h: height, colour, seen } of layout.boards) {
      box(pen, x, y, w, height, { stroke: seen ? colour : faint, width: seen ? 1.5 : 1 });
    }
    pen.globalAlpha = 1 - eased;
    for (const [key, card] of t < 1 ? before : []) {
      if (!current.has(key)) drawCard(pen, { ...card.to, x: card.to.x - card.exit * eased }, card);
    }
    pen.globalAlpha = 1;
    for (const [key, card] of current) {
      const from = before.get(key)?.to ?? card.from;
      const between = Object.entries(card.to).map(([side, end]) => [side, from[side] + eased * (end - from[side])]);
      drawCard(pen, Object.fromEntries(between), card);
    }
    if (t < 1) live.redraw();
  });
  return element;
}
