"""Where in a class list the header is, and which columns hold the names."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from ....files.options import name_or_number, spelled
from ....files.source import Source, plain, shown
from ....files.tables.cells import Row
from .name_headings import name_parts

_TITLES = 20  # at most this many rows stand above a header
_PAIRS = 8  # rows at most from a pair of a word and its value down to the header


class Columns(NamedTuple):
    """The cells in the `used` columns make up a name. If there are none, the whole row does."""

    header: Row | None
    used: list[int]
    is_given: bool = False  # by the user
    spills: bool = False  # a lone heading stands above names that are cut in two, as at a comma

    @property
    def words(self) -> str:
        """As in: from 'First name' and 'Surname'."""
        headings = [self.header.cell(j) if self.header else "" for j in self.used]
        titles = (
            shown(h) if h else f"column {j + 1}" for h, j in zip(headings, self.used, strict=True)
        )
        return f"from {' and '.join(titles)}" if self.used else "one a line"


def is_name(text: str) -> bool:
    """Whether it could be a name or a part of one, unlike a number, an address or a note."""
    is_short = len(text.split()) < 9
    return is_short and any(map(str.isalpha, text)) and not re.search(r"[\d@:]", text)


def is_mark(text: str) -> bool:
    """Whether it is one Latin letter, as of a group or a grade."""
    return len(text) == 1 and text.isascii()


def find(source: Source, rows: list[Row], wanted: Sequence[str] | None) -> Columns:
    if not rows:
        return Columns(None, [])
    header = None if source.options.header is False else _header(rows)
    if wanted is not None:
        return _as_given(source, rows, header, wanted)
    if header is not None:
        return _by_headings(source, header, [row for row in rows if row.line > header.line])
    return _unheaded(source, rows)


def _header(rows: list[Row]) -> Row | None:
    """The first row that heads a name. A title such as "Students" is narrower than the table."""
    narrow = []
    for i, row in enumerate(rows[:_TITLES]):
        # Far down a list, only a row that stands out is a header: somebody may be called Last.
        stands_out = i < 5 or row.line > rows[i - 1].line + 1 or _width(row) > _width(rows[i - 1])
        if not (stands_out and name_parts(row.cells)):
            continue
        below = rows[i + 1 : i + _TITLES] or [row]
        is_title = _width(row) == 1 and name_parts(below[0].cells)
        if _is_pair_above_the_header(rows, i):
            continue
        if _width(row) >= median_low(map(_width, below)) and not is_title:
            return row
        narrow.append(row)
    return max(reversed(narrow), key=_width, default=None)


def _is_pair_above_the_header(rows: list[Row], i: int) -> bool:
    """A list may begin with pairs such as "Course, Heuristics" and "Name, Group B"."""
    row = rows[i]
    if _width(row) != 2 or name_parts(row.cells[1:]):
        return False
    is_among_pairs = i > 0 and _width(rows[i - 1]) == 2 and rows[i - 1].line == row.line - 1
    for before, later in pairwise(rows[i : i + _PAIRS]):
        parts = name_parts(later.cells)
        if parts and later.cells != row.cells:
            is_set_off = later.line > before.line + 1
            has_both_halves = {"first", "last"} <= parts.keys()
            return has_both_halves or (is_set_off and (is_among_pairs or before is row))
    return False


def _width(row: Row) -> int:
    return sum(map(bool, row.cells))


def _filled(body: list[Row], j: int) -> list[str]:
    return [row.cell(j) for row in body if row.cell(j)]


def _likeness(body: list[Row], j: int) -> int:
    """2 if the column's cells are mostly names of several words, and 1 if of one word."""
    filled = _filled(body, j)
    names = [cell for cell in filled if is_name(cell)]
    whole = [name for name in names if re.search("[ ,]", name)]
    return (2 * len(names) > len(filled)) + (2 * len(whole) > len(filled))


def _option(header: Row | None, used: Sequence[int]) -> str:
    cells = header.cells if header else []
    unique = [cells[j] if j < len(cells) and cells.count(cells[j]) == 1 else "" for j in used]
    picked = [name_or_number(name, j + 1) for name, j in zip(unique, used, strict=True)]
    return spelled({"columns": picked})


