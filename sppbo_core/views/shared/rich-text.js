// The markup of course/markup.py as elements: `code`, a subscript_{ij} and a power^{α}.
import { h } from "./controls.js";

const MARKED = /(`[^`]*`|[_^]\{.+?\})/;

export function rich(text) {
  const element = (part) => {
    if (part[0] === "`") return h("code", part.slice(1, -1));
    return h(part[0] === "_" ? "sub" : "sup", part.slice(2, -1));
  };
  return h(
    "span",
    text.split(MARKED).map((part, i) => (i % 2 ? element(part) : part)),
  );
}

/** The same for a screen reader. */
export function plain(text) {
  return text.replace(/[_^]\{(.+?)\}/g, " $1").replaceAll("`", "");
}
