"""A square table of distances as a TSP."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..problems import TSP
from ..problems.inputs import matching
from .cells import HEAD, Notation, Row, is_numeric
from .source import shown
from .tables import Table, counts_up, names_axes

_NOTHING = {"", "-", "–", "—", "x", "inf", "∞", "nan", "na", "n/a"}


class Layout(NamedTuple):
    """`top` rows of the data and `left` columns hold labels. `names` are those of the columns."""

    top: int
    left: int
    names: list[str]


def layout(table: Table) -> Layout | None:
    """Where the distances are, or None if the table does not look like distances."""
    first, count = table.head[0], len(table.head)
    above = table.above.cells if table.above else []
    if _is_header(first, table.column(0, skip=1), table.head[1].cell(1) if count > 1 else ""):
        return Layout(1, 1, first.cells[1:])
    for left in 1, 2:  # the surest sign: the rows are labelled as the columns are
        labels = {label.casefold() for label in table.column(left - 1)}
        for names in above[left:], above[left - 1 :]:
            if len(labels) > 1 and labels <= {name.casefold() for name in names if name}:
                return Layout(0, left, names)

    has_axes = table.above is not None and names_axes(table.above)
    texts = [j for j in (0, 1) if table.is_text(j) and not set(table.column(j)) <= _NOTHING]
    options = [(0, texts[-1] + 1)] if texts else [(0, 0)]
    if not texts and counts_up(table.column(0)):
        options.append((0, 1))
    if not texts and counts_up(first.cells) and count > 2:
        options.append((1, 0))
    for top, left in options:
        n = table.width - left
        diagonal = {row.cell(left + i).lower() for i, row in enumerate(table.head[top:])}
        square = count - top == n or n >= count == HEAD
        empty = all(c in _NOTHING or not c.strip("0.,eE+") for c in diagonal)
        if has_axes:
            found = square and empty and n > 3
        else:
            found = square and empty if n <= 3 else len(diagonal) == 1 or empty
        if found and (n, left, top) == (3, 0, 0) and _could_be_points(table):
            message = "this could be 3 numbered points or their distances; add a header"
            raise table.source.error(message, first.line)
        if found:
            return Layout(top, left, first.cells if top else _names(above, n, left))
    n = table.width - options[0][1]
    if n > 3 and (count == n or n >= count == HEAD) and not has_axes:
        return Layout(0, options[0][1], _names(above, n, options[0][1]))
    return None


def _is_header(row: Row, labels: list[str], diagonal: str) -> bool:
    """Whether `row` is a corner and then numbers that label the columns.

    In a symmetric table with a blank diagonal, the first row repeats the first column too.
    """
    corner, *names = row.cells
    return (
        not is_numeric(corner)
        and len(set(names)) == len(names) >= len(labels) > 1
        and set(labels) <= set(names)
        and (corner != diagonal or counts_up(names))
    )


def _could_be_points(table: Table) -> bool:
    symmetric = table.column(0) == table.head[0].cells
    return counts_up(table.column(0)) and not symmetric


def _names(above: list[str], n: int, left: int) -> list[str]:
    return above[-n:] if n <= len(above) <= n + left else []


def read(table: Table, layout: Layout) -> TSP:
    source, (top, left, names) = table.source, layout
    sample = [Row(row.line, row.cells[left:]) for row in table.head[top:]]
    notation = Notation(source, sample, table.separator)
    place = {name.casefold(): j for j, name in enumerate(names)}
    by_name = (
        left and len(place) == len(names) and table.head[top].cell(left - 1).casefold() in place
    )
    rows, tags = [], []
    for i, row in enumerate(table.rows(top)):
        tags.append(Row(row.line, [row.cell(left - 1) if left else ""]))
        own = place.get(tags[-1].cell(0).casefold()) if by_name else i
        if own is None:
            raise source.error(f"no column is headed {shown(tags[-1].cell(0))}", row.line)
        rows.append(_numbers(notation, Row(row.line, row.cells[left:]), own))

    n = max(len(names), *map(len, rows))
    if len(rows) != n:
        hint = ". Is the file cut short?" * (len(rows) < n)
        message = f"a table of distances must be square, not {len(rows)} rows of {n}{hint}"
        raise source.error(message, tags[-1].line)
    order = list(range(n))
    if by_name:
        found = matching([tag.cell(0).casefold() for tag in tags], list(place))
        if found is None:
            raise source.error("the rows and columns must have the same labels, each once")
        order = found
    matrix = np.empty((n, n))
    for i in reversed(range(n)):
        numbers = rows.pop()
        matrix[i] = np.append(numbers, np.full(n - len(numbers), np.nan))[order]
    _mirror(table, matrix, tags)
    matrix.flags.writeable = False

    if names and not (by_name or (left and table.is_text(left - 1))):
        tags = [Row(tags[0].line, [name]) for name in names]
    labels = table.labels(tags) if names or left else list(range(1, n + 1))
    return TSP(matrix, name=source.stem, labels=labels)


def _numbers(notation: Notation, row: Row, diagonal: int) -> np.ndarray:
    """The row's distances, with NaN for an empty cell."""
    cells = row.cells + [""] * (diagonal + 1 - len(row.cells))
    cells[diagonal] = "0"
    numbers = None
    if notation.mark == ".":
        with suppress(ValueError):
            numbers = np.array(cells, dtype=float)  # the quick way, for the usual table
    if numbers is None:
        numbers = np.array([notation.number(c or "nan", row.line, "a distance") for c in cells])
    for j in np.flatnonzero(~((numbers >= 0) & (numbers < np.inf))):
        if cells[j]:
            message = f"a distance must be finite and not negative, not {shown(cells[j])}"
            raise notation.source.error(message, row.line)
    return numbers


def _mirror(table: Table, matrix: np.ndarray, tags: list[Row]) -> None:
    """A road atlas prints one triangle. Any other gap is an error."""
    gaps = np.isnan(matrix)
    if not gaps.any():
        return
    if np.count_nonzero(gaps != gaps.T) != gaps.size - len(gaps):
        i, j = np.argwhere(gaps & gaps.T if (gaps & gaps.T).any() else gaps)[0]
        message = f"distance {j + 1} of this row is missing. Fill it in, or give just one triangle"
        raise table.source.error(message, tags[i].line)
    matrix[gaps] = matrix.T[gaps]