def _by_headings(source: Source, header: Row, body: list[Row]) -> Columns:
    """Choose by the headings, but look at the cells too: "Student" may head numbers."""
    parts = name_parts(header.cells)
    best = {part: max(js, key=lambda j: _likeness(body, j)) for part, js in parts.items()}
    best = {part: j for part, j in best.items() if _likeness(body, j)} or best
    whole, halves = best.pop("whole", None), best.keys() & {"first", "last"}
    if whole is not None and len(halves) == 1 and not _holds(body, whole, best[min(halves)]):
        best = {"first": whole, "last": whole} | best
    elif whole is not None and len(halves) < 2:
        best = {"first": whole}
    used = [best[part] for part in ("first", "prefix", "last", "second last") if part in best]
    found = Columns(header, used)
    if len(used) > 1:
        return found

    [j] = used
    if _width(header) == 1 and _is_varied(body, j + 1):
        if _likeness(body, j) == 2:
            source.warn(
                f"column {j + 2} has no heading, and is taken for a part of the names. To leave it "
                f"out: {_option(header, used)}",
                header.line,
            )
        return found._replace(spills=True)
    others = [k for k in range(len(header.cells)) if k != j and _is_varied(body, k)]
    if _likeness(body, j) == 2:  # then only another heading for whole names raises a doubt
        others = [k for k in others if k in parts.get("whole", []) and _likeness(body, k) == 2]
        others = [k for k in others if not _holds(body, j, k)]
    if others:
        k = min(others, key=lambda k: (-_likeness(body, k), abs(k - j)))
        instead = [k] if _likeness(body, k) == 2 or not _likeness(body, j) else sorted([j, k])
        source.warn(
            f"the names are taken {found.words} alone, but {shown(header.cell(k))} may hold names "
            f"too. To use it: {_option(header, instead)}. To confirm: {_option(header, used)}",
            header.line,
        )
    elif whole is None and _likeness(body, j) < 2:
        source.warn(f"the names are taken {found.words} alone, which is only a part", header.line)
    return found


def _holds(body: list[Row], whole: int, part: int) -> bool:
    """Whether one column's words are in the other's already, as a first name is in a full one."""
    words = (
        [set(re.findall(r"\w+", row.cell(j).casefold())) for j in (whole, part)] for row in body
    )
    held = [some <= every for every, some in words if some]
    return 2 * sum(held) > len(held)


def _is_varied(body: list[Row], j: int) -> bool:
    """Whether it has words that tell the rows apart, unlike a group's letter."""
    different = {cell for cell in _filled(body, j) if not is_mark(cell)}
    return bool(_likeness(body, j)) and 2 * len(different) > len(body)


def _unheaded(source: Source, rows: list[Row]) -> Columns:
    """Each row is one name, in which a comma may stand, as in "Quill, Ada" or "Reed, Bo, Jr."."""
    header, body = (rows[0], rows[1:]) if source.options.header else (None, rows)
    parted = [row for row in body if _width(row) > 1]
    varied = [j for j in range(max(len(row.cells) for row in rows)) if _is_varied(body, j)]
    whole = [j for j in varied if _likeness(body, j) == 2][:1]
    has_numbers = any(re.search(r"[\d@]", "".join(row.cells)) for row in parted)
    if has_numbers or 2 * sum(_width(row) > 2 for row in parted) >= max(1, len(body)):
        example = _option(None, whole or varied[:2] or [0])
        raise source.error(
            "cannot tell which column has the names. Head it 'name', or choose it, "
            f"as with {example}",
            parted[0].line,
        )
    if whole and 2 * len(parted) > len(body):
        text = ", ".join(filter(None, parted[0].cells))
        source.warn(
            f"each row is taken for one name, as {shown(text)}. To take one column alone: "
            f"{_option(None, whole)}",
            parted[0].line,
        )
    return Columns(header, [])


def _as_given(
    source: Source, rows: list[Row], header: Row | None, wanted: Sequence[str]
) -> Columns:
    keys = [plain(str(column)).strip().casefold() for column in wanted]
    width = max(len(row.cells) for row in rows)
    numbers = [str(j + 1) for j in range(width)]
    if named := [key for key in keys if key not in numbers]:
        candidates = [] if source.options.header is False else [header, *rows[:_TITLES]]
        headed = (row for row in candidates if row and set(named) <= set(_keys(row)))
        match = next(headed, None)
        if match is None or not all(named):
            top = header or max(rows[:_TITLES], key=_width)
            lacking = next((key for key in named if key not in _keys(top)), named[0])
            raise source.error(
                f"there is no column {wanted[keys.index(lacking)]!r}; the columns are 1 to "
                f"{width}, and begin with {', '.join(map(shown, top.cells[:8]))}"
            )
        header = match
        if twice := [key for key in named if _keys(header).count(key) > 1]:
            raise source.error(f"several columns are headed {twice[0]!r}; give a number")
    elif header is None and source.options.header is not False:
        header = _unknown_header(source, rows)
    used = [
        numbers.index(key) if key in numbers or not header else _keys(header).index(key)
        for key in keys
    ]
    if not used or len(set(used)) < len(used):
        raise source.error("columns must list one column or more, and each only once")
    return Columns(header, used, is_given=True)


def _keys(row: Row) -> list[str]:
    return [cell.casefold() for cell in row.cells]


def _unknown_header(source: Source, rows: list[Row]) -> Row | None:
    """The first full row, if the user says so, or if it alone has no numbers or addresses."""
    usual = median_low(map(_width, rows))
    first, *below = rows[next(i for i, row in enumerate(rows) if _width(row) >= usual) :]
    has_numbers = [bool(re.search(r"[\d@]", "".join(row.cells))) for row in (first, *below)]
    if source.options.header:
        return first
    if below and not has_numbers[0] and all(has_numbers[1:]):
        source.warn(
            f"this is taken for a header. If it is none: {spelled({'header': False})}", first.line
        )
        return first
    if not has_numbers[0]:
        source.warn(
            f"this is taken for a student. If it is a header: {spelled({'header': True})}",
            first.line,
        )
    return None
