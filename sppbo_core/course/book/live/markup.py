"""Prepares a page for `static/page.js`: its cells, the room for its views, and its search words."""

import copy
import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote

from bs4 import BeautifulSoup, Tag
from nbformat import NotebookNode

_TASK = re.compile(r"^(check|predict|quiz)\(", re.MULTILINE)
_TOOLS = """<div class="tools when-live">
<button type="button" class="run" title="Shift + Enter">Run</button>
<button type="button" class="reset" title="Bring back the lesson's own code">Reset</button>
<span class="remark" role="status"></span></div>"""


def fold_code(notebook: NotebookNode) -> None:
    """Fold away the imports, and any code that a slide leaves out, so that the pictures lead."""
    for cell in notebook.cells:
        skipped = cell.metadata.get("slideshow", {}).get("slide_type") == "skip"
        if "hide-input" in cell.metadata.get("tags", []) or (skipped and "import " in cell.source):
            cell.metadata.setdefault("jupyter", {})["source_hidden"] = True


def prepare(body: BeautifulSoup, notebook: NotebookNode) -> list[str]:
    """Mark up the cells, and return the ids of those that hold something for the reader to do."""
    cells: list[dict[str, Any]] = []
    hidden = 0
    for cell in notebook.cells:
        if (element := body.find(id=f"cell-id={cell.id}")) is None:
            continue
        # JupyterLab's names, by which a prediction finds the cells that it hides.
        _add_class(element, "jp-Cell")
        for prose in element.select(".text_cell_render"):
            _add_class(prose, "jp-RenderedMarkdown")
        if "in-jupyter" in cell.metadata.get("tags", []):
            _add_class(element, "unless-live")
        if hidden:
            _add_class(element, "gives-away")
            hidden -= 1
        if cell.cell_type == "code":
            views = cell.metadata.get("sppbo_views", [])
            hidden = max([hidden, *(view["scene"].get("hides", 0) for view in views)])
            _prepare_code(body, element)
            cells.append({"id": cell.id, "source": cell.source, "views": views})
    data = body.new_tag("script", attrs={"type": "application/json", "id": "cells"})
    data.string = json.dumps(cells).replace("<", "\\u003c")
    body.append(data)
    return [cell["id"] for cell in cells if _TASK.search(cell["source"])]


def search_index(bodies: Mapping[Path, BeautifulSoup], names: Mapping[Path, str]) -> bytes:
    """A script with the words under each heading. Solutions and other answers are left out."""
    sections = []
    for path, body in bodies.items():
        title = body.h1.get_text().strip() if body.h1 else path.stem
        for anchor, heading, words in _sections(body):
            link = quote(names[path]) + (f"#{anchor}" if anchor else "")
            sections.append({"link": link, "page": title, "heading": heading, "text": words})
    return f"sppboSections({json.dumps(sections)});\n".encode()


def _prepare_code(body: BeautifulSoup, cell: Tag) -> None:
    if code := cell.select_one(".input_area"):
        code.insert_after(BeautifulSoup(_TOOLS, "html.parser"))
        if summary := cell.select_one(".folded > summary"):  # where the remark can be seen
            summary.extend(cell.select(".remark"))
    outputs = body.new_tag("div", attrs={"class": "outputs jp-OutputArea-output"})
    for area in cell.select(".output_area"):
        if area.select_one(".still img, .sppbo-predict"):
            _add_class(area, "slot view")
            for caption in area.select("figcaption"):
                _add_class(caption, "unless-live")
        elif area.select_one("img"):
            _add_class(area, "slot picture")
        elif area.select_one(".unanswered"):
            _add_class(area, "when-live")
        outputs.append(area.extract())
    for wrapper in cell.select(".output_wrapper"):
        wrapper.decompose()
    cell.append(outputs)


def _sections(body: BeautifulSoup) -> Iterator[tuple[str, str, str]]:
    anchor, heading, words = "", "", list[str]()
    for prose in body.select(".cell:not(.gives-away, .unless-live, .notes) .text_cell_render"):
        for part in copy.copy(prose).find_all(recursive=False):
            if part.name in ("h1", "h2", "h3"):
                if heading or words:
                    yield anchor, heading, " ".join(words)
                anchor, heading, words = str(part.get("id", "")), _readable(part), []
            elif part.name != "details":
                words.append(_readable(part))
    if heading or words:
        yield anchor, heading, " ".join(words)


def _readable(part: Tag) -> str:
    """Its text, with LaTeX cut down to what one would type: w_total, or τ_init."""
    text = part.get_text(" " if part.name == "table" or part.select_one("table") else "")
    text = re.sub(r"\$\$.*?\$\$|\\color\{#\w+\}|\\(text|math\w+)", "", text, flags=re.DOTALL)
    for name, letter in {"tau": "τ", "alpha": "α", "beta": "β", "eta": "η", "cdot": "·"}.items():
        text = text.replace(f"\\{name}", letter)
    return " ".join(re.sub(r"[${}\\]", "", text).split())


def _add_class(element: Tag, name: str) -> None:
    element["class"] = " ".join([*element.get_attribute_list("class"), name])
