"""A road atlas prints one triangle of its distances. These functions find and fill in the other."""

from collections.abc import Sequence
from typing import Any

import numpy as np


def zero_half(matrix: np.ndarray, *, expected: bool = False) -> str | None:
    """Which triangle, "lower" or "upper", is all zeros while the other holds distances.

    Unless a triangle is `expected`, a few entries among many zeros are not taken for one.
    """
    n = len(matrix)
    for half, rows in ("lower", matrix), ("upper", matrix.T):
        if not any(rows[i, :i].any() for i in range(n)):
            filled = sum(np.count_nonzero(rows[i, i + 1 :]) for i in range(n))
            if filled and (expected or (n > 2 and 4 * filled > n * (n - 1))):
                return half
    return None


def mirrored(matrix: np.ndarray) -> np.ndarray:
    """The read-only, symmetric matrix of one that has a `zero_half` and a zero diagonal."""
    full = np.add(matrix, matrix.T, order="C")
    full.flags.writeable = False
    return full


def fill_gaps(matrix: np.ndarray) -> tuple[int, int] | None:
    """If just one of each pair of distances is NaN, copy the other. If not, return a gap."""
    gaps = np.isnan(matrix)
    if not gaps.any():
        return None
    if np.count_nonzero(gaps != gaps.T) != gaps.size - len(gaps):
        both = gaps & gaps.T
        i, j = divmod(int(np.argmax(both if both.any() else gaps)), len(gaps))
        return i, j
    matrix[gaps] = matrix.T[gaps]
    return None


def check_symmetric(matrix: np.ndarray, labels: Sequence[Any]) -> None:
    for i, row in enumerate(matrix):
        differs = row != matrix[:, i]
        if differs.any():
            j = int(differs.argmax())
            raise ValueError(
                f"the distances are said not to be directed, but from {labels[i]!r} to "
                f"{labels[j]!r} it is {row[j]:g}, and back it is {matrix[j, i]:g}"
            )
