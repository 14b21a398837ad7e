"""The travelling salesperson problem."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from . import graphs, inputs, metrics
from .base import EXACT, Permutation, is_whole


class TSP(Permutation):
    """Find the shortest round trip. A solution is the cities in the order visited.

    `distances[i, j]` is the way from i to j; the diagonal is ignored. A frame's labels are kept,
    and its columns are matched to its rows by them. `coordinates` serve for drawing only.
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
        if inputs.is_graph(distances):
            raise ValueError("distances is a graph; use TSP.from_graph")
        self.distances, own = inputs.matrix("distances", distances, diagonal=False)
        n = len(self.distances)
        super().__init__(n, str(name), inputs.optimum(optimum), inputs.listed(labels, own))
        self.coordinates = None if coordinates is None else _picture(coordinates, n)
        most = sum(self.distances.max(axis=1).tolist())  # no tour is longer
        if 2 * most == np.inf:
            raise ValueError("the distances are too large to add up; scale them down")
        self.symmetric = bool(np.array_equal(self.distances, self.distances.T))
        self.integral = most < EXACT and is_whole(self.distances)

    @classmethod
    def from_coordinates(cls, xy: Any, *, geographic: bool | None = None, **details: Any) -> Self:
        """Cities at points: an array, a frame, or a dict from label to point. Nothing is rounded.

        Distances are straight lines. If `geographic`, or if a frame's headings say so, the points
        are (latitude, longitude) in degrees, and distances are kilometres over the globe.
        """
        points, labels, geographic = inputs.points(xy, geographic)
        distances = metrics.pairwise(
            points, metrics.great_circle if geographic else metrics.straight
        )
        picture = points[:, ::-1] if geographic else points[:, :2]
        return cls(distances, **{"labels": labels, "coordinates": picture, **details})

    @classmethod
    def from_graph(cls, graph: Any, weight: str | None = "weight", **details: Any) -> Self:
        """The nodes of a networkx graph as cities; the attribute `weight` is an edge's length.

        Where an edge is missing, the salesperson takes the shortest path, through other cities.
        """
        distances = graphs.distances(graph, weight)
        own = {"name": graph.name or "TSP", "coordinates": graphs.positions(graph)}
        return cls(distances, **{"labels": list(graph), **own, **details})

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


def _picture(coordinates: ArrayLike, n: int) -> np.ndarray:
    xy = inputs.points(coordinates, geographic=False)[0]
    if xy.shape != (n, 2):
        raise ValueError(f"coordinates must have the shape {(n, 2)}, not {xy.shape}")
    return xy
