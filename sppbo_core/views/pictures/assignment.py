"""Facilities on a floor plan, with arcs for the flows between them."""

from functools import cached_property
from typing import Any

import numpy as np

from ...problems import TSP
from .places import places, ring
from .vector import Vector


class Assignment(Vector):
    kind = "qap"

    @property
    def component_labels(self) -> list[str]:
        return [str(location) for location in self.problem.locations]

    @property
    def axes(self) -> tuple[str, str]:
        return "location i", "facility j"

    @cached_property
    def places(self) -> np.ndarray:
        """True to the distances if the locations then stay apart, and else on a ring."""
        d = self.problem.distances
        x = d[d[-1].argmax()]  # if the locations lie on a line, their distances from one end
        in_line = np.allclose(abs(x[:, None] - x), d)
        xy = np.column_stack([x, 0 * x]) if in_line else places(TSP(d, directed=True))
        gaps = np.linalg.norm(xy[:, None] - xy, axis=2)[np.triu_indices(len(d), 1)]
        return xy if gaps.min() > gaps.max() / (1.5 * len(d)) else ring(len(d))

    def scene(self) -> dict[str, Any]:
        return super().scene() | {"locations": self.component_labels}

    def question(self, i: int | None) -> str:
        return f"Which facility goes to {self.where(i)}?"

    def flows(self, placed: np.ndarray) -> list[tuple[int, int, float]]:
        """The strongest flows between the filled locations, as shares of the greatest of all."""
        between = self.problem.flows[np.ix_(placed, placed)]
        between = np.triu(np.maximum(between, between.T), 1)
        a, b = np.nonzero(between)
        strongest = np.argsort(-between[a, b], kind="stable")[:60]
        return [(a[t], b[t], between[a[t], b[t]] / self.problem.flows.max()) for t in strongest]
