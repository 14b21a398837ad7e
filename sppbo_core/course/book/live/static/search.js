// Search in all pages. The words come in a script of their own, when they are first needed.
import { h } from "./controls.js";
import { fromScript } from "./python.js";

const SHOWN = 12;
const simple = (text) => text.toLowerCase().replaceAll("optimiz", "optimis");

function found(sections, terms) {
  const score = ({ heading, text, page }) => {
    const [above, below] = [simple(heading), simple(`${text} ${page}`)];
    const points = terms.map((term) => 10 * above.includes(term) + Math.min(5, below.split(term).length - 1));
    return points.every(Boolean) ? points.reduce((a, b) => a + b) : 0;
  };
  return sections.map((section) => [score(section), section]).filter(([points]) => points).sort(([a], [b]) => b - a).map(([, section]) => section);
}

function entry({ link, page, heading, text }, [term]) {
  const at = simple(text).indexOf(term);
  const around = at < 0 ? [text.slice(0, 110)] : [at > 40 ? "… " : "", text.slice(Math.max(0, at - 40), at), h("mark", text.slice(at, at + term.length)), text.slice(at + term.length, at + 80)];
  return h("li", h("a", { href: link }, h("b", heading || page), h("small", page), h("span", around, " …")));
}

export function offerSearch(box) {
  const input = box.querySelector("input");
  const [count, list] = [h("p", { role: "status" }), h("ol")];
  const results = box.appendChild(h("div.results", { hidden: true }, count, list));
  let sections, asked;
  const show = () => {
    const terms = simple(input.value).split(/\s+/).filter(Boolean);
    results.hidden = !terms.length;
    if (!sections || !terms.length) return;
    const all = found(sections, terms);
    count.textContent = all.length ? `${all.length} found${all.length > SHOWN ? `; here are the best ${SHOWN}` : ""}` : "Nothing found";
    list.replaceChildren(...all.slice(0, SHOWN).map((section) => entry(section, terms)));
  };
  window.sppboSections = (all) => {
    sections = all;
    show();
  };
  input.oninput = () => {
    if (!asked) fromScript("search.js", () => (count.textContent = "The search's index could not be loaded."));
    asked = true;
    show();
  };
  box.onkeydown = ({ key, target }) => {
    if (key === "Escape") results.hidden = true;
    if (key === "Enter" && target === input) list.querySelector("a")?.click();
  };
  document.addEventListener("click", ({ target }) => (target === input ? show() : (results.hidden = true)));
}
