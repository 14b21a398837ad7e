"""A lecture's page: its cells are gathered into slides, which print one to a sheet."""

from bs4 import BeautifulSoup
from nbformat import NotebookNode

from .covers import fold_around
from .pages import cells_in, is_lecture

__all__ = ["gather", "is_lecture"]

_BAR = """<p class="deck-bar"><button type="button" id="present" hidden>Present</button>
Print this page for a PDF with a slide on each sheet.
<label><input type="checkbox" id="with-notes"> Print the notes too</label></p>"""


def gather(body: BeautifulSoup, notebook: NotebookNode) -> None:
    """What the room does not see gets the class "aside", and a speaker's note also "notes"."""
    slide = None
    for cell, inner in cells_in(body, notebook):
        element = fold_around(inner) or inner
        kind = cell.metadata.get("slideshow", {}).get("slide_type", "")
        more = {"notes": ["aside", "notes"], "skip": ["aside"]}.get(kind, [])
        if "hide-input" in cell.metadata.get("tags", []):
            more.append("hide-input")
        element["class"] = " ".join([*element.get_attribute_list("class"), *more])
        if kind == "slide" or slide is None:
            slide = element.wrap(body.new_tag("section", attrs={"class": "slide"}))
        else:
            slide.append(element)
    body.insert(0, BeautifulSoup(_BAR, "html.parser"))
