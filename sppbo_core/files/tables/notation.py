"""How one file writes its numbers: 1,234.5 or 1.234,5."""

import re
from collections.abc import Iterable
from statistics import median
from typing import NamedTuple

from ..numbers import is_number
from ..options import spelled
from ..source import Source, shown
from .cells import BEARING, HEAD, SPELLINGS, Row, is_numeric

_OTHER = {".": ",", ",": "."}
_NAMES = {".": "point", ",": "comma"}


class _Cell(NamedTuple):
    line: int
    column: int
    text: str

    @property
    def size(self) -> float:
        """Its absolute value, if its point or comma marks decimals."""
        return abs(float(self.text.replace(",", ".")))


class Notation:
    """`mark` is the decimal mark, as the user gives it or as the `sample` shows it."""

    def __init__(
        self, source: Source, sample: Iterable[Row], separator: str, degrees: bool = False
    ) -> None:
        self.source = source
        self.mark = source.options.decimal or self._weigh(sample, separator, degrees)
        if self.mark == ",":
            source.remarks.append("a comma marks decimals, and a point thousands")

    def _weigh(self, sample: Iterable[Row], separator: str, degrees: bool) -> str:
        doubtful: dict[str, list[_Cell]] = {".": [], ",": []}  # such as 1.200
        whole: list[_Cell] = []
        for line, cells in sample:
            for j, text in enumerate(cells[:HEAD]):
                text = text.rstrip("°NSEWnsew ")[:400]
                marks = [mark for mark, spelling in SPELLINGS.items() if spelling.fullmatch(text)]
                if len(marks) == 1:
                    return marks[0]
                found = re.search("[.,]", text)
                if marks and found:
                    doubtful[found.group()].append(_Cell(line, j, re.sub(r"[\s'’]", "", text)))
                elif marks and text.lstrip("+-").isdecimal() and float(text):
                    whole.append(_Cell(line, j, text))
        sign = "," if doubtful[","] else "."
        if not doubtful[sign]:
            return "."
        first = doubtful[sign][0]
        as_decimals, as_thousands = (spelled({"decimal": mark}) for mark in (sign, _OTHER[sign]))
        opening = f"the {_NAMES[sign]} in {shown(first.text)}"
        if not (doubtful[","] and doubtful["."]):
            whole = [] if degrees else whole
            thousands, mixed = _evidence(doubtful[sign], whole)
            if thousands:
                message = f"{opening} is taken to mark thousands. For decimals: {as_decimals}"
                self.source.warn(f"{message}. To confirm: {as_thousands}", first.line)
                return _OTHER[sign]
            if sign == "." or separator == ";":
                if mixed or (sign == "." and separator == ";"):
                    message = f"{opening} is taken to mark decimals. For thousands: {as_thousands}"
                    self.source.warn(f"{message}. To confirm: {as_decimals}", first.line)
                return sign
        raise self.source.error(
            f"{opening} may mark decimals or thousands. For decimals: {as_decimals}. "
            f"For thousands: {as_thousands}",
            first.line,
        )

    def value(self, cell: str, what: str) -> float:
        """The number in a cell, or a ValueError that does not yet say where the cell is."""
        if SPELLINGS[self.mark].fullmatch(cell[:400]) and len(cell) <= 400:
            return float(re.sub(rf"[{_OTHER[self.mark]}\s'’]", "", cell).replace(",", "."))
        if is_number(cell) and cell.lstrip("+-").isalpha():  # inf or nan; the caller refuses it
            return float(cell)
        if not cell:
            raise ValueError(f"{what} is missing")
        hint = f"; this file marks decimals with {self.mark!r}" if is_numeric(cell) else ""
        raise ValueError(f"{what} must be a number, not {shown(cell)}{hint}")

    def number(self, cell: str, line: int, what: str) -> float:
        try:
            return self.value(cell, what)
        except ValueError as error:
            raise self.source.error(str(error), line) from None

    def degrees(self, cell: str, line: int, what: str) -> float:
        """A latitude or a longitude, which may be written as 33.9° S."""
        match = BEARING.fullmatch(cell)
        if not match:
            return self.number(cell, line, what)
        side, (positive, negative) = match[2].upper(), "NS" if what == "latitude" else "EW"
        if side and (side not in (positive, negative) or cell.startswith("-")):
            raise self.source.error(f"{shown(cell)} is not a {what}", line)
        return self.number(match[1], line, what) * (-1 if side == negative else 1)


def _evidence(doubtful: list[_Cell], whole: list[_Cell]) -> tuple[bool, bool]:
    """Whether numbers such as 1.200 probably mark thousands, and whether they at least may.

    Beside 900, 1.200 is in scale only as 1200. And a program that kept the zeros of 1.200 as
    decimals would have written 900.000. A whole number such as 1500 shows that none are marked.
    """
    if not whole or any(cell.size >= 1000 for cell in whole):
        return False, False
    out_of_scale = median(c.size for c in whole) > 1000**0.5 * median(c.size for c in doubtful)
    in_one_column = bool({c.column for c in whole} & {c.column for c in doubtful})
    padded = in_one_column and any(cell.text.endswith("0") for cell in doubtful)
    return out_of_scale and in_one_column, out_of_scale or padded
