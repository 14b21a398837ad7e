"""Tables as people keep them: where the header is, and where the data begins."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice
from typing import Any

from ...problems import MAX_N
from ...problems.tables import columns
from ...problems.tables.totals import Totals
from ..options import name_or_number, spelled
from ..source import Source, plain, shown
from .cells import DASHES, HEAD, NOTHING, Row, has_numbers, is_numeric
from .footers import without_footer

_UNIT = re.compile(r"[(\[]?(km|m|cm|mm|mi|ft|deg|degrees|°|°N|°E|min|h|s|kg|t|%)[)\]]?")


@dataclass
class Table:
    """`head` is the first rows of data, and `above` the row before them: a header or a title.

    `margin` empty columns at the left are cut off.
    """

    source: Source
    separator: str
    above: Row | None
    head: list[Row]
    rest: Iterator[Row]
    margin: int

    def rows(self, skip: int = 0, most: int = MAX_N) -> Iterator[Row]:
        """All the data. It can be gone through once."""
        for count, row in enumerate(chain(self.head[skip:], self.rest)):
            if count == most:
                raise self.source.error(f"too many rows: the size limit is {most:,}", row.line)
            yield row

    def with_header(self) -> "Table":
        """The same table, if its first row of numbers is a header."""
        return replace(self, above=self.head[0], head=self.head[1:])

    @property
    def is_long(self) -> bool:
        """Whether there may be more rows than `head`."""
        return len(self.head) >= HEAD - 1

    @cached_property
    def width(self) -> int:
        return max(len(row.cells) for row in self.head)

    @cached_property
    def usual_width(self) -> int:
        return sorted(len(row.cells) for row in self.head)[len(self.head) // 2]

    def check_width(self, row: Row, width: int) -> None:
        """Refuse a row that is too wide. It has probably been split at a decimal comma."""
        if len(row.cells) > width:
            hint = ". A cell with a comma in it needs quotes" if self.separator == "," else ""
            raise self.source.error(f"{len(row.cells)} cells, but {width} columns{hint}", row.line)

    @cached_property
    def headings(self) -> list[str]:
        """One for each column; none if the row above the data is only a title."""
        if self.above is None or len(self.above.cells) < 2:
            return []
        cells, width = self.above.cells, self.usual_width
        if len(cells) == width - 1:  # R writes no heading for its row names
            if (
                self.is_text(0)
                and not columns.headed(cells[:1], "name")
                and not self.is_text(width - 1)
            ):
                return ["", *cells]
            if counts_up(self.column(0)) and not columns.headed(cells[:1], "id"):
                return ["", *cells]
        if self.separator == " " and len(cells) != width:  # words cannot be matched to columns
            degrees = all(columns.headed(cells, role) for role in ("latitude", "longitude"))
            if degrees and not self.source.options.columns:
                raise self.source.error("give each column a heading of one word", self.above.line)
            return []
        return cells if len(cells) >= width or names_axes(self.above) else []

    def heading(self, j: int) -> str:
        return self.headings[j] if j < len(self.headings) else ""

    def title(self, *used: int) -> str:
        """Columns in words, numbered from 1 as in the file."""
        names = []
        for j in used:
            name = str(self.margin + j + 1)
            if not columns.says_nothing(self.heading(j)):
                name += f" ({shown(self.heading(j))})"
            names.append(name)
        noun = "columns" if len(used) > 1 else "column"
        return f"{noun} {' and '.join(names)}"

    def choice(self, used: list[int]) -> dict[str, Any]:
        """The option that picks these columns."""
        names = [heading.casefold() for heading in self.headings]
        headings = [self.heading(j) for j in used]
        unique = [heading if names.count(heading.casefold()) == 1 else "" for heading in headings]
        numbers = [self.margin + j + 1 for j in used]
        return {"columns": list(map(name_or_number, unique, numbers))}

    def chosen_columns(self) -> list[int]:
        """The columns that the user lists, each by its heading or its number."""
        names = [] if counts_up([h for h in self.headings if h]) else self.headings
        names = [name.casefold() for name in names]
        numbers = [str(self.margin + j + 1) for j in range(self.width)]
        found = []
        for wanted in self.source.options.columns or ():
            key = plain(str(wanted)).strip().casefold()
            if isinstance(wanted, str) and key and key in names:
                if names.count(key) > 1:
                    raise self.source.error(f"several columns are headed {wanted!r}; give a number")
                found.append(names.index(key))
            elif key in numbers:
                found.append(numbers.index(key))
            else:
                headed = f", headed {', '.join(map(shown, self.headings[:8]))}" if names else ""
                known = f"the columns are {numbers[0]} to {numbers[-1]}{headed}"
                raise self.source.error(f"there is no column {wanted!r}; {known}")
        if len(set(found)) < len(found):
            raise self.source.error("columns lists the same column twice")
        return found

    def numeric_columns(self) -> list[int]:
        return [j for j in range(self.usual_width) if not self.is_text(j) and any(self.column(j))]

    def is_index(self, j: int) -> bool:
        """Whether this column only numbers the rows."""
        return j == 0 and (self.headings[:1] in ([""], ["#"]) or counts_up(self.column(0)))

    def column(self, j: int, skip: int = 0) -> list[str]:
        return [row.cell(j) for row in self.head[skip:]]

    def is_text(self, j: int) -> bool:
        filled = [cell for cell in self.column(j) if cell]
        return 2 * sum(map(is_numeric, filled)) < len(filled)

    def labels(self, cells: list[Row]) -> list[Any]:
        """Labels from rows of one cell: whole numbers if all are, and then each only once."""
        texts = [row.cell(0) for row in cells]
        self.source.doubt_encoding(texts)
        if not all(_is_whole(text) for text in texts):
            return texts
        seen: dict[str, int] = {}
        for (line, _), text in zip(cells, texts, strict=True):
            if text in seen:
                first = f"{self.source.unit} {seen[text]}"
                raise self.source.error(f"number {text} is repeated from {first}", line)
            seen[text] = line
        return [int(text) for text in texts]

    def settle_totals(
        self, totals: Totals, where: Callable[[int], tuple[int | None, str]], kind: str = "place"
    ) -> list[int]:
        """Which rows or columns to leave out. `where` gives the line, if any, and label of each."""
        source = self.source
        out = list(totals.found)
        if source.options.totals:
            out += totals.suspect
        for i, verdict in totals.verdicts(kind).items():
            line, label = where(i)
            side = "row" if line else "column"
            name = f"{side} {shown(label)}" if label else f"last {side}"
            if i in out:
                numbered = f"{source.unit} {line}"
                if label:
                    numbered += f" ({shown(label)})"
                source.left_out.append(numbered if line else name)
            if source.options.totals is None:
                advice = "To keep it" if i in out else "To leave it out"
                option = spelled({"totals": i not in out})
                source.warn(f"the {name} {verdict}. {advice}: {option}", line)
        return out


def find_table(source: Source, rows: Iterator[Row], separator: str) -> Table:
    """Skip the titles, the comments, the empty columns at the left, and the notes below."""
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
            "found no rows of numbers. Expected TSPLIB, QAPLIB, or a table of points, distances "
            "or legs",
            head[0].line if head else None,
        )
    if units := _units_row(head, start):
        source.left_out.append(f"{source.unit} {head.pop(units).line} (units)")
        start = units
    while start and (_is_tip(head, start - 1) or _is_damaged_leg(head, start - 1)):
        start -= 1
    above = _uncommented(head[start - 1], separator) if start else None
    body: Iterator[Row]
    body = (row for row in chain(head[start:], map(trimmed, rows)) if not _is_comment(row))
    body = without_footer(source, body, above)
    table = Table(source, separator, above, list(islice(body, HEAD)), body, margin)
    if not table.head:
        raise source.error("found no rows of numbers below the header", head[start].line)
    if source.options.header is False:
        return replace(table, above=None)
    if source.options.header and not table.headings:
        if len(table.head) < 2:
            raise source.error("found no rows of numbers below the header", head[start].line)
        return table.with_header()
    return table


def _units_row(head: list[Row], start: int) -> int | None:
    """The row between the header and the data, if it holds only units such as km."""
    for i in start, start - 1:
        if 0 < i < len(head) - 1 and len(head[i - 1].cells) > 1 and len(head[i].cells) > 1:
            cells = [cell for cell in head[i].cells if cell not in DASHES]
            is_header = not has_numbers(head[i - 1].cells, 1)
            # A row of dashes may be the tip of a triangle too, but then the rows below it grow.
            below = {sum(map(is_numeric, row.cells[:5])) for row in head[i + 1 : i + 3]}
            is_even = len(below) == 1 and i + 2 < len(head)
            if is_header and (cells or is_even) and all(map(_UNIT.fullmatch, cells)):
                return i
    return None


def _is_damaged_leg(head: list[Row], i: int) -> bool:
    """Whether it is a leg that has lost its length. Such a row could pass for a header."""
    if not i or columns.ends(head[i].cells) or names_axes(head[i]) or _is_comment(head[i]):
        return False
    header = head[i - 1].cells
    fits = len(header) == len(head[i + 1].cells) > 2 and has_numbers(head[i + 1].cells[2:], 1)
    return fits and columns.ends(header) is not None and not has_numbers(head[i + 1].cells, 3)


def _is_tip(head: list[Row], i: int) -> bool:
    """Whether row i, though it has too few numbers to look like data, is the tip of a triangle."""
    first, *others = head[i].cells
    below = [sum(map(is_numeric, row.cells[:5])) for row in head[i + 1 : i + 3]]
    if _is_comment(head[i]) or not {cell.lower() for cell in others[1:]} <= NOTHING:
        return False
    has_labels = not is_numeric(first) and not is_numeric(head[i + 1].cells[0])
    if sum(map(is_numeric, head[i].cells)) == 1:
        fits = len(head[i].cells) + 1 == len(head[i + 1].cells)
        return below == [2, 3] and fits and len(head[i + 2].cells) == len(head[i].cells) + 2
    is_blank = {cell.lower() for cell in others} <= NOTHING
    return below == [1, 2] and is_blank and (first.lower() in NOTHING or has_labels)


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
