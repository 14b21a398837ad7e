"""Whether a table looks like distances, and where in it the numbers and the labels are."""

from typing import NamedTuple

from ...problems.tables.labels import staggered
from ..options import spelled
from .cells import NOTHING, Row, is_numeric
from .guesses import Fit
from .table import Table, counts_up, names_axes


class Layout(NamedTuple):
    """`top` rows of the data and `left` columns hold labels.

    `names` are those of the columns; without them, the row above the data may yet turn out to fit.
    In a `ragged` triangle, each row begins at the diagonal.
    """

    top: int
    left: int
    names: list[str]
    fit: Fit
    doubt: str = ""
    ragged: bool = False


def find(table: Table) -> Layout | None:
    """The best layout, or None if the table cannot be distances."""
    if layout := _by_labels(table):
        steps = _steps(table, layout.top, layout.left)
        labels = table.column(layout.left - 1, skip=layout.top)
        in_order = layout.names[:2] in (labels[:2], labels[1:3])
        return layout._replace(ragged=in_order and steps is not None and steps.ragged)
    return _by_steps(table) or _by_diagonal(table)


def _by_labels(table: Table) -> Layout | None:
    """The surest sign: the rows are labelled as the columns are."""
    first, header = table.head[0], table.source.options.header
    diagonal = table.head[1].cell(1) if len(table.head) > 1 else ""
    if header is None and _is_header(first, table.column(0, skip=1), diagonal):
        even = len({row.cell(i) for i, row in enumerate(table.head) if i}) == 1
        if first.cells[1:] == ["0", "1"] and not even:  # two points, as pandas writes them
            return Layout(1, 1, first.cells[1:], Fit.POSSIBLE)
        return Layout(1, 1, first.cells[1:], Fit.SURE)
    above = table.above.cells if table.above else []
    if table.above and table.width < 5 and names_axes(table.above):
        labels = {label.casefold() for label in table.column(0)}
        above = above if labels <= {name.casefold() for name in above} else []  # points x, y and z
    for left in 1, 2:
        for names in above[left:], above[left - 1 :]:
            if _are_alike(table.column(left - 1), names, table.width - left):
                return Layout(0, left, names, Fit.SURE)
    return None


def _are_alike(labels: list[str], names: list[str], width: int) -> bool:
    """Whether rows and columns have nearly the same labels.

    One side may have a label more: that of a total, or of a triangle without its diagonal.
    """
    own = {label.casefold() for label in labels}
    strangers = own - {name.casefold() for name in names if name}
    if not strangers:
        return len(own) > 1
    shared = set(labels) & set(names)
    if width > len(names) or not shared:
        return False
    if staggered(labels, names):
        return not (counts_up(labels) and names[0] == "0" and len(names) < 4)  # pandas' points
    return len(shared) > max(2, len(strangers)) and not any(map(is_numeric, strangers))


def _is_header(row: Row, labels: list[str], diagonal: str) -> bool:
    """Whether `row` is a corner and then numbers that label the columns.

    In a symmetric table with a blank diagonal, the first row repeats the first column too.
    """
    corner, *names = row.cells
    return (
        not is_numeric(corner)
        and len(set(names)) == len(names) > 1
        and len(labels) > 1
        and (len(names) >= len(labels) or not is_numeric(labels[-1]))
        and (corner != diagonal or counts_up(names) or counts_up([labels[0], *names]))
        and (is_numeric(names[0]) or set(labels) <= set(names))
        and _are_alike(labels, names, len(names))
    )


def _by_steps(table: Table) -> Layout | None:
    """A bare triangle: each row has one number more, or one fewer, than the row before."""
    if left := _label_columns(table):
        return _steps(table, 0, left)
    first, count = table.head[0].cells, len(table.head)
    plain = _steps(table, 0, 0)
    ends = {row.cells[0 if plain and plain.ragged else -1] for row in table.head}
    if plain and (_is_empty(ends) or _is_empty(_diagonal(table, 0, 0))) and table.width == count:
        return plain
    # Labels that are numbers lengthen each row, or add a row, and so pass for distances.
    if counts_up(table.column(0)) or table.width == count + 1:
        plain = _steps(table, 0, 1) or plain
    if table.source.options.header is None and (counts_up(first) or table.width == count - 1):
        plain = _steps(table, 1, 0) or plain
    return plain


