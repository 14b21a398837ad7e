"""CSV, TSV and xlsx files as rows of text, and that text as numbers."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, islice
from typing import Any, NamedTuple

from ..problems import MAX_N
from .numbers import is_number
from .source import MAX_BLANK_LINES, FileError, Line, Source, plain, shown

HEAD = 200  # the layout of a table is judged by this many rows
MAX_WORKBOOK = 256 << 20


def _spelling(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(\d+|[1-9]\d?\d?([{thousands}\s'’]\d\d\d)+)"
    return re.compile(rf"[+-]?({whole}([{decimal}]\d*)?|[{decimal}]\d+)([eE][+-]?\d+)?")


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}
_BEARING = re.compile(r"(?i)([+-]?[\d.,]+)\s*°?\s*([NSEW]?)")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, j: int) -> str:
        return self.cells[j] if j < len(self.cells) else ""


def is_numeric(cell: str) -> bool:
    """Whether it is a number in any spelling. A town may be called Nan, so a word is none."""
    if len(cell) > 400:
        return False
    return any(s.fullmatch(cell) for s in _SPELLINGS.values()) or (
        "°" in cell and bool(_BEARING.fullmatch(cell))
    )


def has_numbers(cells: Iterable[str], count: int) -> bool:
    return len(list(islice(filter(is_numeric, cells), count))) == count


class Notation:
    """How one file writes its numbers: 1,234.5 or 1.234,5."""

    def __init__(self, source: Source, sample: Iterable[Row], separator: str) -> None:
        self.source, self.mark = source, "."
        doubts: dict[str, tuple[int, str]] = {}
        for line, cells in sample:
            for cell in cells[:HEAD]:
                cell = cell.rstrip("°NSEWnsew ")
                marks = [mark for mark, s in _SPELLINGS.items() if s.fullmatch(cell[:400])]
                if len(marks) == 1:
                    self.mark = marks[0]
                    return
                if marks and (found := re.search("[.,]", cell)):
                    doubts.setdefault(found.group(), (line, cell))
        if "," in doubts:
            if separator != ";" or "." in doubts:
                line, cell = doubts[","]
                raise source.error(
                    f"the comma in {shown(cell)} may mark decimals or thousands. "
                    "Save with decimal points and no thousands separators",
                    line,
                )
            self.mark = ","
        elif doubts and separator == ";":
            line, cell = doubts["."]
            source.warn(f"the point in {shown(cell)} is taken to mark decimals", line)

    def number(self, cell: str, line: int, what: str) -> float:
        if _SPELLINGS[self.mark].fullmatch(cell[:400]) and len(cell) <= 400:
            other = "," if self.mark == "." else "."
            return float(re.sub(rf"[{other}\s'’]", "", cell).replace(",", "."))
        if is_number(cell) and cell.lstrip("+-").isalpha():  # inf or nan; the caller refuses it
            return float(cell)
        if not cell:
            raise self.source.error(f"{what} is missing", line)
        hint = f"; this file marks decimals with {self.mark!r}" * is_numeric(cell)
        raise self.source.error(f"{what} must be a number, not {shown(cell)}{hint}", line)

    def degrees(self, cell: str, line: int, what: str) -> float:
        """A latitude or a longitude, which may be written as 33.9° S."""
        match = _BEARING.fullmatch(cell)
        if not match:
            return self.number(cell, line, what)
        side, (positive, negative) = match[2].upper(), "NS" if what == "latitude" else "EW"
        if side and (side not in (positive, negative) or cell.startswith("-")):
            raise self.source.error(f"{shown(cell)} is not a {what}", line)
        return self.number(match[1], line, what) * (-1 if side == negative else 1)


def text_rows(source: Source, lines: Iterator[Line]) -> tuple[Iterator[Row], str]:
    """The rows that hold anything, and the separator of their cells."""
    lines = _short(source, lines)
    head = list(islice(lines, HEAD))
    declared = re.fullmatch(r'(?i)"?sep=(.)"?\s*?', head[0][1])  # as Excel has it
    if declared and declared[1] != '"':
        separator, head = declared[1], head[1:]
    else:
        separator = max("\t;|, ", key=lambda candidate: _fit(head, candidate))
    return _filled(source, _split(source, chain(head, lines), separator)), separator


def _short(source: Source, lines: Iterator[Line]) -> Iterator[Line]:
    for line, text in lines:
        if len(text) > 100 * MAX_N:
            raise source.error(f"too long a row: the size limit is {MAX_N:,} cities", line)
        if text.strip():
            yield line, text


def _fit(head: list[Line], separator: str) -> int:
    """How many lines fall into at least two numbers, with no two left in one cell."""
    count = 0
    for _, text in head:
        text = text[:300]
        cells = _words(text) if separator == " " else text.split(separator)
        cells = [cell.strip().strip('"') for cell in cells]
        if separator == ",":  # a quoted cell may hold a decimal comma
            cells = [cell.strip() for cell in next(csv.reader([text], skipinitialspace=True))]
        joined = any(
            all(map(is_numeric, cell.split())) and not is_numeric(cell) for cell in cells if cell
        )
        count += has_numbers(cells, 2) and not joined
    # Failing that, the separator that is there at all gives the most helpful error.
    return 2 * count + (separator != " " and separator in head[-1][1].strip())


def _words(text: str) -> list[str]:
    """Cells parted by spaces. Beside numbers, a run of words is one name, as in New York."""
    words = [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', text)]
    if not has_numbers(words, 2):
        return words
    runs = groupby(words, key=lambda word: is_number(word) or word == "-" or is_numeric(word))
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


def _filled(source: Source, rows: Iterable[Row]) -> Iterator[Row]:
    blanks = 0
    for line, raw in rows:
        cells = [cell.strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) > MAX_N + 2:
            raise source.error(f"{len(cells):,} columns, but the size limit is {MAX_N:,}", line)
        if cells:
            yield Row(line, cells)
        elif (blanks := blanks + 1) > 6 * MAX_BLANK_LINES:  # more than a sheet can have
            raise source.error("too many blank rows", line)


def workbook_rows(source: Source) -> Iterator[Row]:
    """The rows of the first visible sheet that has numbers."""
    source.unit = "row"
    pieces = iter(lambda: source.stream.read(1 << 20), b"")
    data = b"".join(islice(pieces, MAX_WORKBOOK >> 20))
    if len(data) == MAX_WORKBOOK:
        raise source.error("the workbook is too large; save the sheet as CSV")
    try:
        parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
        source.check_swelling(len(data), sum(part.file_size for part in parts))
        yield from _sheet_rows(source, data)
    except FileError:
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML parsers raise
        raise source.error("this is no xlsx workbook, or it is damaged or cut short") from None


def _sheet_rows(source: Source, data: bytes) -> Iterator[Row]:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # about styles and other things we do not read
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    tables = []
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs state them wrongly
        values = enumerate(sheet.iter_rows(values_only=True), 1)
        rows = _filled(source, (Row(i, [_text(v) for v in row]) for i, row in values))
        head = list(islice(rows, 20))
        if sheet.sheet_state == "visible" and sum(has_numbers(r.cells, 1) for r in head) > 1:
            tables.append((sheet.title, chain(head, rows)))
    if not tables:
        raise source.error("no sheet has rows of numbers. A formula counts once it is calculated")
    if len(tables) > 1:
        source.warn(f"several sheets have numbers; reading the first, {shown(tables[0][0])}")
    yield from tables[0][1]


def _text(value: Any) -> str:
    text = "" if value is None else plain(str(value))
    # A fourth decimal shows that the point in 1.234 does not mark thousands.
    return text + "0" if isinstance(value, float) and text[-4:-3] == "." else text
