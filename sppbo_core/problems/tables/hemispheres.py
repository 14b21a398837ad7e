"""Columns of N or S and of E or W, which give degrees their signs."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from . import columns

AXES = "latitude", "longitude"
# O is east in German and Dutch, and west in the Romance languages.
_SIGNS: tuple[list[dict[str, int]], ...] = (
    [{"n": 1, "north": 1, "nord": 1, "norte": 1, "s": -1, "south": -1, "süd": -1, "sud": -1}],
    [
        {"e": 1, "east": 1, "est": 1, "este": 1, "ost": 1, "w": -1, "west": -1, "ouest": -1},
        {"o": 1, "w": -1},
        {"e": 1, "o": -1},
    ],
)


class Hemispheres(NamedTuple):
    """`axis` is 0 for the latitude. It is not `sure` if the column may hold, say, sales regions."""

    axis: int
    column: int
    signs: dict[str, int]
    sure: bool

    def signed(self, degrees: float, cell: str) -> float:
        sign = self.signs.get(_key(cell))
        if sign is None and degrees:
            raise ValueError(f"the hemisphere of the {AXES[self.axis]} is missing")
        if sign == 1 and degrees < 0:
            raise ValueError(f"the {AXES[self.axis]} is {degrees:g}, but its hemisphere is {cell}")
        return -abs(degrees) if sign == -1 else degrees

    def matters(self, cells: Iterable[str]) -> bool:
        """Whether they lie on both sides. If all were turned over, no distance would change."""
        return len({self.signs.get(_key(cell)) for cell in cells} - {None}) > 1


def find(cells: Mapping[int, Sequence[str]], headings: Sequence[Any]) -> list[Hemispheres]:
    """The hemispheres among these columns, at most one for each axis."""
    found = []
    for axis, spellings in enumerate(_SIGNS):
        options = []
        for j, column in cells.items():
            keys = set(map(_key, column)) - {""}
            for signs in spellings:
                if keys and keys <= set(signs):
                    sure = j >= len(headings) or _is_headed(headings[j], axis)
                    options.append(Hemispheres(axis, j, signs, sure))
        if options:
            found.append(max(options, key=lambda option: option.sure))
    return [one._replace(sure=True) for one in found] if len(found) == 2 else found


def _key(cell: str) -> str:
    return cell.strip(" °.").casefold()


def _is_headed(heading: Any, axis: int) -> bool:
    joined = str(heading).replace("/", "")  # N/S
    roles = "hemisphere", AXES[axis]
    return columns.says_nothing(heading) or any(columns.headed([joined], role) for role in roles)
