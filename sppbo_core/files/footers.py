"""Where a table's data ends: notes and other tables may stand below it."""

from collections.abc import Iterator

from ..problems import totals
from .cells import HEAD, NOTHING, Row, is_numeric
from .source import Source, shown


def without_footer(source: Source, rows: Iterator[Row], above: Row | None) -> Iterator[Row]:
    """The rows of data. What follows them is left out, with a warning."""
    names = {cell.casefold() for cell in above.cells} if above else set()
    last: Row | None = None
    step = None  # some files have a blank line after every row
    for row in rows:
        apart = last is not None and row.line - last.line > (step or 1)
        if last is not None and _is_note(row, last, names, apart):
            below = [row, *(other for _, other in zip(range(HEAD), rows, strict=False))]
            if _ends_the_table(below, last, apart):
                end = below[-1].line
                for other in rows:
                    end = other.line
                _leave_out(source, row, end)
                return
            yield from below  # the table goes on, so its reader will say what is wrong here
            yield from rows
            return
        if last is not None:
            step = min(row.line - last.line, step or row.line)
        last = row
        yield row


def _is_note(row: Row, last: Row, names: set[str], apart: bool) -> bool:
    """A place whose numbers are missing is no note, and nor is the last row of a triangle."""
    first = next(cell for cell in row.cells if cell)
    if first.lower() in NOTHING or _is_like(row, last):
        return False
    if first.casefold() in names and all(cell.lower() in NOTHING for cell in row.cells[1:]):
        return False
    if apart:
        return not all(is_numeric(cell) or cell.lower() in NOTHING for cell in row.cells)
    words = " ".join(row.cells).split()
    is_prose = len(words) > len(row.cells) + 2 or ":" in first or first[0] in "*(†©"
    return not is_numeric(first) and (is_prose or totals.is_named(first))


def _is_like(row: Row, last: Row) -> bool:
    """Whether it has numbers where the `last` row of data has."""
    wanted = shared = 0
    for j, cell in enumerate(last.cells):
        if is_numeric(cell):
            wanted, shared = wanted + 1, shared + is_numeric(row.cell(j))
            if shared == 2:
                return True
    return shared == wanted > 0


def _ends_the_table(below: list[Row], last: Row, apart: bool) -> bool:
    """More rows like the data may follow only as a second table, under a header of their own."""
    for i, row in enumerate(below):
        if _is_like(row, last):
            header = [cell for cell in below[i - 1].cells if cell]
            is_header = len(header) > 1 and not any(map(is_numeric, header))
            return is_header and (apart or i > 1)
    return True


def _leave_out(source: Source, first: Row, end: int) -> None:
    text = shown(" ".join(cell for cell in first.cells if cell))
    unit = source.unit
    span = f"{unit} {end}" if end == first.line else f"{unit}s {first.line} to {end}"
    source.left_out.append(f"{span} ({text})")
    source.warn(f"the table ends above {text}, so the rest is left out ({span})", first.line)
