"""A table as a TSP: gather what it could be, as distances, legs or points, and read the best."""

import re
from collections.abc import Iterator

from ...problems import TSP
from ...problems.tables import columns
from ..source import Source
from . import distances, legs, points
from .cells import Row
from .guesses import Fit, Guess, choose
from .table import Table, counts_up, find_table


def read(source: Source, rows: Iterator[Row], separator: str) -> TSP:
    table, options = find_table(source, rows, separator), source.options
    squares = distances.guesses(table)
    # Weighing the columns of a wide square one by one would take long, and change nothing.
    is_settled = table.width > 20 and any(guess.fit == Fit.SURE for guess in squares)
    lists = [] if is_settled and options.shape in (None, "distances") else _lists(table)
    # Options that are for lists decide where a list is a fair guess, and are refused elsewhere.
    if any(guess.fit > Fit.POSSIBLE for guess in lists):
        if options.geographic:
            squares = []
        elif options.metric or options.columns:
            squares = [guess for guess in squares if guess.fit == Fit.SURE]
    line = table.above.line if table.above and table.headings else table.head[0].line
    problem = choose(source, squares + lists, line).read()
    _check_count(table, problem.n)
    source.doubt_encoding(table.headings)  # a misread heading may have hidden a column
    return problem


def _lists(table: Table) -> list[Guess]:
    """The guesses with a row for each point or leg. pandas heads bare columns 0, 1, 2, …"""
    first = table.head[0].cells
    has_corner = not first[0] or any(columns.headed(first[:1], role) for role in ("name", "id"))
    numbers = first[has_corner:]
    if (
        table.source.options.header is not None
        or table.headings
        or len(table.head) < 3
        or not (numbers[:1] == ["0"] and len(numbers) > 1 and counts_up(numbers))
    ):
        return _with_rows(table)
    headed = table.with_header()
    if has_corner or any(map(headed.is_text, range(len(first)))):
        return _with_rows(headed)  # where the other rows have labels, this one has none
    if len(first) > 2 and counts_up(table.column(0)):
        return _with_rows(table)  # the point numbered 0

    # Among small whole numbers, (0, 1) is a point like any other.
    small = all(cell.lstrip("-") in map(str, range(10)) for row in table.head for cell in row.cells)
    found = []
    for header in True, False:
        most = Fit.POSSIBLE if header == small else Fit.LIKELY
        role = "as a header" if header else "as data"
        for guess in _with_rows(headed if header else table)[:1]:
            found.append(
                guess._replace(
                    what=f"{guess.shape} with the first row {role}",
                    fit=min(guess.fit, most),
                    choice={"header": header} | guess.choice,
                    doubt=guess.doubt or "the first row may be the header that pandas writes",
                )
            )
    return found


def _with_rows(table: Table) -> list[Guess]:
    shape = table.source.options.shape
    found = legs.guesses(table) if shape in (None, "legs") else []
    return found + (points.guesses(table) if shape in (None, "points") else [])


def _check_count(table: Table, n: int) -> None:
    """A lone number above a table is its size, unless it is a year."""
    if table.above is None or not re.fullmatch(r"[0-9]{1,5}", " ".join(table.above.cells)):
        return
    stated = int(table.above.cells[0])
    if stated != n and not 1900 <= stated <= 2100:
        message = f"this {table.source.unit} says {stated}, but {n} places follow"
        table.source.warn(message, table.above.line)
