"""CSV and TSV files as rows of cells, and which cells are numbers."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, groupby, islice
from typing import NamedTuple

from ...problems import MAX_N
from ...problems.tables.labels import DASHES
from ..numbers import is_number
from ..source import MAX_BLANK_LINES, Line, Source

HEAD = 200  # the layout of a table is judged by this many rows
NOTHING = DASHES | {"x", "inf", "∞", "nan", "na", "n/a"}  # what stands where no distance is due


def _spelling(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(\d+|[1-9]\d?\d?([{thousands}\s'’]\d\d\d)+)"
    return re.compile(rf"[+-]?({whole}([{decimal}]\d*)?|[{decimal}]\d+)([eE][+-]?\d+)?")


SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}
BEARING = re.compile(r"(?i)([+-]?[\d.,]+)\s*°?\s*([NSEW]?)")
_MARKDOWN = re.compile(r"```\w*|\|?( ?:?-{3,}:? ?\|)+( ?:?-{3,}:?)?")  # a fence, or a rule


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, j: int) -> str:
        return self.cells[j] if j < len(self.cells) else ""


def is_numeric(cell: str) -> bool:
    """Whether it is a number in any spelling. A town may be called Nan, so a word is none."""
    if len(cell) > 400:
        return False
    return any(s.fullmatch(cell) for s in SPELLINGS.values()) or (
        "°" in cell and bool(BEARING.fullmatch(cell))
    )


def has_numbers(cells: Iterable[str], count: int) -> bool:
    return len(list(islice(filter(is_numeric, cells), count))) == count


def text_rows(
    source: Source,
    lines: Iterator[Line],
    fit: Callable[[list[Line], str], tuple[int, ...]] | None = None,
) -> tuple[Iterator[Row], str]:
    """The rows that hold anything, and the separator of their cells.

    `fit` says how well a separator suits the first lines. Unset, they are to hold numbers.
    """
    lines = _short(source, lines)
    head = list(islice(lines, HEAD))
    if not head:
        raise source.error("the file is empty")
    declared = re.fullmatch(r'(?i)"?sep=(.)"?\s*?', head[0][1])  # as Excel has it
    if declared and declared[1] != '"':
        separator, head = declared[1], head[1:]
    else:
        separator = max("\t;|, ", key=lambda candidate: (fit or _fit)(head, candidate))
    return filled(source, _split(source, chain(head, lines), separator)), separator


def cells_of(text: str, separator: str) -> list[str]:
    """The first cells of one line, to try a separator."""
    cells = next(csv.reader([text[:2000]], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _short(source: Source, lines: Iterator[Line]) -> Iterator[Line]:
    for line, text in lines:
        if len(text) > 100 * MAX_N:
            raise source.error(f"too long a row: the size limit is {MAX_N:,} cities", line)
        if text.strip() and not _MARKDOWN.fullmatch(text.strip()):
            yield line, text


def _fit(head: list[Line], separator: str) -> tuple[int, bool, bool, bool]:
    """How many lines fall into at least two numbers, with no two left in one cell."""
    count = 0
    for _, text in head:
        text = text[:300]
        cells = _words(text) if separator == " " else text.split(separator)
        cells = [cell.strip().strip('"') for cell in cells]
        if separator == ",":  # a quoted cell may hold a decimal comma
            cells = cells_of(text, separator)
        joined = any(
            all(map(is_numeric, cell.split())) and not is_numeric(cell) for cell in cells if cell
        )
        count += has_numbers(cells, 2) and not joined
    # A list of legs has one number a row, so failing that, the separator that is there at all.
    there = [separator != " " and separator in text.strip() for _, text in head]
    spaced = not count and separator == " " and " " in head[-1][1].strip()
    return count, 2 * sum(there) > len(there), there[-1], spaced


def _words(text: str) -> list[str]:
    """Cells parted by spaces. Beside numbers, a run of words is one name, as in New York."""
    words = [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', text)]
    if not has_numbers(words, 2):
        return words
    runs = groupby(
        words, key=lambda word: is_number(word) or word in {*DASHES, "NA"} or is_numeric(word)
    )
    return [cell for plain, run in runs for cell in (run if plain else [" ".join(run)])]


def _split(source: Source, lines: Iterator[Line], separator: str) -> Iterator[Row]:
    if separator == " ":
        yield from (Row(line, _words(text)) for line, text in lines)
        return
    numbers: list[int] = []  # of the lines of one row: a quoted cell may span several

    def texts() -> Iterator[str]:
        for line, text in lines:
            numbers.append(line)
            yield text + "\n"

    try:
        for cells in csv.reader(texts(), delimiter=separator, skipinitialspace=True):
            if len(numbers) > 1 and any(cell.endswith("\n") for cell in cells[-1:]):
                raise csv.Error
            yield Row(numbers[0], cells)
            numbers.clear()
    except csv.Error:
        raise source.error("a cell is too long, or its quote is not closed", numbers[0]) from None


def filled(source: Source, rows: Iterable[Row]) -> Iterator[Row]:
    blanks = 0
    for line, raw in rows:
        cells = [cell.strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) > MAX_N + 2:
            raise source.error(f"{len(cells):,} columns, but the size limit is {MAX_N:,}", line)
        if cells:
            yield Row(line, cells)
            continue
        blanks += 1
        if blanks > 6 * MAX_BLANK_LINES:  # more than a sheet can have
            raise source.error("too many blank rows", line)
