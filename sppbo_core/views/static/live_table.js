// A table that fills in while Python runs it in the background. See views/live_table.py.
import { button, format, h, select, setText } from "./controls.js";

const BETWEEN_LOOKS = 300; // ms

const line = (tag, cells) => h("tr", cells.map(([text, kind]) => h(tag, { class: kind }, text)));

export default function (live) {
  const running = () => Boolean(live.frame?.running);
  const go = button("Start", () => live.call("running", !running()));
  go.classList.add("sp-play");
  const pickers = Object.fromEntries(
    ["instance", "elite", "repeats", "iterations"].map((name) => [
      name,
      select(name, [], (value) => live.call("choose", name, value)),
    ]),
  );
  const bar = h("progress", { "aria-label": "Finished runs" });
  const [count, status, style] = [h("span"), h("span.sp-muted", { role: "status" }), h("style")];
  const [title, table, note] = [h("div.title"), h("table"), h("div.note")];
  live.root.append(
    style,
    h("div.sp-row", go, Object.values(pickers)),
    h("div.sp-row.lt-progress", bar, count, status),
    h("div.sppbo-sheet.lt-sheet", { tabindex: 0 }, title, table, note),
  );

  const timer = setInterval(() => running() && live.settled && live.set("look"), BETWEEN_LOOKS);
  live.onClose(() => {
    clearInterval(timer);
    if (running()) live.call("running", false); // nobody could stop it once its cell is cleared
  });

  let offered, drawn;
  return (frame, scene) => {
    for (const [name, picker] of Object.entries(pickers)) {
      if (offered !== scene) picker.offer(scene[name]);
      picker.hidden = !scene[name].length;
      if (live.settled) picker.show(frame.chosen[name]);
    }
    offered = scene;
    if (drawn === frame) return;
    drawn = frame;
    setText(style, scene.style);
    setText(go, frame.running ? "Stop" : "Start");
    go.disabled = !frame.running && frame.done === frame.total;
    Object.assign(bar, { max: frame.total, value: frame.done });
    setText(count, `${format(frame.done)} of ${format(frame.total)} runs`);
    setText(status, frame.line);
    setText(title, frame.title);
    setText(note, frame.note);
    table.replaceChildren(
      h("thead", line("th", frame.header)),
      ...frame.blocks.map((rows) => h("tbody", rows.map((row) => line("td", row)))),
    );
  };
}
