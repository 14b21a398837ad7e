"""The arrays that the kernels work on."""

from typing import NamedTuple

import numpy as np

EMPTY = -(2**62)  # `born` of a row without a solution: older than any other
RECENT, BEST, REMOVE_WORST, DIVERSE, OWN_RULE = range(5)  # in the order of rules.RULES


class Layout(NamedTuple):
    """For each shelf: its rows first[s] … first[s + 1] − 1, and its SCEs low[s] … high[s] − 1."""

    first: np.ndarray
    low: np.ndarray
    high: np.ndarray
    rule: np.ndarray
    finder: np.ndarray
    weight: np.ndarray


class Slots(NamedTuple):
    """All that a run remembers. Rows: the shelves, the k_new newcomers, the best so far."""

    solution: np.ndarray
    cost: np.ndarray
    born: np.ndarray
    sce: np.ndarray
    clock: np.ndarray  # iterations done, messages sent
    rng: np.ndarray
