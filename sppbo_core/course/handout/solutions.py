"""Finds the solutions in a notebook and takes them out. It also says where one may have stayed.

A solution is a fold whose summary says so, a cell with the tag "solution", or the lines between
nbgrader's markers.
"""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from bs4 import BeautifulSoup
from nbformat import NotebookNode

from ..folds import FOLD

# In lower case and without accents.
_SOLUTION = re.compile(
    r"\b(solutions?|answers?|\w*(losung|loesung)\w*|\w*antwort(en)?|solucion(es)?|respuestas?|"
    r"soluzion[ei]|rispost[ae]|soluc(ao|oes)|respostas?|corriges?|reponses?|oplossing(en)?|"
    r"uitwerking(en)?|antwoord(en)?|l[oø]sning\w*|ratkaisu|rozwiazani[ea]|reseni|megoldas|cozum|"
    r"решени[ея]|ответ|λυση)\b|解答|答案"
)
_HINT = re.compile(
    r"\b(hints?|tips?|clues?|tipps?|hinweise?|indices?|indications?|astuces?|pistas?|dicas?|"
    r"suggerimento|wskazowka|подсказка)\b|提示|ヒント"
)
_TAGS = {"solution", "solutions"}
_DETAILS = re.compile(r"<(/?)details\b[^>]*>", re.IGNORECASE)
_HEADING = re.compile(r"^ *(?:#{1,6} +(.+)|\*\*(.+?)\*\*)", re.MULTILINE)
_MARKER = re.compile(r"^( *|\t*)[#=<!-]+ *(BEGIN|END) (SOLUTION|HIDDEN TESTS)\b", re.MULTILINE)
_BLANK_CODE = "...  # Write your answer here."
_BLANK_TEXT = "*Write your answer here.*"


class Fold(NamedTuple):
    """A `<details>` in a text. Its `kind` is "solution", "hint", "cover" or "other"."""

    start: int
    end: int
    summary: str
    kind: str


def folds_in(text: str) -> Iterator[Fold]:
    """Each fold, before those within it. One that is never closed goes on to the end."""
    tags = list(_DETAILS.finditer(text))
    for place, opening in enumerate(tags):
        if opening[1]:
            continue
        depth, end = 0, len(text)
        for tag in tags[place:]:
            depth += -1 if tag[1] else 1
            if depth == 0:
                end = tag.end()
                break
        # Its summary comes before any other fold begins.
        head_end = tags[place + 1].start() if place + 1 < len(tags) else len(text)
        head = BeautifulSoup(text[opening.start() : head_end], "html.parser")
        summary = " ".join(head.summary.get_text().split()) if head.summary else ""
        classes = head.details.get_attribute_list("class") if head.details else []
        yield Fold(opening.start(), end, summary, _kind(summary, set(classes)))


def _kind(summary: str, classes: set[str | None]) -> str:
    if FOLD in classes:
        return "cover"
    for kind in "solution", "hint":
        if kind in classes:
            return kind
    words = _bare(summary)
    solution, hint = _SOLUTION.search(words), _HINT.search(words)
    if hint and not (solution and solution.start() < hint.start()):
        return "hint"
    # In this course a tour is a solution too, as in "Why is a solution a vector?".
    is_question = summary.endswith("?") and len(words.split()) > 4
    if solution and (solution.start() == 0 or not is_question):
        return "solution"
    return "other"


def _bare(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    without_accents = "".join(c for c in letters if not unicodedata.combining(c))
    return " ".join(re.sub(r"[\W\d_]", " ", without_accents).split())


def solution_folds(text: str) -> list[Fold]:
    """The folds that hold a solution, without those that lie within another such fold."""
    found: list[Fold] = []
    for fold in folds_in(text):
        if fold.kind == "solution" and not (found and fold.start < found[-1].end):
            found.append(fold)
    return found


def without_folds(text: str) -> str:
    for fold in reversed(solution_folds(text)):
        text = text[: fold.start].rstrip() + text[fold.end :]
    return text


def is_tagged(cell: NotebookNode) -> bool:
    return any(tag.casefold() in _TAGS for tag in cell.metadata.get("tags", []))


def has_markers(text: str) -> bool:
    return any(found[3] == "SOLUTION" for found in _MARKER.finditer(text))


def holds_one(cell: NotebookNode) -> bool:
    is_for_nbgrader = cell.metadata.get("nbgrader", {}).get("solution", False)
    has_fold = cell.cell_type != "code" and bool(solution_folds(cell.source))
    return is_for_nbgrader or has_fold or is_tagged(cell) or has_markers(cell.source)


def blanked(cell: NotebookNode) -> str:
    """Its source, with room for an answer where nbgrader's markers or metadata say one is."""
    blank = _BLANK_CODE if cell.cell_type == "code" else _BLANK_TEXT
    if cell.metadata.get("nbgrader", {}).get("solution") and not has_markers(cell.source):
        return blank
    kept, is_inside = [], False
    for line in cell.source.split("\n"):
        marker = _MARKER.match(line)
        if marker is None and not is_inside:
            kept.append(line)
        elif marker is not None:
            indent, edge, what = marker.groups()
            if is_inside == (edge == "BEGIN"):
                raise ValueError(f"the marker {edge} {what} lacks its partner")
            is_inside = edge == "BEGIN"
            if is_inside and what == "SOLUTION":
                kept.append(indent + blank)
    if is_inside:
        raise ValueError("a marker BEGIN lacks its END")
    return "\n".join(kept)


def suspects(cell: NotebookNode) -> list[str]:
    """In words, what in a cell could be a solution that is not known as one."""
    found = []
    hints = [fold for fold in folds_in(cell.source) if fold.kind == "hint"]
    for fold in folds_in(cell.source):
        if fold.kind == "other" and not any(h.start < fold.start < h.end for h in hints):
            found.append(f"the fold {fold.summary!r}")
    for heading in map("".join, _HEADING.findall(cell.source)):  # or a comment, in code
        if _SOLUTION.fullmatch(_bare(re.sub("<.*?>", "", heading))):
            found.append(f"what stands under {heading!r}")
    return found
