"""The words of the book, for `runtime/search.js`."""

import json
import re
from collections.abc import Iterable
from typing import Any

from bs4 import BeautifulSoup, Tag

from ..covers import predictions_over
from ..pages import Page


def words_of(body: BeautifulSoup) -> list[dict[str, Any]]:
    """The words under each heading. Hints, solutions and notes are left out."""
    return [
        section | {part: " ".join(section[part]) for part in ("text", "bold")}
        for section in _sections(body)
    ]


def index(pages: Iterable[Page]) -> bytes:
    """A script with the words of all pages."""
    sections = []
    for page in pages:
        for section in map(dict, page.words):
            link = page.link + f"#{section.pop('anchor')}".rstrip("#")
            sections.append(section | {"link": link, "page": page.title})
    return f"sppboSections({json.dumps(sections)});\n".encode()


def _sections(body: BeautifulSoup) -> list[dict[str, Any]]:
    """A section ends at a heading, and at the edge of what a prediction covers.

    `after` names the predictions that must be answered before the section is found.
    """
    sections: list[dict[str, Any]] = []
    heading, anchor, heading_after = "", "", list[str]()
    for cell in body.select(".cell:not(.unless-live, .notes, .notes *)"):
        after = predictions_over(cell)
        for part in cell.select(".text_cell_render > :not(details)"):
            is_heading = part.name in ("h1", "h2", "h3")
            if is_heading:
                heading, anchor, heading_after = _readable(part), str(part.get("id", "")), after
            if is_heading or not sections or sections[-1]["after"] != after:
                shown = heading if set(heading_after) <= set(after) else ""
                sections.append(
                    {"anchor": anchor, "heading": shown, "after": after, "text": [], "bold": []}
                )
            if not is_heading:
                sections[-1]["text"].append(_readable(part))
                terms = map(_readable, part.select("strong"))
                sections[-1]["bold"] += [term for term in terms if len(term.split()) <= 3]
    return sections


def _readable(part: Tag) -> str:
    """Its text, with LaTeX cut down to what one would type: w_total, or τ_init."""
    text = part.get_text(" " if part.name == "table" or part.select_one("table") else "")
    text = re.sub(r"\$\$.*?\$\$|\\color\{#\w+\}|\\(text|math\w+)", "", text, flags=re.DOTALL)
    for name, letter in {"tau": "τ", "alpha": "α", "beta": "β", "eta": "η", "cdot": "·"}.items():
        text = text.replace(f"\\{name}", letter)
    return " ".join(re.sub(r"[${}\\]", "", text).split())
