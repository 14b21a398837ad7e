"""A table of points as a TSP."""

import re

import numpy as np

from ..problems import TSP, columns
from ..problems.inputs import first_fault
from .cells import Notation, Row
from .source import shown
from .tables import Table, counts_up

_TOTAL = re.compile(r"(?i)((grand )?totals?|sum|summe|gesamt|mean|average|mittelwert):?")


def read(table: Table, geographic: bool | None) -> TSP:
    source, headings = table.source, _headings(table)
    used, headed = _axes(table, headings)
    geographic = headed if geographic is None else geographic
    rows = list(table.rows())
    if len(rows) < 2:
        raise source.error("a tour needs at least 2 points", rows[0].line)
    width = len(headings) or _usual_width(table)
    for row in rows:
        if len(row.cells) > width:
            hint = ". A cell with a comma in it needs quotes" * (table.separator == ",")
            raise source.error(f"{len(row.cells)} cells, but {width} columns{hint}", row.line)

    picked = [Row(row.line, [row.cell(j) for j in used]) for row in rows]
    notation = Notation(source, picked, table.separator)
    number = notation.degrees if geographic else notation.number
    names = ("latitude", "longitude") if geographic else ("x", "y", "z")
    points = np.array(
        [[number(c, line, n) for c, n in zip(cells, names, strict=False)] for line, cells in picked]
    )
    if _is_total(table, rows[-1], points):
        rows, points = rows[:-1], points[:-1]
    if fault := first_fault(points, geographic):
        raise source.error(fault[1], rows[fault[0]].line)

    others = [j for j in range(table.width) if j not in used and any(table.column(j))]
    named = [
        *columns.headed(headings, "name"),
        *filter(table.is_text, others),
        *columns.headed(headings, "id"),
        *(j for j in others[:1] if j == 0 and _is_index(table, headings)),
    ]
    j = next((j for j in named if j in others), None)
    labels = list(range(1, len(rows) + 1))
    if j is not None:
        labels = table.labels([Row(row.line, [row.cell(j)]) for row in rows])
    return TSP.from_coordinates(points, geographic=geographic, name=source.stem, labels=labels)


def _is_total(table: Table, last: Row, points: np.ndarray) -> bool:
    """Whether the last row sums up the others. A filling station may be called Total, too."""
    word = next((cell for cell in last.cells if _TOTAL.fullmatch(cell)), None)
    if word is None or len(points) < 3:
        return False
    with np.errstate(all="ignore"):
        total = points[:-1].sum(axis=0)
        sums = total, total / (len(points) - 1)
        found = any(np.allclose(points[-1], summary, rtol=1e-3) for summary in sums)
    fate = "sums up the others, and is left out" if found else "is taken for a point"
    table.source.warn(f"the {table.source.unit} {shown(word)} {fate}", last.line)
    return found


def _usual_width(table: Table) -> int:
    """A row that is wider than most has probably been split at a decimal comma."""
    return sorted(len(row.cells) for row in table.head)[len(table.head) // 2]


def _headings(table: Table) -> list[str]:
    """One for each column; none if the row above the data is only a title."""
    cells, width = table.above.cells if table.above else [], _usual_width(table)
    if len(cells) < 2:
        return []
    if len(cells) == width - 1:  # R writes no heading for its row names
        if (
            table.is_text(0)
            and not columns.headed(cells[:1], "name")
            and not table.is_text(width - 1)
        ):
            return ["", *cells]
        if counts_up(table.column(0)) and not columns.headed(cells[:1], "id"):
            return ["", *cells]
    if table.separator == " " and len(cells) != width:  # the words cannot be matched to columns
        found = columns.axes(cells)
        if found and found.geographic:
            line = table.above.line if table.above else None
            raise table.source.error("give each column a heading of one word", line)
        return []
    return cells if len(cells) >= width or columns.axes(cells) else []


def _is_index(table: Table, headings: list[str]) -> bool:
    return headings[:1] in ([""], ["#"]) or counts_up(table.column(0))


def _axes(table: Table, headings: list[str]) -> columns.Axes:
    source, line = table.source, (table.above if headings and table.above else table.head[0]).line
    try:
        found = columns.axes(headings)
    except ValueError as error:
        raise source.error(str(error), line) from None
    if found:
        if found.geographic and columns.headed(headings, "x") and columns.headed(headings, "y"):
            source.warn("using latitude and longitude, not x and y", line)
        return found
    numeric = [
        j for j in range(_usual_width(table)) if not table.is_text(j) and any(table.column(j))
    ]
    if len(numeric) > 2:
        numeric = [j for j in numeric if j not in columns.headed(headings, "id")]
    if len(numeric) > 2 and numeric[0] == 0 and _is_index(table, headings):
        numeric = numeric[1:]
    half = any(columns.headed(headings, role) for role in ("latitude", "longitude"))
    if len(numeric) != 2 or half:
        raise source.error(
            f"cannot tell which columns are the coordinates ({len(numeric)} hold numbers), and "
            "this is no square table of distances. Head two columns x and y, or latitude and "
            "longitude",
            line,
        )
    return columns.Axes(numeric, False)
