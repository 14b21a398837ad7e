"""The travelling salesperson problem."""

import warnings
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from . import graphs, inputs, metrics, triangles
from .base import EXACT, is_whole
from .permutation import Permutation


class TSP(Permutation):
    """Find the shortest round trip. A solution is the cities in the order visited.

    distances: the paper's d, as an array or a frame. `distances[i, j]` is the way from i to j, and
        the diagonal is ignored. A frame's columns are matched to its rows by their labels.
    name: what results and figures call the instance.
    optimum: the length of the shortest tour, if it is known.
    labels: a name for each city. Unset, they are a frame's own, or 0 to n − 1.
    coordinates: an (x, y) for each city, for drawing only.
    directed: True takes every entry as it stands. False says that each distance holds both ways.
        Unset, a triangle of NaN is filled in from the other, and so, with a warning, is one of 0s.
    """

    account = ""  # what `load` understood of the file
    default_beta = 5.0
    is_tour = True
    component_noun = value_noun = "city"

    def __init__(
        self,
        distances: ArrayLike,
        *,
        name: str = "TSP",
        optimum: float | None = None,
        labels: Sequence[Any] | None = None,
        coordinates: ArrayLike | None = None,
        directed: bool | None = None,
    ) -> None:
        if inputs.is_graph(distances):
            raise ValueError("distances is a graph; use TSP.from_graph")
        if directed not in (None, True, False):
            raise ValueError(f"directed must be True, False or None, not {directed!r}")
        self.distances, own = inputs.matrix(
            "distances", distances, diagonal=False, triangle=not directed
        )
        n = len(self.distances)
        super().__init__(n, str(name), inputs.optimum(optimum), own if labels is None else labels)
        if not directed:
            self._mirror_zeros(asked=directed is not None)
        self.coordinates = None if coordinates is None else _picture(coordinates, n)
        most = sum(self.distances.max(axis=1).tolist())  # no tour is longer
        if 2 * most == np.inf:
            raise ValueError("the distances are too large to add up; scale them down")
        self.symmetric = bool(np.array_equal(self.distances, self.distances.T))
        self.matters = "neighbour" if self.symmetric else "successor"
        self.integral = most < EXACT and is_whole(self.distances)

    def _mirror_zeros(self, asked: bool) -> None:
        if half := triangles.zero_half(self.distances, expected=asked):
            self.distances = triangles.mirrored(self.distances)
            if not asked:
                warnings.warn(
                    f"the {half} triangle of distances is all zeros, so the other is taken to hold "
                    "both ways. Pass directed=False to confirm, or directed=True to keep the zeros",
                    stacklevel=3,
                )
        if asked:
            triangles.check_symmetric(self.distances, self.labels)

    @classmethod
    def from_coordinates(cls, xy: Any, *, geographic: bool | None = None, **details: Any) -> Self:
        """Cities at points. Nothing is rounded.

        xy: an array with a row for each point, a frame, or a dict from label to point.
        geographic: True for (latitude, longitude) in degrees, with kilometres over the globe as
            distances; False for straight lines. Unset, a frame's headings decide.
        details: `name`, `optimum` or `labels`, as for `TSP`.
        """
        points, labels, geographic = inputs.points(xy, geographic)
        distances = metrics.pairwise(
            points, metrics.great_circle if geographic else metrics.straight
        )
        picture = points[:, ::-1] if geographic else points[:, :2]
        return cls(distances, **{"labels": labels, "coordinates": picture, **details})

    @classmethod
    def from_graph(cls, graph: Any, weight: str | None = "weight", **details: Any) -> Self:
        """The nodes of a graph as cities.

        Where an edge is missing, the salesperson takes the shortest path, through other cities.

        graph: a networkx graph, directed or not.
        weight: the attribute that holds an edge's length, the paper's d. None counts edges.
        details: `name`, `optimum`, `labels` or `coordinates`, as for `TSP`.
        """
        distances = graphs.distances(graph, weight)
        own = {"name": graph.name or "TSP", "coordinates": graphs.positions(graph)}
        if triangles.zero_half(distances):  # an edge of length 0 is meant
            own["directed"] = True
        return cls(distances, **{"labels": list(graph), **own, **details})

    def successors(self, tour: ArrayLike) -> np.ndarray:
        """The paper's vector: component i holds the city that follows city i.

        tour: the cities in the order visited, from 0.
        """
        order = self.check(tour)
        after = np.empty_like(order)
        after[order] = np.roll(order, -1)
        return after

    def cost(self, solution: ArrayLike) -> float:
        """The length of a round trip.

        solution: the cities in the order visited, from 0.
        """
        # Added in city order, as in the kernel, so that where a tour starts changes no digit.
        length = self.distances[self.values, self.successors(solution)].cumsum()[-1]
        return int(length) if self.integral else float(length)

    @cached_property
    def zero_distance(self) -> float:
        """What η takes a distance of 0 for: a hundredth of the smallest positive one."""
        least = min(row.min(where=row > 0, initial=np.inf) for row in self.distances)
        return max(float(least) / 100, 1e-300) if least < np.inf else 1.0

    @cached_property
    def nearest_cities(self) -> np.ndarray:
        """Each city's nearest ones, for the kernels. To sort them takes as long as a short run."""
        from ..kernels.tables import LISTED, nearest

        return nearest(self.distances, True, LISTED)

    def eta(self, i: int) -> np.ndarray:
        """The heuristic η_ij = 1 / d_ij for each city j.

        i: the city that the salesperson is in.
        """
        eta = 1 / np.maximum(self.distances[i], self.zero_distance)
        eta[i] = 0
        return eta


def _picture(coordinates: ArrayLike, n: int) -> np.ndarray:
    xy = inputs.points(coordinates, geographic=False)[0]
    if xy.shape != (n, 2):
        raise ValueError(f"coordinates must have the shape {(n, 2)}, not {xy.shape}")
    return xy
