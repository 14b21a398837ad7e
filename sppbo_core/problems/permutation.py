"""An ordering with a cost function of the user's."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._checks import non_negative_array, whole
from . import inputs
from .base import MAX_N, Ordering, neighbours
from .own_cost import CostFunction, OwnCost

MATTERS = "position", "neighbour", "successor"


class Permutation(OwnCost, Ordering):
    """Put 0, 1, …, n − 1 in the best order.

    n: how many things there are.
    cost: the paper's f, a function from an order to a number that is to be made small.
    matters: what is copied from a good order. "position": where each thing stands, as in a
        schedule. "neighbour": which things are next to each other, as on a round trip.
        "successor": the same, where the direction counts. A round trip may begin anywhere.
    eta: the heuristic η as an n × n matrix; larger is more promising. `eta[i, j]` is for thing j
        at position i or, on a round trip, for j after i.
    batch: whether `cost` takes many orders, one a row, and returns a cost for each.
    name: what results and plots call the problem.
    optimum: the least cost, if it is known. It serves only to report the gap.
    labels: a name for each thing.
    """

    def __init__(
        self,
        n: int,
        cost: CostFunction,
        *,
        matters: str = "position",
        eta: ArrayLike | None = None,
        batch: bool = False,
        name: str = "Permutation",
        optimum: float | None = None,
        labels: Sequence[Any] | None = None,
    ) -> None:
        n = whole("n", n, 2, MAX_N)
        super().__init__(n, str(name), inputs.optimum(optimum), inputs.listed(labels, None))
        self._take(cost, batch)
        self.matters = "neighbour" if matters == "neighbor" else matters
        if self.matters not in MATTERS:
            raise ValueError(f"matters must be one of {list(MATTERS)}, not {matters!r}")
        self.is_tour, self.symmetric = self.matters != "position", self.matters == "neighbour"
        self.heuristic = None if eta is None else self._checked(eta)

    @property
    def default_w_r(self) -> float:
        return 1 / (self.n - self.is_tour)

    @property
    def has_eta(self) -> bool:
        return self.heuristic is not None or type(self).eta is not Permutation.eta

    def component(self, partial: np.ndarray) -> int | None:
        """The paper's i: the next position or, on a round trip, the last thing chosen.

        partial: the things chosen so far.
        """
        if not self.is_tour:
            return len(partial)
        return int(partial[-1]) if len(partial) else None

    def components(self, solution: np.ndarray) -> np.ndarray:
        """Row i lists the things that an order counts for at position i, or next to thing i.

        solution: a whole order.
        """
        return (
            neighbours(solution, self.symmetric) if self.is_tour else super().components(solution)
        )

    def eta(self, i: int) -> np.ndarray:
        """The heuristic η_ij for each thing j.

        i: the position or, on a round trip, the thing before.
        """
        return super().eta(i) if self.heuristic is None else self.heuristic[i]

    def _checked(self, eta: ArrayLike) -> np.ndarray:
        if np.shape(eta) != (self.n, self.n):
            raise ValueError(f"eta must have the shape {(self.n, self.n)}, not {np.shape(eta)}")
        if self.is_tour:  # nothing follows itself, so 1/0 may stand there
            eta = np.where(np.eye(self.n, dtype=bool), 0, eta)
        return non_negative_array("eta", eta)
