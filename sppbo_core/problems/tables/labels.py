"""Which row of a table of distances belongs to which column, judged by their labels."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

DASHES = {"", "-", "--", "–", "—"}  # what people write where no distance is due


def matching(wanted: list[Any], given: list[Any]) -> list[int] | None:
    """Where each of `wanted` is in `given`; None unless both hold the same labels.

    They are compared as text, because `read_csv` turns only the row labels into numbers.
    """
    keys, others = ([str(label).strip() for label in side] for side in (wanted, given))
    if keys == others:
        return list(range(len(keys)))
    place = {key: j for j, key in enumerate(others)}
    same = len(place) == len(others) and Counter(keys) == Counter(others)
    return [place[key] for key in keys] if same else None


def staggered(rows: Sequence[Any], heads: Sequence[Any]) -> tuple[int, int] | None:
    """How many rows and columns are left out at the start, if the labels are a triangle's.

    A triangle needs no diagonal, so its rows may be A to D and its columns B to E.
    """
    own, other = ([str(label).strip().casefold() for label in side] for side in (rows, heads))
    if min(len(own), len(other)) < 2 or set(own) == set(other):
        return None
    if own[1:] == other[:-1] or own == other[:-1]:
        return 0, len(own) + 1 - len(other)
    if other[1:] == own[:-1] or other == own[:-1]:
        return len(other) + 1 - len(own), 0
    if own == other[1:]:
        return 1, 0
    return (0, 1) if other == own[1:] else None
