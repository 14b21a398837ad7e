// Search in all pages. The words come in a script of their own, when they are first needed.
import { h } from "../../../views/shared/controls.js";

const SHOWN = 12;
const GREEK = { alpha: "α", beta: "β", eta: "η", rho: "ρ", tau: "τ" };
const [BEFORE, AFTER] = ["(?<![\\p{L}\\p{N}])", "(?![\\p{L}\\p{N}])"];

/**
 * The words of a question, without the punctuation around them. An underscore is part of a name.
 */
function termsOf(question) {
  const words = question.toLowerCase().split(/\s+/).filter(Boolean);
  const bare = words
    .map((word) => word.replace(/^[^\p{L}\p{N}_]+|[^\p{L}\p{N}_]+$/gu, ""))
    .filter(Boolean);
  return bare.length ? bare : words;
}

/**
 * Finds the words that begin with a term. A Greek letter is found by its name too, as a whole word.
 */
function finder(term) {
  const greek = Object.entries(GREEK).find((names) => names.includes(term));
  if (greek) return new RegExp(`${BEFORE}${greek[0]}${AFTER}|${greek[1]}`, "giu");
  const escaped = term
    .replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")
    .replace(/(?<=\p{L}{3})i[sz](?=[aei])/gu, "i[sz]");
  const letters = escaped.replace(/^[a-z]+(?=_)/, (name) => `(?:${name}|${GREEK[name] ?? name})`);
  return new RegExp(BEFORE + letters, "giu");
}

/** The best first. A term counts most in a heading, and where it is defined, which is in bold. */
function found(sections, finders) {
  const score = ({ heading, bold, text, page }) => {
    const points = finders.map((term) => {
      const count = (words) => words.match(term)?.length ?? 0;
      return (
        10 * Boolean(count(heading)) +
        8 * Boolean(count(bold)) +
        Math.min(5, count(`${text} ${page}`))
      );
    });
    return points.every(Boolean) ? points.reduce((a, b) => a + b) : 0;
  };
  return sections
    .map((section) => [score(section), section])
    .filter(([points]) => points)
    .sort(([a], [b]) => b - a)
    .map(([, section]) => section);
}

function entry({ link, page, heading, text }, [term]) {
  const [{ 0: hit, index: at } = {}] = text.matchAll(term);
  const around = hit
    ? [
        at > 40 ? "… " : "",
        text.slice(Math.max(0, at - 40), at),
        h("mark", hit),
        text.slice(at + hit.length, at + 80),
      ]
    : [text.slice(0, 110)];
  return h(
    "li",
    h("a", { href: link }, h("b", heading || page), h("small", page), h("span", around, " …")),
  );
}

/** What a prediction covers is found only once `isAnswered(its name)`. */
export function offerSearch(box, isAnswered) {
  const input = box.querySelector("input");
  const [count, list] = [h("p", { role: "status" }), h("ol")];
  const results = box.appendChild(h("div.results", { hidden: true }, count, list));
  let sections, asked;
  const show = () => {
    const finders = termsOf(input.value).map(finder);
    results.hidden = !finders.length;
    list.replaceChildren();
    if (!sections || !finders.length) return;
    const all = found(
      sections.filter(({ after }) => after.every(isAnswered)),
      finders,
    );
    count.textContent = all.length
      ? `${all.length} found${all.length > SHOWN ? `; here are the best ${SHOWN}` : ""}`
      : "Nothing found";
    list.replaceChildren(...all.slice(0, SHOWN).map((section) => entry(section, finders)));
  };
  window.sppboSections = (all) => {
    sections = all;
    show();
  };
  input.oninput = () => {
    if (!asked)
      window.sppbo.fromScript(
        "search.js",
        () => (count.textContent = "The search's index could not be loaded."),
      );
    asked = true;
    show();
  };
  if (input.value) input.oninput(); // it was typed in before this script was there
  box.onkeydown = ({ key, target }) => {
    if (key === "Escape") results.hidden = true;
    if (key === "Enter" && target === input) list.querySelector("a")?.click();
  };
  document.addEventListener("click", ({ target }) =>
    target === input ? show() : (results.hidden = true),
  );
}
