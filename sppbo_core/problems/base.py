"""What the scheme needs to know about a problem (Section II of the paper)."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

# A run holds two n × n tables of 8-byte numbers: 3.6 GB at this size.
MAX_N = 15_000
# Whole numbers up to here add exactly in a float64.
EXACT = 2.0**53


class Problem(ABC):
    """A solution is `n` components, each holding one of `values`. A lower cost is better.

    A subclass writes `cost` and `check`, and overrides whatever else does not fit it.
    """

    n: int
    values: np.ndarray  # the paper's V
    name: str
    optimum: float | None
    integral = False  # whether every cost is a whole number
    default_beta = 0.0

    @property
    def default_w_r(self) -> float:
        """The weight at which all of RANDOM's values together weigh 1."""
        return 1 / len(self.values)

    @property
    def has_eta(self) -> bool:
        """Whether it has a heuristic of its own."""
        return overrides(self, Problem, "eta")

    @abstractmethod
    def cost(self, solution: ArrayLike) -> float:
        """The cost f(s) of a whole solution.

        solution: the paper's s, one value for each component.
        """

    @abstractmethod
    def check(self, solution: ArrayLike, *, partial: bool = False) -> np.ndarray:
        """The solution as an array, or a ValueError that says why it is none.

        solution: the values, in the order in which they are chosen.
        partial: whether it is only the beginning of a solution.
        """

    def component(self, partial: np.ndarray) -> int | None:
        """The paper's i: which component is chosen next. None for a uniform first choice.

        partial: the values chosen so far.
        """
        return len(partial)

    def feasible(self, partial: np.ndarray) -> np.ndarray:
        """For each of `values`, whether it may come next.

        partial: the values chosen so far.
        """
        return np.ones(len(self.values), dtype=bool)

    def components(self, solution: np.ndarray) -> np.ndarray:
        """Row i lists, as indices into `values`, what a solution counts for in component i.

        solution: a whole solution.
        """
        return np.asarray(solution)[:, None]

    def eta(self, i: int) -> np.ndarray:
        """The heuristic η_ij for each value j.

        i: the component.
        """
        return np.ones(len(self.values))

    def __repr__(self) -> str:
        known = "" if self.optimum is None else f", optimum {self.optimum}"
        return f"<{type(self).__name__} {self.name!r}: n = {self.n}{known}>"


class Ordering(Problem):
    """A problem whose solutions use each of 0, 1, …, n − 1 once."""

    labels: tuple[Any, ...]
    is_tour = False  # whether a component is the value before, rather than a position

    def __init__(
        self, n: int, name: str, optimum: float | None, labels: Sequence[Any] | None
    ) -> None:
        self.n, self.name, self.optimum = n, name, optimum
        self.values = np.arange(n)
        self.labels = tuple(range(n) if labels is None else labels)
        if len(self.labels) != n:
            raise ValueError(f"labels must have {n} entries, not {len(self.labels)}")

    def check(self, solution: ArrayLike, *, partial: bool = False) -> np.ndarray:
        array = check_length(np.asarray(solution), self.n, partial)
        known = np.isin(array, self.values)
        if not known.all():
            stranger = array[~known].tolist()[0]
            raise ValueError(f"a solution holds the numbers 0 to {self.n - 1}, not {stranger!r}")
        array = array.astype(np.int64)
        times = np.bincount(array, minlength=1)
        if times.max() > 1:
            raise ValueError(f"a solution holds each number once, but {times.argmax()} is repeated")
        return array

    def feasible(self, partial: np.ndarray) -> np.ndarray:
        free = np.ones(self.n, dtype=bool)
        free[partial] = False
        return free


Permutation = Ordering  # another name for subclasses to use; `sp.Permutation` is one of those


def neighbours(tour: np.ndarray, both_ways: bool) -> np.ndarray:
    """Row i has the value after i on a round trip and, if `both_ways`, the one before."""
    both = np.empty((len(tour), 2), dtype=np.int64)
    both[tour, 0], both[tour, 1] = np.roll(tour, -1), np.roll(tour, 1)
    return both if both_ways and len(tour) > 2 else both[:, :1]


def overrides(problem: Problem, base: type, *names: str) -> bool:
    """Whether the problem's class, or the object itself, differs from `base` in any of `names`."""
    return any(
        name in vars(problem) or getattr(type(problem), name, None) is not getattr(base, name, None)
        for name in names
    )


def check_length(array: np.ndarray, n: int, partial: bool) -> np.ndarray:
    if array.ndim != 1:
        raise ValueError(f"a solution is a flat list, not an array of shape {array.shape}")
    if partial and len(array) >= n:
        raise ValueError(f"partial must have fewer than {n} entries, or no choice is left")
    if not partial and len(array) != n:
        raise ValueError(f"a solution must have {n} entries, not {len(array)}")
    return array


def is_whole(matrix: np.ndarray) -> bool:
    return all((row == np.floor(row)).all() for row in matrix)  # by rows, to save memory
