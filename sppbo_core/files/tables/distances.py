"""A square table of distances, or one triangle of it, as a TSP."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...problems import TSP, triangles
from ...problems.tables import totals
from ...problems.tables.labels import matching, staggered
from .. import directions
from ..options import spelled
from ..source import FileError, Source, shown
from . import layouts
from .cells import DASHES, Row
from .guesses import Guess
from .layouts import Layout
from .notation import Notation
from .table import Table

_GAPS = DASHES | {"x", "na", "n/a", "nan"}


@dataclass
class Block:
    """The cells as they stand, with NaN where there is no distance.

    `rows` hold each row's label, and `names` the columns'; a label that is not given is "".
    `faults` say what is wrong with a cell, should it turn out not to be on the diagonal.
    """

    values: np.ndarray
    rows: list[Row]
    names: list[str]
    faults: dict[tuple[int, int], str]

    @property
    def labels(self) -> list[str]:
        return [row.cell(0) for row in self.rows]


def guesses(table: Table) -> list[Guess]:
    layout = layouts.find(table)
    if layout is None:
        return []
    read = partial(_read, table, layout)
    return [Guess("distances", "a table of distances", layout.fit, {}, read, layout.doubt)]


def _read(table: Table, layout: Layout) -> TSP:
    source = table.source
    source.allow(
        "a table of distances", "shape", "sheet", "header", "decimal", "directed", "totals"
    )
    block = _block(table, layout)
    _leave_out_notes(source, block)
    _leave_out_totals(table, block)
    down, across = _places(table, block)
    n = int(max(down.max(), across.max())) + 1
    for (i, j), fault in block.faults.items():
        if down[i] != across[j] and fault.lower() not in _GAPS:
            raise source.error(fault, block.rows[i].line)

    matrix = block.values
    if matrix.shape != (n, n) or not np.array_equal(down, across) or down[0]:
        matrix = np.full((n, n), np.nan)
        matrix[np.ix_(down, across)] = block.values
    np.fill_diagonal(matrix, 0)
    has_gaps = bool(np.isnan(matrix.min()))
    if gap := triangles.fill_gaps(matrix):
        raise _missing(source, block, down, across, gap)
    if has_gaps and source.options.directed:
        raise source.error("one triangle is empty, so the distances cannot be directed")
    source.facts.append("one triangle of distances" if has_gaps else "a square table of distances")
    labels = _labels(table, layout, block, down, across, n)
    matrix = directions.settled(source, matrix, labels)
    return TSP(matrix, name=source.stem, labels=labels, directed=True)


def _block(table: Table, layout: Layout) -> Block:
    top, left = layout.top, layout.left
    sample = [Row(row.line, row.cells[left:]) for row in table.head[top:]]
    notation = Notation(table.source, sample, table.separator)
    numbers, rows = [], []
    faults: dict[tuple[int, int], str] = {}
    for i, row in enumerate(table.rows(top)):
        before_diagonal = [""] * i if layout.ragged else []
        cells = before_diagonal + row.cells[left:]
        found, wrong = _numbers(notation, cells)
        numbers.append(found)
        faults |= {(i, j): fault for j, fault in wrong.items()}
        rows.append(Row(row.line, [row.cell(left - 1) if left else ""]))

    width = max(len(layout.names), *map(len, numbers))
    if not width:
        raise table.source.error("found no distances beside the labels", rows[0].line)
    values = np.empty((len(rows), width))
    for i in reversed(range(len(rows))):  # each row is freed as it is copied
        found = numbers.pop()
        values[i, : len(found)], values[i, len(found) :] = found, np.nan
    above = table.above.cells if table.above and not top else []
    names = layout.names or (above[-width:] if width <= len(above) <= width + left else [])
    return Block(values, rows, names + [""] * (width - len(names)), faults)


def _numbers(notation: Notation, cells: list[str]) -> tuple[np.ndarray, dict[int, str]]:
    """A row's distances, and its first two faults. The fault of a word such as NA is that word."""
    if notation.mark == ".":
        with suppress(ValueError):  # the quick way, for the usual table
            numbers = np.array(cells, dtype=float)
            if ((numbers >= 0) & (numbers < np.inf)).all():
                return numbers, {}
    numbers = np.full(len(cells), np.nan)
    words: dict[int, str] = {}
    faults: dict[int, str] = {}
    for j, cell in enumerate(cells):
        if cell.lower() in _GAPS:
            if cell not in DASHES and len(words) < 2:
                words[j] = cell
            continue
        try:
            numbers[j] = notation.value(cell, "a distance")
            if not 0 <= numbers[j] < np.inf:
                raise ValueError(f"a distance must be finite and not negative, not {shown(cell)}")
        except ValueError as error:
            numbers[j] = np.nan
            if len(faults) < 2:  # one of them may be the diagonal's
                faults[j] = str(error)
    return numbers, faults | words


def _leave_out_notes(source: Source, block: Block) -> None:
    """A last column that holds text but no distance, under a heading that no row has."""
    j = len(block.names) - 1
    name, has_text = block.names[j], any(column == j for _, column in block.faults)
    is_surplus = j >= len(block.rows) and name and name not in block.labels
    if is_surplus and has_text and np.isnan(block.values[:, j]).all():
        source.left_out.append(f"column {shown(name)}")
        source.warn(f"the column {shown(name)} holds no distances, and is left out")
        block.values, block.names = block.values[:, :j].copy(), block.names[:j]
        block.faults = {cell: fault for cell, fault in block.faults.items() if cell[1] < j}


