"""The travelling salesperson problem."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .base import EXACT, Permutation, is_whole, square


class TSP(Permutation):
    """Find the shortest round trip. A solution is the cities in the order visited.

    `distances[i, j]` is the way from i to j; the diagonal is ignored. `coordinates` serve for
    drawing only.
    """

    default_beta = 5.0

    def __init__(
        self,
        distances: ArrayLike,
        *,
        name: str = "TSP",
        optimum: float | None = None,
        labels: Sequence[Any] | None = None,
        coordinates: ArrayLike | None = None,
    ) -> None:
        self.distances = square("distances", distances)
        super().__init__(len(self.distances), name, optimum, labels)
        self.coordinates = None if coordinates is None else np.array(coordinates, dtype=float)
        self.symmetric = bool(np.array_equal(self.distances, self.distances.T))
        self.integral = is_whole(self.distances) and self.distances.max() * self.n < EXACT

    @classmethod
    def from_coordinates(cls, xy: ArrayLike, **details: Any) -> Self:
        """Cities in the plane, with straight-line distances that are not rounded."""
        x, y = np.asarray(xy, dtype=float).T
        return cls(np.hypot(x[:, None] - x, y[:, None] - y), coordinates=xy, **details)

    @property
    def default_w_r(self) -> float:
        return 1 / (self.n - 1)

    def successors(self, tour: ArrayLike) -> np.ndarray:
        """The paper's vector: component i holds the city that follows city i."""
        order = self.check(tour)
        after = np.empty_like(order)
        after[order] = np.roll(order, -1)
        return after

    def cost(self, solution: ArrayLike) -> float:
        # Added in city order, as in the kernel, so that where a tour starts changes no digit.
        length = self.distances[self.values, self.successors(solution)].cumsum()[-1]
        return int(length) if self.integral else float(length)

    def component(self, partial: np.ndarray) -> int | None:
        return int(partial[-1]) if len(partial) else None

    def components(self, solution: np.ndarray) -> np.ndarray:
        """A tour counts for the city after i and, if the instance is symmetric, the one before."""
        both = np.empty((self.n, 2), dtype=np.int64)
        both[solution, 0], both[solution, 1] = np.roll(solution, -1), np.roll(solution, 1)
        return both if self.symmetric and self.n > 2 else both[:, :1]

    @cached_property
    def zero_distance(self) -> float:
        """What η takes a distance of 0 for: a hundredth of the smallest positive one."""
        least = min(row.min(where=row > 0, initial=np.inf) for row in self.distances)
        return max(float(least) / 100, 1e-300) if least < np.inf else 1.0

    def eta(self, i: int) -> np.ndarray:
        eta = 1 / np.maximum(self.distances[i], self.zero_distance)
        eta[i] = 0
        return eta
