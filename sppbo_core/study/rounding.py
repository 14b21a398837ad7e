"""Costs that differ only by rounding are equal.

The last digit of a sum depends on the order of its terms. So one round trip can have two lengths,
one for each direction, and a method that favours one direction would seem to be better.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..problems.base import EXACT

# As a share of the cost. A sum of 15,000 terms is typically off by a thirtieth of this.
ROUNDING = 1e-13


def are_equal(a: ArrayLike, b: ArrayLike) -> np.ndarray:
    """Entry by entry. Whole numbers add up exactly, so two of those must be the very same."""
    a, b = np.asarray(a, dtype=float), np.asarray(b, dtype=float)
    is_close = np.isclose(a, b, rtol=ROUNDING, atol=0)
    return np.where(_is_whole(a) & _is_whole(b), a == b, is_close)


def levelled(costs: ArrayLike) -> np.ndarray:
    """A copy in which each group of equal costs has one number: the least of the group."""
    costs = np.asarray(costs, dtype=float)
    ordered = np.unique(costs)
    begins_a_group = np.append(True, ~are_equal(ordered[1:], ordered[:-1]))
    least = ordered[begins_a_group]
    return least[least.searchsorted(costs, side="right") - 1]


def _is_whole(costs: np.ndarray) -> np.ndarray:
    return (costs == np.floor(costs)) & (np.abs(costs) < EXACT)
