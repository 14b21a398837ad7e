"""Where a table's data ends: notes and other tables may stand below it."""

from collections.abc import Iterator

from ...problems.tables import columns, totals
from ..source import Source, shown
from .cells import HEAD, NOTHING, Row, is_numeric


def without_footer(source: Source, rows: Iterator[Row], above: Row | None) -> Iterator[Row]:
    """The rows of data. What follows them is left out, with a warning."""
    names = {cell.casefold() for cell in above.cells} if above else set()
    square, last = _Square(above), None
    step = None  # some files have a blank line after every row
    for row in rows:
        apart = last is not None and row.line - last.line > (step or 1)
        is_note = last is not None and _is_note(row, last, names, apart)
        # Below all the rows of a table of distances, even rows like them are another table.
        is_surplus = (apart or is_note) and _may_begin_a_table(source, row) and square.is_whole()
        if last is not None and (is_note or is_surplus):
            below = [row, *(other for _, other in zip(range(HEAD), rows, strict=False))]
            # One more row may be a total, or a triangle's last place, which needs no column.
            if len(below) == 1 and (square.is_triangle() or source.options.totals is not None):
                is_surplus = False
            if is_surplus or (is_note and _ends_the_table(below, last, apart)):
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
        square.add(row)
        yield row


def _may_begin_a_table(source: Source, row: Row) -> bool:
    """Whether a second table may begin here.

    Outside a spreadsheet, bare numbers do not count: they may be part of a damaged QAPLIB file.
    """
    is_bare = source.suffix not in (".csv", ".tsv", ".xlsx") and all(map(is_numeric, row.cells))
    is_total = totals.is_named(_label(row))
    return source.options.shape in (None, "distances") and not is_bare and not is_total


class _Square:
    """Follows the rows of a table, to tell when they are all the rows of a table of distances."""

    def __init__(self, above: Row | None) -> None:
        self.above = above.cells if above else []
        self.first: list[Row] = []  # two rows, of which the first may be a header of numbers
        self.labels: set[str] = set()
        self.count = 0
        # Each way in which a diagonal of zeros may run: below so many rows, beside so many columns.
        self.diagonals = {(top, left) for top in (0, 1) for left in (0, 1, 2)}

    def add(self, row: Row) -> None:
        if self.count < 2:
            self.first.append(row)
        self.labels.add(_label(row).casefold())
        self.diagonals = {
            (top, left)
            for top, left in self.diagonals
            if self.count < top or not _is_distance(row.cell(left + self.count - top))
        }
        self.count += 1

    def is_triangle(self) -> bool:
        return sum(map(_is_distance, self.first[0].cells[1:])) < 2

    def is_whole(self) -> bool:
        """Whether each column's label has had its row, or a diagonal has reached the far side."""
        if self.count < 3 or all(columns.headed(self.above, axis) for axis in ("x", "y")):
            return False
        corner = self.first[0].cells.index(_label(self.first[0]))
        names = {name.casefold() for name in self.above[corner + 1 :] if not totals.is_named(name)}
        if len(names) > 2 and names <= self.labels:
            return True
        for top, left in self.diagonals:
            cells, size = self.first[top].cells[left:], self.count - top
            is_last = size > 2 and len(cells) >= size and not any(map(is_numeric, cells[size:]))
            if is_last and _is_distance(cells[size - 1]):
                return True
        return False


def _label(row: Row) -> str:
    return next(cell for cell in row.cells if cell)


def _is_distance(cell: str) -> bool:
    """Whether it is a number other than 0."""
    return is_numeric(cell) and any(
        digit in cell.lower().partition("e")[0] for digit in "123456789"
    )


def _is_note(row: Row, last: Row, names: set[str], apart: bool) -> bool:
    """Whether the row is a note, and not a place without numbers or a row of a triangle."""
    first = _label(row)
    if first.lower() in NOTHING or _is_like(row, last):
        return False
    # A triangle's first or last row may have no number, and is then like no other row.
    if first.casefold() in names and (_is_only_a_label(row) or _is_only_a_label(last)):
        return False
    if apart:
        return not all(is_numeric(cell) or cell.lower() in NOTHING for cell in row.cells)
    words = " ".join(row.cells).split()
    is_prose = len(words) > len(row.cells) + 2 or ":" in first or first[0] in "*(†©"
    return not is_numeric(first) and (is_prose or totals.is_named(first))


def _is_only_a_label(row: Row) -> bool:
    return all(cell.lower() in NOTHING for cell in row.cells[1:])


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
