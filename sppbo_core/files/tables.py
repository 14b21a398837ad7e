"""Tables as people keep them: where the header is, and where the data begins."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

from ..problems import MAX_N, columns
from .cells import HEAD, Row, has_numbers, is_numeric
from .source import Source, shown


@dataclass
class Table:
    """`head` is the first rows of data, and `above` the row before them: a header or a title."""

    source: Source
    separator: str
    above: Row | None
    head: list[Row]
    rest: Iterator[Row]

    def rows(self, skip: int = 0) -> Iterator[Row]:
        """All the data. It can be gone through once."""
        for count, row in enumerate(chain(self.head[skip:], self.rest)):
            if count == MAX_N:
                raise self.source.error(f"too many rows: the size limit is {MAX_N:,}", row.line)
            yield row

    @property
    def width(self) -> int:
        return max(len(row.cells) for row in self.head)

    def column(self, j: int, skip: int = 0) -> list[str]:
        return [row.cell(j) for row in self.head[skip:]]

    def is_text(self, j: int) -> bool:
        filled = [cell for cell in self.column(j) if cell]
        return 2 * sum(map(is_numeric, filled)) < len(filled)

    def labels(self, cells: list[Row]) -> list[Any]:
        """Labels from rows of one cell: whole numbers if all are, and then each only once."""
        texts = [row.cell(0) for row in cells]
        if self.source.guessed_encoding and (odd := [t for t in texts if not t.isascii()]):
            self.source.warn(
                f"not UTF-8, so read as Western European. If {shown(odd[0])} looks wrong, "
                "give the encoding"
            )
        if not all(_is_whole(text) for text in texts):
            return texts
        seen: dict[str, int] = {}
        for (line, _), text in zip(cells, texts, strict=True):
            if text in seen:
                first = f"{self.source.unit} {seen[text]}"
                raise self.source.error(f"number {text} is repeated from {first}", line)
            seen[text] = line
        return [int(text) for text in texts]


def find(source: Source, rows: Iterator[Row], separator: str) -> Table:
    """Skip the titles, the comments and the empty columns at the left."""
    head = list(islice(rows, HEAD))
    margin = min((next(j for j, c in enumerate(row.cells) if c) for row in head), default=0)

    def trimmed(row: Row) -> Row:
        if any(row.cells[:margin]):
            raise source.error("this row starts further left than the others", row.line)
        return Row(row.line, row.cells[margin:])

    head = [trimmed(row) for row in head]
    start = _start(head, separator)
    if start is None:
        raise source.error(
            "found no rows of numbers. Expected TSPLIB, QAPLIB, or a table of points or distances",
            head[0].line if head else None,
        )
    above = _uncommented(head[start - 1], separator) if start else None
    body = (row for row in chain(head[start:], map(trimmed, rows)) if not _is_comment(row))
    return Table(source, separator, above, list(islice(body, HEAD)), body)


def counts_up(cells: list[str]) -> bool:
    """Whether they are 0, 1, 2, … or 1, 2, 3, …, as in an index column."""
    numbers = [int(cell) if cell.isdecimal() and len(cell) < 9 else None for cell in cells]
    return any(numbers == list(range(first, first + len(cells))) for first in (0, 1))


def _is_whole(text: str) -> bool:
    return text.isdecimal() and len(text) < 19 and str(int(text)) == text  # 007 stays text


def _start(head: list[Row], separator: str) -> int | None:
    """Where the data begins. A damaged first row must not pass for a title."""
    data = [i for i, row in enumerate(head) if not _is_comment(row) and has_numbers(row.cells, 1)]
    # The last one, because a title may speak of x and y too.
    headers = [i for i, row in enumerate(head[:20]) if data and i < data[-1] and names_axes(row)]
    if headers and sum(i < headers[-1] and has_numbers(head[i].cells, 2) for i in data) < 2:
        return headers[-1] + 1
    for i in data:
        cells = head[i].cells
        if has_numbers(cells, 2):
            return i
        # With spaces as the separator, a title has as many cells as it has words.
        fits = i + 1 in data and (separator != " " or len(cells) == len(head[i + 1].cells))
        if fits and len(cells) > 1:
            return i
    return None


def names_axes(row: Row) -> bool:
    if has_numbers(row.cells, 1):
        return False
    try:
        return columns.axes(row.cells) is not None
    except ValueError:  # it names one twice, which the reader of points will say
        return True


def _is_comment(row: Row) -> bool:
    first = row.cells[0]
    return first == "#" or first.startswith("# ") or (first[:1] == "#" and len(row.cells) == 1)


def _uncommented(row: Row, separator: str) -> Row:
    """NumPy's `savetxt` writes the header as a comment."""
    if separator == " " and row.cells[0] == "#":
        return Row(row.line, row.cells[1:])
    return Row(row.line, [row.cells[0].removeprefix("# "), *row.cells[1:]])
