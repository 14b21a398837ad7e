"""Puts the cells that a prediction covers into closed folds, in the still book and the live one."""

import itertools
import json

from bs4 import BeautifulSoup, Tag
from nbformat import NotebookNode

from .. import folds

Cells = list[tuple[NotebookNode, Tag]]


def fold_covered(body: BeautifulSoup, cells: Cells, one_by_one: bool) -> None:
    """Neighbours that wait for the same predictions share a fold, unless it is `one_by_one`."""
    waits = _predictions_of(cells)
    runs = itertools.groupby(range(len(cells)), lambda at: (waits[at], at if one_by_one else 0))
    for (names, _), places in runs:
        if not names:
            continue
        first, *others = places
        attributes = {"id": f"fold-{first}", "data-predictions": json.dumps(names)}
        fold = cells[first][1].wrap(
            body.new_tag("details", attrs={"class": folds.FOLD} | attributes)
        )
        summary = body.new_tag("summary")
        summary.string = folds.SUMMARY
        fold.insert(0, summary)
        fold.extend([cells[place][1] for place in others])


def fold_around(element: Tag) -> Tag | None:
    return element.find_parent("details", attrs={"data-predictions": True})


def predictions_over(element: Tag) -> list[str]:
    """The names of the predictions that cover this part of a page."""
    fold = fold_around(element)
    return json.loads(str(fold["data-predictions"])) if fold else []


def _predictions_of(cells: Cells) -> list[list[str]]:
    """For each cell, the predictions that cover it. Each has said in its output what it hides."""
    tags = [cell.metadata.get("tags", []) for cell, _ in cells]
    names: list[list[str]] = [[] for _ in cells]
    for place, (_, element) in enumerate(cells):
        for question in element.select(".sppbo-predict[data-hides]"):
            for other in folds.covered(place, json.loads(str(question["data-hides"])), tags):
                names[other].append(str(question["data-name"]))
    return names