def _steps(table: Table, top: int, left: int) -> Layout | None:
    spans = [
        [j for j, cell in enumerate(row.cells[left:]) if cell.lower() not in NOTHING]
        for row in table.head[top:]
    ]
    counts, n = [len(span) for span in spans], len(spans)
    names = table.head[0].cells if top else []
    if n < (2 if _is_asked(table) else 3) or not (left or all(map(is_numeric, names))):
        return None
    if counts[0] < 2 and counts == list(range(counts[0], counts[0] + n)):
        return Layout(top, left, names, Fit.SURE)
    if (counts[-1] < 2 or table.is_long) and counts == list(range(counts[0], counts[0] - n, -1)):
        ragged = bool(spans[1]) and spans[1][0] == spans[0][0]
        return Layout(top, left, names, Fit.SURE, ragged=ragged)
    return None


def _diagonal(table: Table, top: int, left: int) -> set[str]:
    return {row.cell(left + i).lower() for i, row in enumerate(table.head[top:])}


def _is_empty(cells: set[str]) -> bool:
    return all(cell.lower() in NOTHING or not cell.lower().strip("0.,e+") for cell in cells)


def _label_columns(table: Table) -> int:
    for j in 1, 0:
        filled = [cell for cell in table.column(j) if cell.lower() not in NOTHING]
        if table.is_text(j) and 2 * sum(map(is_numeric, filled)) < len(filled):
            return j + 1
    return 0


def _by_diagonal(table: Table) -> Layout | None:
    """A square whose diagonal is empty, or the same throughout."""
    first, count, labelled = table.head[0], len(table.head), _label_columns(table)
    has_axes = table.above is not None and names_axes(table.above)
    margins = [(0, labelled)]
    if not labelled and counts_up(table.column(0)):
        margins.append((0, 1))
    may_have_header = table.source.options.header is None
    if may_have_header and not labelled and counts_up(first.cells) and count > 2:
        margins.append((1, 0))
    for top, left in margins:
        n = table.width - left
        diagonal = _diagonal(table, top, left)
        square = count - top == n or (table.is_long and n >= count)
        empty = _is_empty(diagonal)
        names = first.cells if top else []
        if square and empty and (n > 3 or not has_axes):
            if not (top or left) and _may_be_labels(table):
                doubt = f"the first row may hold labels, which {spelled({'header': True})} says"
                return Layout(0, 0, [], Fit.LIKELY, doubt)
            lopsided = (n, left, top) == (3, 0, 0) and table.column(0) != first.cells
            numbered = lopsided and counts_up(table.column(0))  # as three points would be
            return Layout(top, left, names, Fit.CLEAR if numbered else Fit.SURE)
        if n > 3 and not has_axes and (empty or len(diagonal) == 1):
            return Layout(top, left, names, Fit.CLEAR)

    n = table.width - labelled
    if (count == n or (table.is_long and n >= count)) and not has_axes:
        block = [row.cells[labelled : labelled + count] for row in table.head]
        symmetric = block == [list(column) for column in zip(*block, strict=False)]
        if labelled and table.above and len(table.above.cells) >= n and not symmetric:
            doubt = "rows and columns have different labels, and the diagonal is not 0"
            return Layout(0, labelled, [], Fit.POSSIBLE, doubt)
        if n > 3:
            return Layout(0, labelled, [], Fit.LIKELY, "the diagonal is not 0")
        return Layout(0, labelled, [], Fit.POSSIBLE) if n == 3 or _is_asked(table) else None
    return Layout(0, labelled, [], Fit.POSSIBLE) if _is_asked(table) else None


def _may_be_labels(table: Table) -> bool:
    """Whether the first row and column may be labels, though they look like distances."""
    corner, *names = table.head[0].cells
    if corner or table.source.options.header is not None or names != table.column(0, skip=1):
        return False
    numbers = [int(name) for name in names if name.isdecimal() and len(name) < 19]
    return len(numbers) == len(names) > 2 and numbers == sorted(set(numbers))


def _is_asked(table: Table) -> bool:
    return table.source.options.shape == "distances"
