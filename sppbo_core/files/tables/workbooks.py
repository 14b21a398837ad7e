"""A sheet of an xlsx workbook as rows of text."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

from ..options import name_or_number, spelled
from ..source import FileError, Source, plain, shown
from .cells import Row, filled, has_numbers

MAX_WORKBOOK = 256 << 20
_WIDTHS = 256, 2048, 16384  # the last is all that a sheet has


class Wanted(NamedTuple):
    """What a sheet is to hold. `fit` says how well its first rows do; 0 is not at all."""

    what: str
    fit: Callable[[list[Row]], int]
    open_sheet_first: bool = False  # the one on which the workbook was saved


_NUMBERS = Wanted("numbers", lambda head: sum(has_numbers(row.cells, 1) for row in head) > 1)


def is_workbook(source: Source) -> bool:
    """Whether the file is a workbook rather than text. It refuses what then cannot be done."""
    if source.head.startswith(b"\xd0\xcf\x11\xe0"):
        raise source.error("this is an old or a locked workbook; save it as plain xlsx or CSV")
    found = source.head.startswith(b"PK\x03\x04")
    if found and source.encoding:
        source.warn("a workbook states its own encoding, so the one that is given has no effect")
    if not found and source.options.sheet is not None:
        source.allow("a file that is no workbook", *source.options.given().keys() - {"sheet"})
    return found


def rows(source: Source, wanted: Wanted = _NUMBERS) -> Iterator[Row]:
    """The rows of the sheet that is asked for, or else of the first visible one that fits best."""
    source.unit = "row"
    pieces = iter(lambda: source.stream.read(1 << 20), b"")
    data = b"".join(islice(pieces, MAX_WORKBOOK >> 20))
    if len(data) == MAX_WORKBOOK:
        raise source.error("the workbook is too large; save the sheet as CSV")
    try:
        parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
        source.check_swelling(len(data), sum(part.file_size for part in parts))
        yield from _chosen_rows(source, data, wanted)
    except FileError:
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML parsers raise
        raise source.error("this is no xlsx workbook, or it is damaged or cut short") from None


def _chosen_rows(source: Source, data: bytes, wanted: Wanted) -> Iterator[Row]:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # about styles and other things we do not read
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    sheets = book.worksheets
    if source.options.sheet is None:
        tried = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
        tried.sort(key=lambda sheet: wanted.open_sheet_first and sheet is not book.active)
    else:
        tried = [sheets[_position(source, [sheet.title for sheet in sheets])]]
    fitting: dict[int, list[tuple[Any, Iterator[Row]]]] = {}
    for sheet in tried:
        rest = filled(source, _sheet_rows(sheet, source.options.decimal or "."))
        head = list(islice(rest, 20))
        if fit := wanted.fit(head) or source.options.sheet is not None:
            fitting.setdefault(fit, []).append((sheet, chain(head, rest)))
    if not fitting:
        message = f"no sheet has rows of {wanted.what}. A formula counts once it is calculated"
        raise source.error(message)
    tables = fitting[max(fitting)]
    if len(tables) > 1:
        first, second = (
            spelled({"sheet": name_or_number(sheet.title, sheets.index(sheet) + 1)})
            for sheet, _ in tables[:2]
        )
        which = (
            "the open one"
            if wanted.open_sheet_first and tables[0][0] is book.active
            else "the first"
        )
        source.warn(
            f"several sheets have {wanted.what}; reading {which}, {shown(tables[0][0].title)}. "
            f"For the next: {second}. To confirm: {first}"
        )
    source.facts.append(f"sheet {shown(tables[0][0].title)}")
    yield from tables[0][1]


def _position(source: Source, titles: list[str]) -> int:
    """Which sheet is meant. Names are tried before numbers, since a sheet may be called 2024."""
    wanted, names = source.options.sheet, [plain(title).casefold() for title in titles]
    if isinstance(wanted, str) and plain(wanted).casefold() in names:
        return names.index(plain(wanted).casefold())
    if str(wanted) in map(str, range(1, len(titles) + 1)):
        return int(str(wanted)) - 1
    raise source.error(f"there is no sheet {wanted!r}, only {', '.join(map(shown, titles[:10]))}")


def _sheet_rows(sheet: Any, mark: str) -> Iterator[Row]:
    """The sheet's rows, cut short: a formatted empty cell can make a row very long.

    So the sheet is read narrowly, and again more widely once the data comes near the edge.
    """
    sheet.reset_dimensions()  # some programs state them wrongly
    line = 1
    for width in _WIDTHS:
        for values in sheet.iter_rows(min_row=line, max_col=width, values_only=True):
            if width < _WIDTHS[-1] and values[width // 2 :].count(None) < width // 2:
                break
            count, cells = width - values.count(None), []
            for value in values:
                if not count:
                    break
                count -= value is not None
                cells.append(_text(value, mark))
            yield Row(line, cells)
            line += 1
        else:
            return


def _text(value: Any, mark: str) -> str:
    text = "" if value is None else plain(str(value))
    if not isinstance(value, float):
        return text
    if text[-4:-3] == ".":
        text += "0"  # a fourth decimal shows that the point in 1.234 does not mark thousands
    return text.replace(".", mark)