def _leave_out_totals(table: Table, block: Block) -> None:
    source = table.source
    if source.options.totals is False:
        return
    labels, names = block.labels, block.names
    down, across = totals.of_matrix(block.values, labels, names)
    if source.options.totals and not (down.found or across.found or down.suspect or across.suspect):
        down = totals.Totals([len(labels) - 1] if len(labels) >= len(names) else [], [])
        across = totals.Totals([len(names) - 1] if len(names) >= len(labels) else [], [])
    rows = table.settle_totals(down, lambda i: (block.rows[i].line, labels[i]))
    columns = table.settle_totals(across, lambda j: (None, names[j]))
    if not (rows or columns):
        return
    new_row = {old: new for new, old in enumerate(i for i in range(len(labels)) if i not in rows)}
    new_column = {
        old: new for new, old in enumerate(j for j in range(len(names)) if j not in columns)
    }
    if min(len(new_row), len(new_column)) < 2:
        raise source.error("without its totals, the table has fewer than 2 places")
    block.values = block.values[np.ix_(list(new_row), list(new_column))]
    block.rows, block.names = [block.rows[i] for i in new_row], [names[j] for j in new_column]
    block.faults = {
        (new_row[i], new_column[j]): fault
        for (i, j), fault in block.faults.items()
        if i in new_row and j in new_column
    }


def _places(table: Table, block: Block) -> tuple[np.ndarray, np.ndarray]:
    """The place that each row stands for, and each column."""
    source, (height, width) = table.source, block.values.shape
    down, across = np.arange(height), np.arange(width)
    labels = [label.casefold() for label in block.labels]
    names = [name.casefold() for name in block.names]
    both_labelled = any(labels) and any(names)
    order = matching(names, labels) if both_labelled else None
    if order is not None:
        return down, np.array(order)
    start = staggered(labels, names) if both_labelled else None
    if start := _triangle_start(block.values, start):
        return down + start[0], across + start[1]

    shared = set(labels) & set(names) - {""}
    misplaced = [a for a, b in zip(labels, names, strict=False) if a != b and {a, b} & shared]
    strangers = [row for row in block.rows if row.cell(0).casefold() not in shared]
    if shared and strangers and (misplaced or height > width):
        raise source.error(f"no column is headed {shown(strangers[0].cell(0))}", strangers[0].line)
    if height != width:
        hint = ". Is the file cut short?" if height < width else ""
        message = f"a table of distances must be square, not {height} rows of {width}{hint}"
        raise source.error(message, block.rows[-1].line)
    if misplaced:
        raise source.error("the rows and columns must have the same labels, each once")
    if shared and strangers and not source.options.shape:
        source.warn(
            f"no column is headed {shown(strangers[0].cell(0))}, so the columns are taken in the "
            f"order of the rows. To confirm: {spelled({'shape': 'distances'})}",
            strangers[0].line,
        )
    return down, across


def _triangle_start(values: np.ndarray, labelled: tuple[int, int] | None) -> tuple[int, int] | None:
    """How many rows and columns are left out at the start, if the block is just one triangle.

    `labelled` is what the labels say of that. A triangle may lack its diagonal, and its empty row.
    """
    for lower, cells in (True, values), (False, values.T):
        height, width = cells.shape
        if any((cells[i, i + 1 :] > 0).any() for i in range(height)) or abs(height - width) > 1:
            continue
        diagonal = cells.diagonal()
        # Some programs put a huge number on the diagonal, in place of 0.
        stand_in = (diagonal == diagonal[0]).all() and not (np.tril(cells, -1) >= diagonal[0]).any()
        if (diagonal > 0).any() and not stand_in:
            start = (1, 0) if lower else (0, 1)
        elif height > width:
            start = 0, 0
        else:
            continue
        if start == (0, 0) and not np.isnan(cells[0]).all():
            continue
        if labelled in (None, start):
            if start != (0, 0):  # zeros beyond the triangle are padding
                cells[np.triu_indices(height, 1, width)] = np.nan
            return start
    return None


def _missing(
    source: Source, block: Block, down: np.ndarray, across: np.ndarray, gap: tuple[int, int]
) -> FileError:
    """Of the two cells that could hold the distance, blame the one in the fuller triangle."""
    known = ~np.isnan(block.values)
    is_lower = np.tril(known, -1).sum() > 2 * np.triu(known, 1).sum()
    i, j = (max(gap), min(gap)) if is_lower else gap
    i, j = (i, j) if i in down and j in across else (j, i)
    i, j = int(np.argmax(down == i)), int(np.argmax(across == j))
    message = f"distance {j + 1} of this row is missing. Fill it in, or give just one triangle"
    if word := block.faults.get((i, j)):
        message = f"a distance must be a number, not {shown(word)}"
    return source.error(message, block.rows[i].line)


def _labels(
    table: Table, layout: Layout, block: Block, down: np.ndarray, across: np.ndarray, n: int
) -> list[object]:
    """The rows' labels, or the columns' where the rows are only numbered or have none."""
    line, above = block.rows[0].line, table.above.cells if table.above else []
    own = {int(i): row for i, row in zip(down, block.rows, strict=True) if row.cell(0)}
    names = {int(j): Row(line, [name]) for j, name in zip(across, block.names, strict=True) if name}
    if not layout.names and n > len(block.names) and len(above) >= n:
        names = {j: Row(line, [name]) for j, name in enumerate(above[-n:])}
    tags = names | own if layout.left and table.is_text(layout.left - 1) else own | names
    if not tags or len(tags) < n - 1 or (len(tags) < n and n > min(block.values.shape)):
        return list(range(1, n + 1))
    return table.labels([tags.get(i, Row(line, [""])) for i in range(n)])
